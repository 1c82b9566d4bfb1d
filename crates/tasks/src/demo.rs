//! The examples, which are part of the program.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};
use hazmark_record::{Audience, Author, Classification, Editor, Library, Product, Published, write_atomically};
use hazmark_spatial::Index;
use hazmark_step::{Model, Progress};
use jiff::Timestamp;

use crate::{Export, Exported, Format, Import, User, originals, publish, refresh_checks, start};

const REVISION_A: &[u8] = include_bytes!("../../../scenes/conveyor/conveyor-a.step.gz");
const REVISION_B: &[u8] = include_bytes!("../../../scenes/conveyor/conveyor-b.step.gz");
const CONVEYOR_EDITS: [&str; 4] = [
    include_str!("../../../scenes/conveyor/1-product.json"),
    include_str!("../../../scenes/conveyor/2-assessment.json"),
    include_str!("../../../scenes/conveyor/3-views.json"),
    include_str!("../../../scenes/conveyor/4-field.json"),
];

const EXAMPLE_EDITS: &str = include_str!("../../../scenes/conveyor/edits.json");

const ROBOT_CELL: &[u8] = include_bytes!("../../../scenes/robot-cell/robot-cell.step.gz");
const ROBOT_CELL_EDITS: [&str; 1] = [include_str!("../../../scenes/robot-cell/1-product.json")];

const EXPORTS: [(Format, Classification, &str); 4] = [
    (Format::Png, Classification::External, "pictures"),
    (Format::Pdf, Classification::External, "safety-chapter.pdf"),
    (Format::Html, Classification::External, "viewer.html"),
    (Format::Pdf, Classification::Internal, "risk-assessment.pdf"),
];

pub struct Demo {
    pub project: PathBuf,
    pub exports: Exported,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Example {
    Conveyor,
    RobotCell,
}

impl Example {
    /// The assessed machine, not saved anywhere.
    pub fn project(self, user: &User, progress: &Progress) -> Result<(Editor, Arc<Model>)> {
        let (name, model, scripts) = match self {
            Self::Conveyor => ("conveyor-a.step.gz", REVISION_A, &CONVEYOR_EDITS[..]),
            Self::RobotCell => ("robot-cell.step.gz", ROBOT_CELL, &ROBOT_CELL_EDITS[..]),
        };
        let import = Import::from_bytes(name, model.to_vec(), user, progress)?;
        let author = Author::engineer("Design office");
        let mut editor = start(Product::new(""), Some(&import), &Library::default(), &author)?;
        let no_file = |name: &str| Err(format!("the example has no file {name}"));
        for edits in scripts {
            editor.apply_json(edits.as_bytes(), &no_file, &author, Timestamp::now())?;
        }
        refresh_checks(&mut editor, &Index::new(import.model.clone()), user, &author, progress)?;
        editor.forget_history();
        Ok((editor, import.model))
    }
}

/// September 2026 in the example's four units, as a table. The second one's bearing warms up in the last ten days.
fn example_readings() -> String {
    let mut table = String::from("Serial number,Property,Time,Value,Unit,Accuracy\n");
    for hour in (0..30 * 24_u32).step_by(2) {
        for unit in 1..=4 {
            // In tenths of a degree: the unit's own level, the day's warmth, and some scatter.
            let usual = 420 + 15 * unit + 4 * (12 - (hour % 24).abs_diff(12)) + (hour * hour + 31 * unit) % 17;
            let tenths = usual + if unit == 2 { hour.saturating_sub(20 * 24).pow(2) / 160 } else { 0 };
            let time = format!("2026-09-{:02}T{:02}:00:00Z", hour / 24 + 1, hour % 24);
            table += &format!("BC500-010{unit},Bearing temperature,{time},{}.{},°C,0.5\n", tenths / 10, tenths % 10);
        }
    }
    table
}

/// Writes the example project, its exports, the models of its two revisions, readings and an edits file. A
/// project from an earlier run is kept, since someone may have worked on it.
pub fn write_demo(folder: &Path, user: &User, progress: &Progress) -> Result<Demo> {
    fs::create_dir_all(folder).with_context(|| format!("{} cannot be made a folder", folder.display()))?;
    let project = folder.join("conveyor.psi");
    if !project.exists() {
        Example::Conveyor.project(user, progress)?.0.save(&project)?;
    }
    for (name, bytes) in [
        ("conveyor-a.step.gz", REVISION_A),
        ("conveyor-b.step.gz", REVISION_B),
        ("conveyor-readings.csv", example_readings().as_bytes()),
        ("edits.json", EXAMPLE_EDITS.as_bytes()),
    ] {
        if !folder.join(name).exists() {
            write_atomically(&folder.join(name), bytes)?;
        }
    }
    let editor = Editor::open(&project)?;
    let mut exports = Exported { files: Vec::new(), warnings: Vec::new() };
    for (format, classification, out) in EXPORTS {
        let export = || {
            let audience = Audience::everyone(classification);
            let published = Published::for_export(editor.project(), editor.files(), editor.current(), &audience)?;
            let publication = publish(published, None, "en", user, progress)?;
            Export::new(format).render(&publication, progress)?.write(&folder.join(out), &originals(&editor))
        };
        match export() {
            Ok(exported) => {
                exports.files.extend(exported.files);
                exports.warnings.extend(exported.warnings);
            }
            // Work on a kept project, such as an open zone decision, must not stop it from being opened.
            Err(error) => exports.warnings.push(format!("{out} was not written: {error:#}")),
        }
    }
    exports.warnings.sort();
    exports.warnings.dedup();
    Ok(Demo { project, exports })
}
