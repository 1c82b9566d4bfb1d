//! The formats, and which options each one has.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Png,
    Svg,
    /// A drawing sheet, as SVG.
    Sheet,
    Pdf,
    Docx,
    Dita,
    Xlsx,
    Csv,
    Labels,
    Html,
    Glb,
    Step,
    Plcs,
    Psi,
}

use Format::*;

impl Format {
    pub const ALL: &[Self] = &[Png, Svg, Sheet, Pdf, Docx, Dita, Xlsx, Csv, Labels, Html, Glb, Step, Plcs, Psi];

    /// As `hazmark export --to` takes it.
    pub fn key(self) -> &'static str {
        match self {
            Png => "png",
            Svg => "svg",
            Sheet => "sheet",
            Pdf => "pdf",
            Docx => "docx",
            Dita => "dita",
            Xlsx => "xlsx",
            Csv => "csv",
            Labels => "labels",
            Html => "html",
            Glb => "glb",
            Step => "step",
            Plcs => "plcs",
            Psi => "psi",
        }
    }

    /// It has a file for each saved view.
    pub fn is_of_views(self) -> bool {
        matches!(self, Png | Svg)
    }

    pub fn is_picture(self) -> bool {
        matches!(self, Png | Svg | Sheet)
    }

    /// As a rule it has several files.
    pub fn goes_into_a_folder(self) -> bool {
        matches!(self, Png | Svg | Dita | Csv)
    }

    pub fn can_leave_out_parts(self) -> bool {
        matches!(self, Html | Glb)
    }

    /// The built-in typst source, for a format that takes a template and a logo.
    pub fn template(self) -> Option<&'static str> {
        match self {
            Pdf => Some(hazmark_documents::REPORT_TEMPLATE),
            Labels => Some(hazmark_documents::LABELS_TEMPLATE),
            _ => None,
        }
    }
}
