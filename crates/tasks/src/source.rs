//! Notices that the file a model was read from has been exported again.

use std::path::Path;
use std::time::SystemTime;

use hazmark_exchange::step::without_zones;
use hazmark_record::{FileId, Files, Shape};
use hazmark_step::{DiskFolder, Folder, read_file};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Source {
    Unchanged,
    Changed,
    /// The path is unknown, or the file cannot be read.
    Missing,
}

type SizeAndDate = Option<(u64, SystemTime)>;

/// Keep one and ask it every few seconds.
#[derive(Debug, Default)]
pub struct SourceWatch {
    known: Option<(Shape, Vec<SizeAndDate>, Source)>,
}

impl SourceWatch {
    /// Looks only at sizes and dates, until one differs from the last call. Then it reads the files once.
    pub fn poll(&mut self, shape: &Shape, files: &Files) -> Source {
        let source = Path::new(&shape.source);
        let paths = [source.to_owned()].into_iter().chain(shape.linked.keys().map(|name| source.with_file_name(name)));
        let stamp = |path| std::fs::metadata(path).and_then(|found| Ok((found.len(), found.modified()?))).ok();
        let stamps: Vec<_> = paths.map(stamp).collect();
        if let Some((_, _, answer)) = self.known.as_ref().filter(|known| known.0 == *shape && known.1 == stamps) {
            return *answer;
        }
        let folder = DiskFolder::beside(source);
        let differs =
            |id: &FileId, bytes: &[u8]| files.get(id) != Some(bytes) && files.get(id) != Some(&without_zones(bytes));
        let linked_differs = |(name, id): (&String, &FileId)| folder.read(name).is_ok_and(|bytes| differs(id, &bytes));
        let answer = match read_file(source) {
            Err(_) => Source::Missing,
            Ok(bytes) if differs(&shape.file, &bytes) || shape.linked.iter().any(linked_differs) => Source::Changed,
            Ok(_) => Source::Unchanged,
        };
        self.known = Some((shape.clone(), stamps, answer));
        answer
    }
}
