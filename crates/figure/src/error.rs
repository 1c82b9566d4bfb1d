use std::path::PathBuf;

use crate::picture::{MOST_PIXELS, MOST_SIDE_PX};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("{}: {cause}", path.display())]
    File { path: PathBuf, cause: String },
    #[error("the artwork for {code} cannot be used: {cause}")]
    Artwork { code: String, cause: String },
    #[error(
        "a picture of {0} x {1} pixels is not possible: each side must be from 1 to {MOST_SIDE_PX} pixels, and the whole at most {most} megapixels",
        most = MOST_PIXELS / 1_000_000
    )]
    Size(u32, u32),
    #[error("the picture could not be encoded: {0}")]
    Encoding(#[from] png::EncodingError),
    #[error("{0} dpi is not possible: it must be from 1 to 100000")]
    Dpi(f64),
    #[error("the project has no model to draw")]
    NoModel,
    #[error("the project has no view for this audience. Mark a hazard or save a view first")]
    NoViews,
    #[error("that view is not for this audience")]
    ViewWithheld,
    #[error("the export was cancelled")]
    Cancelled,
}

impl Error {
    pub(crate) fn file(path: impl Into<PathBuf>, cause: impl ToString) -> Self {
        Self::File { path: path.into(), cause: cause.to_string() }
    }
}
