/// Why something in the record has no geometry in this model.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum Error {
    #[error("the model has no part \"{0}\"")]
    NoPart(String),
    #[error("the part \"{0}\" has no solid or surface")]
    EmptyPart(String),
    #[error("the part \"{path}\" has no {kind} #{id}")]
    NoElement { path: String, kind: &'static str, id: u32 },
    #[error("the zone has no geometry")]
    EmptyZone,
    #[error("{0}")]
    Invalid(&'static str),
    #[error("a face of \"{0}\" could not be meshed, so the result could fall short")]
    Unmeshed(String),
}
