//! Runs the readers that `scripts/test` installs.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use hazmark_figure::File;
use serde_json::Value;
use tempfile::TempDir;

const HINT: &str = "If the reader is missing, run scripts/test, which installs it";

/// An export on disk.
pub struct Written {
    folder: TempDir,
    main: PathBuf,
}

fn installed(path: &str) -> PathBuf {
    let cache = env::var_os("XDG_CACHE_HOME").filter(|folder| !folder.is_empty()).map(PathBuf::from);
    cache.unwrap_or_else(|| env::home_dir().unwrap().join(".cache")).join("hazmark/model-readers").join(path)
}

fn script(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/readers").join(name)
}

fn run(command: &mut Command) -> Vec<u8> {
    let output = command.output().unwrap_or_else(|cause| panic!("{command:?}: {cause}. {HINT}"));
    assert!(output.status.success(), "{}\n{HINT}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

impl Written {
    pub fn new(files: &[File]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        files.iter().for_each(|file| std::fs::write(folder.path().join(&file.name), &file.bytes).unwrap());
        Self { main: folder.path().join(&files[0].name), folder }
    }

    pub fn main(&self) -> &Path {
        &self.main
    }

    pub fn beside(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn node(&self, name: &str, more: &[String]) -> Value {
        let mut node = Command::new("node");
        node.env("NODE_PATH", installed("node_modules")).arg(script(name)).arg(&self.main).args(more);
        serde_json::from_slice(&run(&mut node)).unwrap()
    }

    /// The Khronos validator must have neither errors nor warnings.
    pub fn assert_valid_gltf(&self) {
        let issues = &self.node("validate.cjs", &[])["issues"];
        assert!(issues["numErrors"] == 0 && issues["numWarnings"] == 0, "{issues:#}");
    }

    /// What the plan's steps found. The page must ask for nothing, and raise no error or dialog.
    pub fn browse(&self, plan: &Value) -> Value {
        let mut report = self.node("browse.cjs", &[plan.to_string()]);
        assert_eq!((&report["requests"], &report["errors"]), (&Value::Array(vec![]), &Value::Array(vec![])));
        report["found"].take()
    }

    pub fn in_steputils(&self) -> Value {
        serde_json::from_slice(&run(Command::new(installed("python/bin/python"))
            .arg(script("part21.py"))
            .arg(&self.main)))
        .unwrap()
    }

    pub fn in_open_cascade(&self) -> Value {
        let report = self.beside("report.json");
        run(Command::new(installed("python/bin/python")).arg(script("cascade.py")).arg(&self.main).arg(&report));
        let report: Value = serde_json::from_slice(&std::fs::read(report).unwrap()).unwrap();
        assert_eq!(report["faults"], 0);
        report
    }
}
