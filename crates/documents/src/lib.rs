//! Reports, manual chapters, tables and labels. Each exporter turns a [`hazmark_figure::Publication`] into files in
//! memory, and reports through it what they fail to show.
//!
//! `assessment` and `chapter` build an `outline`, which `pdf`, `docx` and `dita` render. `workbook` has the tables.

mod assessment;
mod chapter;
mod dita;
mod docx;
mod error;
mod labels;
mod outline;
mod pdf;
mod typeset;
mod wording;
mod workbook;

pub use dita::dita;
pub use docx::docx;
pub use error::Error;
pub use labels::{LABELS_TEMPLATE, LabelLayout, labels, labels_preview};
pub use pdf::{REPORT_TEMPLATE, pdf, pdf_preview};
pub use typeset::Design;
pub use workbook::{csv, xlsx};
