//! Whole tasks, such as starting a project or exporting its views, shared by the window and the command line.
//!
//! An error's chain is worded for the user: show it with `{:#}`.

mod change_request;
mod demo;
mod export;
mod field;
mod guarding;
pub mod import;
mod mark;
mod model;
mod pointers;
mod project;
pub mod report;
mod revise;
mod sharing;
mod sidecar;
mod source;
mod user;

pub use change_request::picture_edits;
pub use demo::{Demo, Example, write_demo};
pub use export::{
    Export, Exported, Format, Preview, Rendered, audience_named, export_languages, originals, publish, view_named,
};
pub use field::RetrofitList;
pub use guarding::{measure_of_check, parts_named, refresh_checks, run_checks, stale_checks};
pub use mark::{Marked, Marking, artwork_edits, embed_artwork, face_members, sign_code};
pub use model::{Import, load_model};
pub use project::{apply_file, attach_model, create, revision_numbered, start};
pub use revise::{Prepared, Revised, prepare_revision};
pub use sharing::{Direction, Shared, fetch_copy, merge_files, settle_in_git, share};
pub use sidecar::Sidecar;
pub use source::{Source, SourceWatch};
pub use user::User;
