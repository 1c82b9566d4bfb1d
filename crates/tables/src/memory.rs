//! The mappings that a user has chosen, so that the next table with the same headings needs no work.

use std::path::Path;

use hazmark_record::{Cause, FileError, TEXT_BYTES, read_file, write_atomically};
use serde::{Deserialize, Serialize};

use crate::Layout;
use crate::headings::{Field, List, fold};

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Memory(Vec<Mapping>);

#[derive(Debug, Clone, Serialize, Deserialize)]
struct Mapping {
    list: List,
    headings: Vec<String>,
    fields: Vec<Option<Field>>,
}

impl Mapping {
    fn has_headings_of(&self, layout: &Layout) -> bool {
        self.headings.len() == layout.columns.len()
            && self.headings.iter().zip(&layout.columns).all(|(known, column)| fold(known) == fold(&column.heading))
    }
}

impl Memory {
    /// Empty where there is no such file yet.
    pub fn open(path: &Path) -> Result<Self, FileError> {
        if !path.exists() {
            return Ok(Self::default());
        }
        let damaged =
            |error: serde_json::Error| FileError { path: path.into(), cause: Cause::Damaged(error.to_string()) };
        serde_json::from_slice(&read_file(path, TEXT_BYTES)?).map_err(damaged)
    }

    /// Adds a mapping to the file, in place of any for the same headings.
    pub fn remember(path: &Path, layout: &Layout) -> Result<(), FileError> {
        let mut memory = Self::open(path)?;
        memory.0.retain(|mapping| !mapping.has_headings_of(layout));
        let (headings, fields) = layout.columns.iter().map(|column| (column.heading.clone(), column.field)).unzip();
        memory.0.push(Mapping { list: layout.list, headings, fields });
        let failed = |error: std::io::Error| FileError { path: path.into(), cause: error.into() };
        path.parent().map_or(Ok(()), std::fs::create_dir_all).map_err(failed)?;
        write_atomically(path, &serde_json::to_vec_pretty(&memory).map_err(|error| failed(error.into()))?)
    }

    pub(crate) fn recall(&self, layout: &Layout) -> Option<&[Option<Field>]> {
        let found = self.0.iter().find(|mapping| mapping.list == layout.list && mapping.has_headings_of(layout));
        found.map(|mapping| mapping.fields.as_slice())
    }
}
