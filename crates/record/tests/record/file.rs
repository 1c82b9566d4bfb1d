use std::fs;
use std::io::Write;
use std::path::Path;

use crate::*;

fn error(path: &Path) -> String {
    Editor::open(path).err().unwrap().to_string()
}

#[test]
fn a_damaged_file_is_refused_by_name() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("press.psi");
    complete().save(&path).unwrap();
    let whole = fs::read(&path).unwrap();
    for (bytes, cause) in
        [(&whole[..0], "empty"), (&whole[..whole.len() / 2], "cut off"), (b"ISO-10303-21;", "not a zip")]
    {
        fs::write(&path, bytes).unwrap();
        assert!(error(&path).contains("press.psi") && error(&path).contains(cause), "{}", error(&path));
    }
}

#[test]
fn a_record_that_was_altered_by_hand_is_checked_as_edits_are() {
    let folder = tempfile::tempdir().unwrap();
    complete().save(folder.path()).unwrap();
    let record = folder.path().join("project.ron");
    let text = fs::read_to_string(&record).unwrap();
    let model = FileId::of(b"first model", "a.step");
    let cases = [
        (format!("hazard: \"{}\"", id("crush")), "hazard: \"other\"", "does not exist"),
        (model.to_string(), "../../outside.step", "not a SHA-256"),
        ("0.3".into(), "NaN", "not finite"),
        ("hazard: 1".into(), "hazard: 0", "never given out"),
        ("zones:".into(), "sones:", "sones"),
    ];
    for (from, to, cause) in cases {
        fs::write(&record, text.replacen(&from, to, 1)).unwrap();
        assert!(error(folder.path()).contains(cause), "{}", error(folder.path()));
    }
    fs::write(&record, format!("\u{feff}{}", text.replace('\n', "\r\n"))).unwrap();
    Editor::open(&record).unwrap();
    fs::write(folder.path().join("files").join(model.as_str()), "another model").unwrap();
    assert!(error(folder.path()).contains("has been altered"));
}

#[test]
fn a_newer_format_is_refused_and_left_untouched() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("press.psi");
    let mut zip = zip::ZipWriter::new(fs::File::create(&path).unwrap());
    zip.start_file("project.ron", zip::write::SimpleFileOptions::default()).unwrap();
    zip.write_all(b"(\n  format: 2,\n  novelty: Yes,\n)").unwrap();
    zip.finish().unwrap();
    let before = fs::read(&path).unwrap();
    assert!(error(&path).contains("format 2"));
    assert!(matches!(complete().save(&path).unwrap_err().cause, Cause::NewerFormat(2)));
    assert_eq!(fs::read(&path).unwrap(), before);
}

#[test]
fn saving_does_not_lose_what_another_has_saved() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut first) = (folder.path().join("press.psi"), complete());
    first.save(&path).unwrap();
    assert!(!first.has_unsaved_changes() && !first.location().unwrap().changed_on_disk());
    let mut second = Editor::open(&path).unwrap();
    script(&mut second, json!({"remove": "hands"}));
    second.save(&path).unwrap();
    assert!(matches!(first.save(&path).unwrap_err().cause, Cause::ChangedOnDisk));
    assert_eq!(Editor::open(&path).unwrap().project(), second.project());
    first.begin_save(&path).overwriting().run().unwrap();
    assert_eq!(Editor::open(&path).unwrap().project(), first.project());
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_folder_keeps_only_the_files_in_use_and_undo_brings_one_back() {
    let (folder, mut editor) = (tempfile::tempdir().unwrap(), complete());
    let photo = folder.path().join("files").join(FileId::of(b"a.png", "a.png").as_str());
    for (edit, kept) in [(json!({"attach": {"file": "a.png", "to": "crush"}}), true), (json!({"remove": "D-1"}), false)]
    {
        script(&mut editor, edit);
        editor.save(folder.path()).unwrap();
        assert_eq!(photo.exists(), kept);
    }
    editor.undo();
    editor.save(folder.path()).unwrap();
    assert_eq!(fs::read(photo).unwrap(), b"a.png");
}
