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
    Encoding(#[from] image::ImageError),
}

impl Error {
    pub(crate) fn file(path: impl Into<PathBuf>, cause: impl ToString) -> Self {
        Self::File { path: path.into(), cause: cause.to_string() }
    }
}
