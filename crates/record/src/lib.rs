//! The safety record of a product: its items, the edits that change them, the rules that check them, and its file.
//!
//! A [`Project`] holds [`PsiRevision`]s, each with a [`Table`] for every [`Kind`] of item. An [`Editor`] applies
//! [`Edit`]s to the newest one, and to the [`Field`] record beside them.

mod apply;
mod assessment;
mod catalogue;
mod check;
mod compare;
mod disk;
mod edit;
mod editor;
mod field;
mod finding;
mod fmeca;
mod guarding;
mod id;
mod item;
mod journal;
mod json;
mod kinds;
mod library;
mod method;
mod presentation;
mod project;
mod psi;
mod published;
mod query;
mod removal;
mod request;
mod revision;
mod script;
pub mod spatial;
mod table;
mod terms;
mod text;
mod turn;
mod validate;

pub use assessment::*;
pub use catalogue::{Catalogue, CatalogueHazard, Requirement, SignName, TypicalMeasure, TypicalWarning};
pub use check::check;
pub use compare::{Difference, FieldChange, HazardHistory, Subject, field_wording};
pub use disk::{
    Cause, FILE_BYTES, FileError, Staged, TEXT_BYTES, leads_outside, read_file, resolve, stage, write_atomically,
};
pub use edit::{Author, Edit, Refusal, Role};
pub use editor::Editor;
pub use field::*;
pub use finding::{Detail, Finding, Rule};
pub use fmeca::*;
pub use guarding::*;
pub use id::{FileId, Id, Stamp, day_of};
pub use item::{AnyItem, Head, Stored};
pub use journal::{Orphan, Recovered};
pub use kinds::{Field, Item, Kind, PsiRevision};
pub use library::{Library, Phrase};
pub use method::{Factor, Harm, Level, Method, Outcome, PLR_METHOD, Purpose, Rating, Risk};
pub use presentation::*;
pub use project::{Entry, FORMAT, Files, Product, ProductRevision, Project, Shape};
pub use psi::{Location, Save, Saved, is_project};
pub use published::{OpenDecisions, Published};
pub use query::{Column, Query, Row, ZoneRisk, zone_risks};
pub use removal::Removal;
pub use request::{ChangeRequest, RequestStep};
pub use script::{ReadFile, ScriptError};
pub use table::Table;
pub use terms::*;
pub use text::{Text, fill, is_language_code};
