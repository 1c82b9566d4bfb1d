use crate::Id;
use crate::limits;

/// A file that gave no model.
#[derive(Debug, thiserror::Error)]
#[error("{file}: {cause}")]
pub struct Error {
    pub file: String,
    pub cause: Cause,
}

#[derive(Debug, thiserror::Error)]
pub enum Cause {
    #[error("cannot be read: {0}")]
    Io(#[from] std::io::Error),
    #[error("the file is empty")]
    Empty,
    #[error("not a STEP file: it does not begin with ISO-10303-21. Export the model as STEP AP203, AP214 or AP242")]
    NotStep,
    #[error("the file is cut off before the end of its data. Export or copy it again")]
    CutOff,
    #[error("the archive is cut off or damaged: {0}")]
    Archive(String),
    #[error("the archive holds no STEP file")]
    NoStepInArchive,
    #[error("the archive holds several models ({0}). Unpack it and open one of them")]
    SeveralInArchive(String),
    #[error("larger than the limit of {} GiB, packed or unpacked", limits::FILE_BYTES >> 30)]
    TooLarge,
    #[error("the archive unpacks to far more than its size allows. If you trust it, unpack it first")]
    Inflated,
    #[error("more than the limit of {} entities", limits::ENTITIES)]
    TooManyEntities,
    #[error("more than the limit of {} occurrences", limits::OCCURRENCES)]
    TooManyOccurrences,
    #[error("its mesh needs far more points than a file of this size should. Try a coarser tolerance")]
    TooManyPoints,
    #[error("split over more than the limit of {} files", limits::LINKED_FILES)]
    TooManyFiles,
    #[error("the assembly is nested deeper than the limit of {} levels", limits::ASSEMBLY_DEPTH)]
    TooDeep,
    #[error("the assembly has a cycle: \"{0}\" contains itself")]
    Cycle(String),
    #[error("it holds no solid or surface that can be read{0}")]
    NoGeometry(String),
    #[error("loading was cancelled")]
    Cancelled,
}

/// Why one entity could not be used. Boxed, so that the readers' results stay small.
#[derive(Debug, Clone)]
pub(crate) struct Fault(Box<(Id, String)>);

pub(crate) type Read<T> = Result<T, Fault>;

impl Fault {
    #[cold]
    pub fn new(id: Id, what: impl Into<String>) -> Self {
        Self(Box::new((id, what.into())))
    }
}

impl std::fmt::Display for Fault {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "#{} {}", self.0.0, self.0.1)
    }
}
