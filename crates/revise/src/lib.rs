//! What became of a model's parts, faces, edges and points in its next revision, and of all that is tied to them.

mod carry;
mod matching;

pub use carry::{Carry, Comparison, ItemChange, Report, ZoneChange};
pub use matching::{Cancelled, Diff, FaceDiff, FaceMatch, Matching, PartDiff, PartMatch, PointMatch, SAME_MM, Tint};
