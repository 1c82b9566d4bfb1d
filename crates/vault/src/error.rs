use hazmark_record::FileError;

pub type Result<T> = std::result::Result<T, Error>;

/// No message holds a password.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("the vault's address {0}")]
    Address(&'static str),
    #[error("there is no vault at {0}")]
    NoVault(String),
    #[error("cannot connect to {address}: {cause}")]
    Connection { address: String, cause: String },
    #[error("the vault's database says: {0}")]
    Database(String),
    /// Against a rule or a role.
    #[error("{0}")]
    Refused(String),
    #[error("the two sets of changes do not fit together: {0}. Change that in your copy, and try again")]
    Misfit(String),
    #[error("the vault's file {hash} is damaged: {cause}")]
    DamagedFile { hash: String, cause: String },
    #[error("the vault holds a record that this version of Hazmark cannot read: {0}")]
    Unreadable(String),
    #[error(transparent)]
    File(#[from] FileError),
}

impl Error {
    pub(crate) fn in_file(path: &std::path::Path) -> impl FnOnce(std::io::Error) -> Self {
        move |error| FileError { path: path.to_owned(), cause: error.into() }.into()
    }
}

impl From<serde_json::Error> for Error {
    fn from(error: serde_json::Error) -> Self {
        Self::Unreadable(error.to_string())
    }
}
