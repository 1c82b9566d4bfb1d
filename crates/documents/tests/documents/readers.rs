//! Other people's programs, which read the exports back.

use std::io::{Cursor, Read};
use std::path::Path;
use std::process::Command;
use std::sync::{Mutex, PoisonError};

use hazmark_figure::File;
use tempfile::TempDir;

pub struct Folder(TempDir);

impl Folder {
    pub fn with(files: &[File]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for file in files {
            let path = folder.path().join(&file.name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, &file.bytes).unwrap();
        }
        folder
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path().join(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn run(&self, program: &str, arguments: &[&str]) -> String {
        let output = Command::new(program).args(arguments).current_dir(self.path()).output();
        let output =
            output.unwrap_or_else(|error| panic!("{program} is needed, and scripts/test installs it: {error}"));
        assert!(output.status.success(), "{program} {arguments:?}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8_lossy(&output.stdout).into()
    }

    /// LibreOffice writes its results to `out`. The starts share a profile, since making one takes seconds.
    pub fn convert(&self, format: &str, files: &[&str]) {
        static PROFILE: Mutex<()> = Mutex::new(());
        let _alone = PROFILE.lock().unwrap_or_else(PoisonError::into_inner);
        let folder = env!("CARGO_TARGET_TMPDIR").replace('\\', "/").replace(' ', "%20");
        let profile = format!("-env:UserInstallation=file:///{}/documents-office", folder.trim_start_matches('/'));
        self.run("soffice", &[&[&profile, "--headless", "--convert-to", format, "--outdir", "out"], files].concat());
    }
}

/// Each entry of a zip.
pub fn unpack(file: &File) -> Vec<File> {
    let mut zip = zip::ZipArchive::new(Cursor::new(&file.bytes)).unwrap();
    let entry = |at| {
        let (mut entry, mut bytes) = (zip.by_index(at).unwrap(), Vec::new());
        entry.read_to_end(&mut bytes).unwrap();
        File { name: entry.enclosed_name().unwrap().to_string_lossy().into(), bytes }
    };
    (0..zip::ZipArchive::new(Cursor::new(&file.bytes)).unwrap().len()).map(entry).collect()
}

/// The names and contents of all the files, to be searched.
pub fn all_text(files: &[File]) -> String {
    files.iter().map(|file| format!("{}\n{}\n", file.name, String::from_utf8_lossy(&file.bytes))).collect()
}

/// A PDF as poppler reads it.
pub struct Pdf {
    folder: Folder,
    name: String,
}

impl Pdf {
    pub fn new(file: &File) -> Self {
        Self { folder: Folder::with(std::slice::from_ref(file)), name: file.name.clone() }
    }

    pub fn run(&self, program: &str, arguments: &[&str]) -> String {
        let standard_output: &[&str] = if program == "pdftotext" { &["-"] } else { &[] };
        self.folder.run(program, &[arguments, &[&self.name], standard_output].concat())
    }

    /// In the order in which it was written, with a form feed after each page.
    pub fn text(&self) -> String {
        self.run("pdftotext", &["-raw"])
    }

    /// A page, counted from 1, at 5 pixels a millimetre.
    pub fn picture(&self, page: usize) -> image::RgbImage {
        self.folder.run("pdftoppm", &["-r", "127", "-png", "-singlefile", "-f", &page.to_string(), &self.name, "page"]);
        image::open(self.folder.path().join("page.png")).unwrap().into_rgb8()
    }
}

/// For comparing text however its lines were broken.
pub fn unspaced(text: &str) -> String {
    text.split_whitespace().collect()
}

/// Fails unless the pieces follow each other in the text.
#[track_caller]
pub fn assert_in_order(text: &str, pieces: &[&str]) {
    let whole = unspaced(text);
    let mut rest = whole.as_str();
    for piece in pieces {
        rest = rest
            .split_once(&unspaced(piece))
            .unwrap_or_else(|| panic!("no \"{piece}\" where it belongs in:\n{text}"))
            .1;
    }
}
