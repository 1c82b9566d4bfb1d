//! A scratch folder to run the program in, with a home of its own and no display.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use image::RgbaImage;
use serde_json::Value;
use tempfile::TempDir;

pub struct Desk(TempDir);

pub struct Outcome {
    pub code: i32,
    pub out: String,
    pub messages: String,
}

impl Outcome {
    /// A program that a signal has ended gets the code -1.
    fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { code: output.status.code().unwrap_or(-1), out: text(output.stdout), messages: text(output.stderr) }
    }

    pub fn is_refusal(&self, cause: &str) {
        assert!(self.code == 2 && self.messages.contains(cause), "no \"{cause}\" in {}: {}", self.code, self.messages);
    }
}

/// One of the STEP reader's small test models.
pub fn case(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("crates/step/tests/cases").join(name)
}

impl Desk {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With `p.psi`, made from a model that is no longer there.
    pub fn with_project(model: &str) -> Self {
        let desk = Self::new();
        fs::copy(case(model), desk.path("model.step")).unwrap();
        desk.ok("new p.psi --model model.step");
        fs::remove_file(desk.path("model.step")).unwrap();
        desk
    }

    /// With the example conveyor as `p.psi`, and its next model beside it.
    pub fn with_example() -> Self {
        let desk = Self::new();
        let user = hazmark_tasks::User { cache_folder: desk.path("cache"), ..hazmark_tasks::User::current() };
        let (mut editor, _) = hazmark_tasks::Example::Conveyor.project(&user, &Default::default()).unwrap();
        editor.save(&desk.path("p.psi")).unwrap();
        let next = Path::new(env!("CARGO_MANIFEST_DIR")).join("scenes/conveyor/conveyor-b.step.gz");
        fs::copy(next, desk.path("conveyor-b.step.gz")).unwrap();
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn command(&self) -> Command {
        self.program(env!("CARGO_BIN_EXE_hazmark"))
    }

    /// Runs a shell's script, in which `hazmark` is the built program. `around` is a command to run the shell with.
    #[cfg(unix)]
    pub fn shell(&self, around: &[&str], script: &str) -> Outcome {
        let folder = Path::new(env!("CARGO_BIN_EXE_hazmark")).parent().unwrap();
        let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
        Outcome::of(self.program("env").args(around).args(["bash", "-c", script]).env("PATH", path))
    }

    fn program(&self, name: &str) -> Command {
        let mut command = Command::new(name);
        command.current_dir(self.0.path()).env("HAZMARK_HOME", self.path("home")).env("HAZMARK_AUTHOR", "Test office");
        command.env_remove("HAZMARK_LIBRARY").env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
        command
    }

    /// The line is split at spaces; `~` stands for a space within an argument.
    pub fn run(&self, line: &str) -> Outcome {
        Outcome::of(self.command().args(line.split(' ').map(|word| word.replace('~', " "))))
    }

    pub fn ok(&self, line: &str) -> Outcome {
        let outcome = self.run(line);
        assert_eq!(outcome.code, 0, "{line}: {}{}", outcome.out, outcome.messages);
        outcome
    }

    /// Expects exit code 2 with this cause, and `p.psi` as it was.
    pub fn refuses(&self, line: &str, cause: &str) {
        let before = fs::read(self.path("p.psi")).ok();
        self.run(line).is_refusal(cause);
        assert!(fs::read(self.path("p.psi")).ok() == before, "{line} changed the project");
    }

    pub fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.run(line).out).unwrap()
    }

    /// The newest PSI revision of `p.psi`.
    pub fn record(&self) -> Value {
        self.json("show p.psi --json")["current"].take()
    }

    pub fn write(&self, name: &str, content: impl ToString) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content.to_string()).unwrap();
    }

    pub fn names_in(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder)).unwrap().flatten();
        let mut names: Vec<_> = entries.map(|entry| entry.file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn apply(&self, edits: Value) {
        self.write("edits.json", edits);
        self.ok("apply p.psi edits.json");
    }

    pub fn picture(&self, name: &str) -> RgbaImage {
        image::open(self.path(name)).unwrap().into_rgba8()
    }
}

/// The `#id` of the first face in a model's text.
pub fn first_face(model: &str) -> u32 {
    let text = fs::read_to_string(case(model)).unwrap();
    let line = text.lines().find(|line| line.contains("ADVANCED_FACE")).unwrap();
    line[1..line.find('=').unwrap()].trim().parse().unwrap()
}

/// How many pixels are close to a colour.
pub fn count(picture: &RgbaImage, colour: [u8; 3]) -> usize {
    picture.pixels().filter(|pixel| pixel.0.iter().zip(colour).all(|(own, wanted)| own.abs_diff(wanted) < 20)).count()
}

/// The safety colours of ISO 3864.
pub const YELLOW: [u8; 3] = [0xF9, 0xA9, 0x00];
pub const BLUE: [u8; 3] = [0x00, 0x53, 0x87];
