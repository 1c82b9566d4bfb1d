use hazmark_step::Progress;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("the project has no model")]
    NoModel,
    #[error("\"{0}\" cannot be left out: the model has no part of that name, and no occurrence with that path")]
    UnknownPart(String),
    #[error("every part of the model would be left out")]
    NothingLeft,
    #[error("the model's STEP file cannot be used: {0}")]
    Source(#[from] hazmark_step::Cause),
    #[error("the model does not match the STEP file in the project")]
    OtherSource,
    #[error(
        "the model still holds zones from an internal Hazmark export. Another program has rewritten them, so they \
         cannot be taken out. Delete them in the CAD system, and take in the model again"
    )]
    InternalLeftovers,
    #[error("the Hazmark zones in this file cannot be read: {0}")]
    Zones(String),
    #[error("the model is too large for this format")]
    TooLarge,
    #[error(transparent)]
    Picture(#[from] hazmark_figure::Error),
    #[error("the export could not be encoded: {0}")]
    Encoding(#[from] std::io::Error),
    #[error("the export was cancelled")]
    Cancelled,
}

impl From<serde_json::Error> for Error {
    fn from(cause: serde_json::Error) -> Self {
        Self::Encoding(cause.into())
    }
}

/// Counts one step as done, and stops a task that has been cancelled.
pub(crate) fn advance(progress: &Progress) -> Result<(), Error> {
    progress.advance(1);
    if progress.is_cancelled() { Err(Error::Cancelled) } else { Ok(()) }
}
