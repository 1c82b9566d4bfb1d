//! The safety record of a product: its items, the edits that change them, the rules that check them, and its file.
//!
//! A [`Project`] holds [`PsiRevision`]s, each with a [`Table`] for every [`Kind`] of item. An [`Editor`] applies
//! [`Edit`]s to the newest one.

mod apply;
mod assessment;
mod check;
mod compare;
mod edit;
mod editor;
mod finding;
mod id;
mod item;
mod method;
mod presentation;
mod project;
mod removal;
mod revision;
pub mod spatial;
mod table;
mod terms;
mod text;
mod validate;

pub use assessment::*;
pub use check::check;
pub use compare::{Difference, FieldChange, HazardHistory, Subject};
pub use edit::{Author, Edit, Refusal, Role};
pub use editor::Editor;
pub use finding::{Detail, Finding, Rule};
pub use id::{FileId, Id, Stamp, day_of};
pub use item::{AnyItem, Head, Stored};
pub use method::{Factor, Harm, Level, Method, Outcome, PLR_METHOD, Purpose, Rating, Risk};
pub use presentation::*;
pub use project::{Entry, FORMAT, Files, Product, ProductRevision, Project, Shape};
pub use removal::Removal;
pub use revision::{Item, Kind, PsiRevision};
pub use table::Table;
pub use terms::*;
pub use text::{Text, is_language_code};
