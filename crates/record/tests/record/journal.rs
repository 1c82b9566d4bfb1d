use std::fs;

use tempfile::TempDir;

use crate::*;

fn journalled() -> (Editor, TempDir) {
    let (mut editor, parent) = (empty(), tempfile::tempdir().unwrap());
    editor.start_journal(&parent.path().join("session")).unwrap();
    (editor, parent)
}

fn add(editor: &mut Editor, name: &str) {
    script(editor, json!({"put": {"hazard": {"id": name, "name": name}}}));
}

#[test]
fn a_project_that_was_never_saved_comes_back_with_its_files_even_after_a_second_crash() {
    let (mut editor, parent) = journalled();
    add(&mut editor, "first");
    script(&mut editor, json!({"attach": {"file": "a.png", "to": "first"}}));
    assert!(Orphan::list(parent.path()).is_empty(), "it is in use");
    let before = editor.project().clone();
    drop(editor);
    let steps = parent.path().join("session/steps.jsonl");
    fs::write(&steps, [fs::read(&steps).unwrap(), br#"{"applied":{"edi"#.to_vec()].concat()).unwrap();

    let orphan = Orphan::list(parent.path()).remove(0);
    assert_eq!((orphan.name.show("en"), &orphan.path, orphan.steps), ("Press", &None, 2));
    let Recovered { mut editor, lost_steps } = orphan.recover().unwrap();
    assert_eq!((editor.project(), lost_steps, editor.has_unsaved_changes()), (&before, 0, true));
    assert_eq!(editor.files().get(&FileId::of(b"a.png", "a.png")), Some(b"a.png".as_slice()));
    assert!(matches!(orphan.recover().err().unwrap().cause, Cause::InUse));

    assert!(editor.undo());
    add(&mut editor, "second");
    let before = editor.project().clone();
    drop(editor);
    assert_eq!(*orphan.recover().unwrap().editor.project(), before);
}

#[test]
fn only_unsaved_work_is_offered() {
    for (edits_after_save, closes, offered) in [(false, false, 0), (true, false, 1), (true, true, 0)] {
        let ((mut editor, parent), folder) = (journalled(), tempfile::tempdir().unwrap());
        add(&mut editor, "first");
        editor.save(&folder.path().join("press.psi")).unwrap();
        if edits_after_save {
            add(&mut editor, "second");
        }
        if closes {
            editor.close_journal().unwrap();
        }
        drop(editor);
        let orphans = Orphan::list(parent.path());
        assert_eq!((orphans.len(), fs::read_dir(parent.path()).unwrap().count()), (offered, offered));
        assert!(orphans.iter().all(|orphan| orphan.steps == 1 && orphan.path.as_ref().unwrap().ends_with("press.psi")));
    }
}

#[test]
fn damage_in_the_middle_is_reported_and_the_rest_is_kept() {
    let (mut editor, parent) = journalled();
    ["first", "second", "third"].into_iter().for_each(|name| add(&mut editor, name));
    drop(editor);
    let steps = parent.path().join("session/steps.jsonl");
    fs::write(&steps, fs::read_to_string(&steps).unwrap().replace("second", "\0")).unwrap();
    let recovered = Orphan::list(parent.path())[0].recover().unwrap();
    assert_eq!((recovered.editor.current().hazards.len(), recovered.lost_steps), (1, 2));
    assert!(fs::read_to_string(parent.path().join("session.damaged.jsonl")).unwrap().contains("third"));
}
