//! Installs official or company artwork. The pack folder holds one `CODE.svg` or `CODE.png` for each code.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use hazmark_record::{FileError, leads_outside, write_atomically};

use super::{Artwork, Format, MOST_FILE_BYTES, Source, code_in};
use crate::Error;

const MOST_ENTRIES: usize = 20_000;
const MOST_PACK_BYTES: usize = 256 << 20;
const MOST_FOLDER_DEPTH: usize = 6;

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Installed {
    pub codes: Vec<String>,
    /// Each SVG or PNG that was left out, and why.
    pub skipped: Vec<(String, String)>,
}

#[derive(Default)]
struct Gathered {
    by_code: BTreeMap<String, (String, Artwork)>,
    skipped: Vec<(String, String)>,
    entries: usize,
    bytes: usize,
}

/// Takes every SVG and PNG with a code in its name from a folder, a zip or a single file. It replaces earlier artwork
/// for the same code. Nothing is written until all of the source has been read.
pub fn install(source: &Path, pack_folder: &Path) -> Result<Installed, Error> {
    let mut gathered = Gathered::default();
    gathered.source(source).map_err(|cause| Error::file(source, cause))?;
    if gathered.by_code.is_empty() {
        let example = gathered.skipped.first().map(|(name, why)| format!(" ({name}: {why})")).unwrap_or_default();
        return Err(Error::file(
            source,
            format!("it holds no usable SVG or PNG named by a code such as W012{example}"),
        ));
    }
    for (_, artwork) in gathered.by_code.values() {
        write(pack_folder, artwork).map_err(|cause| Error::file(pack_folder, cause))?;
    }
    Ok(Installed { codes: gathered.by_code.into_keys().collect(), skipped: gathered.skipped })
}

pub(super) fn read(pack_folder: &Path, code: &str) -> Result<Option<Vec<u8>>, Error> {
    for format in [Format::Svg, Format::Png] {
        let path = pack_folder.join(format!("{code}.{}", format.extension()));
        match File::open(&path).and_then(read_limited) {
            Err(cause) if cause.kind() == ErrorKind::NotFound => {}
            read => return read.map(Some).map_err(|cause| Error::file(path, cause)),
        }
    }
    Ok(None)
}

fn write(pack_folder: &Path, artwork: &Artwork) -> io::Result<()> {
    let path = |format: Format| pack_folder.join(format!("{}.{}", artwork.code, format.extension()));
    fs::create_dir_all(pack_folder)?;
    write_atomically(&path(artwork.format()), &artwork.bytes)
        .map_err(|FileError { cause, .. }| io::Error::other(cause))?;
    let other = path(if artwork.format() == Format::Svg { Format::Png } else { Format::Svg });
    if other.exists() { fs::remove_file(other) } else { Ok(()) }
}

fn read_limited(file: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if file.take(MOST_FILE_BYTES + 1).read_to_end(&mut bytes)? as u64 > MOST_FILE_BYTES {
        return Err(io::Error::other(format!("it is larger than {} MB", MOST_FILE_BYTES >> 20)));
    }
    Ok(bytes)
}

fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

fn is_picture(path: &str) -> bool {
    let name = file_name(path).to_ascii_lowercase();
    !name.starts_with('.') && (name.ends_with(".svg") || name.ends_with(".png"))
}

impl Gathered {
    fn source(&mut self, source: &Path) -> io::Result<()> {
        if fs::metadata(source)?.is_dir() || is_picture(&source.to_string_lossy()) {
            return self.path(source, 0);
        }
        let not_zip = |cause| io::Error::other(format!("it is neither a folder nor a readable zip ({cause})"));
        let mut zip = zip::ZipArchive::new(File::open(source)?).map_err(not_zip)?;
        for at in 0..zip.len() {
            let name = zip.by_index_raw(at).and_then(|entry| Ok(entry.name()?.to_string())).map_err(not_zip)?;
            if leads_outside(&name) {
                return Err(io::Error::other(format!("the name {name:?} in it leads outside the pack")));
            }
            self.entry(&name, || read_limited(zip.by_index(at)?))?;
        }
        Ok(())
    }

    fn path(&mut self, path: &Path, depth: usize) -> io::Result<()> {
        if !path.is_dir() {
            let read =
                || if path.is_file() { read_limited(File::open(path)?) } else { Err(ErrorKind::NotFound.into()) };
            return self.entry(&path.to_string_lossy(), read);
        }
        self.count()?;
        if depth > MOST_FOLDER_DEPTH {
            self.skipped.push((path.display().to_string(), "this folder lies too deep".into()));
            return Ok(());
        }
        let mut children = fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
        children.sort();
        children.iter().try_for_each(|child| self.path(child, depth + 1))
    }

    fn count(&mut self) -> io::Result<()> {
        self.entries += 1;
        if self.entries > MOST_ENTRIES || self.bytes > MOST_PACK_BYTES {
            let limit_mb = MOST_PACK_BYTES >> 20;
            return Err(io::Error::other(format!("a pack may have at most {MOST_ENTRIES} files and {limit_mb} MB")));
        }
        Ok(())
    }

    fn entry(&mut self, path: &str, read: impl FnOnce() -> io::Result<Vec<u8>>) -> io::Result<()> {
        if is_picture(path)
            && let Err(why) = self.picture(file_name(path), read)
        {
            self.skipped.push((file_name(path).into(), why));
        }
        self.count()
    }

    fn picture(&mut self, name: &str, read: impl FnOnce() -> io::Result<Vec<u8>>) -> Result<(), String> {
        let code = code_in(name).ok_or("its name holds no sign code")?;
        // What is too large has been unpacked as far as the limit.
        let bytes =
            read().inspect_err(|_| self.bytes += MOST_FILE_BYTES as usize).map_err(|cause| cause.to_string())?;
        self.bytes += bytes.len();
        let artwork = Artwork { code: code.clone(), bytes: bytes.into(), source: Source::Pack };
        let drawn = artwork.render_premultiplied(32).map_err(|cause| cause.to_string())?;
        if drawn.pixels().all(|pixel| pixel[3] == 0) {
            return Err("it draws nothing".into());
        }
        let unused = |used: &str| format!("{used} is used for {code}");
        match self.by_code.get(&code) {
            Some((first, kept)) if (kept.format(), artwork.format()) != (Format::Png, Format::Svg) => {
                return Err(unused(first));
            }
            Some((first, _)) => self.skipped.push((first.clone(), unused(name))),
            None => {}
        }
        self.by_code.insert(code, (name.into(), artwork));
        Ok(())
    }
}
