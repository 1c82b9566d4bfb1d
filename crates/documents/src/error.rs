use hazmark_step::Progress;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("the export was cancelled")]
    Cancelled,
    #[error(transparent)]
    Figure(#[from] hazmark_figure::Error),
    /// `line` is counted from 1.
    #[error("the template has an error{}: {message}", line.map(|line| format!(" in line {line}")).unwrap_or_default())]
    Template { line: Option<usize>, message: String },
    #[error("the logo must be a PNG, JPEG or plain SVG file: {0}")]
    Logo(String),
    /// Counted from 1.
    #[error("font file {0} is not a TrueType or OpenType font")]
    Font(usize),
    #[error(
        "\"{column}\" of {row} has more than the 32,767 characters that a workbook's cell holds; CSV has no such limit"
    )]
    CellTooLong { row: String, column: String },
    #[error("there is nothing to print: this audience gets no stuck-on sign and no warning")]
    NoLabels,
    #[error("a page cannot be shown {0} pixels wide: the width must be from 1 to {most}", most = crate::typeset::MOST_PREVIEW_PX)]
    PreviewSize(u32),
    #[error("the file could not be encoded: {0}")]
    Encoding(String),
}

impl Error {
    pub(crate) fn encoding(cause: impl ToString) -> Self {
        Self::Encoding(cause.to_string())
    }

    pub(crate) fn if_cancelled(progress: &Progress) -> Result<(), Self> {
        if progress.is_cancelled() { Err(Self::Cancelled) } else { Ok(()) }
    }
}
