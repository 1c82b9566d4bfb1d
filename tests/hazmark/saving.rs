//! Whatever happens to a save, either the old or the new project is whole, and a message names the cause.

use std::fs;
use std::path::PathBuf;
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

use hazmark_record::{Editor, FileId};
use serde_json::json;

use crate::run::{Desk, case, first_face};

const MODEL: &str = "colour-solid.step";
const HOT: &str = r#"[{"put": {"hazard": {"name": "Hot"}}}]"#;

/// Bytes that do not shrink.
fn noise(seed: u64, count: usize) -> Vec<u8> {
    let states =
        std::iter::successors(Some(seed), |state| Some(state.wrapping_mul(6364136223846793005).wrapping_add(1)));
    states.skip(2).map(|state| (state >> 56) as u8).take(count).collect()
}

fn start(desk: &Desk, arguments: &[&str]) -> Child {
    desk.command().args(arguments).stderr(Stdio::piped()).spawn().unwrap()
}

fn helper_files(desk: &Desk, folder: &str) -> Vec<PathBuf> {
    let names = desk.names_in(folder).into_iter().filter(|name| name.starts_with(".hazmark-"));
    names.map(|name| desk.path(folder).join(name)).collect()
}

/// Each save adds a hazard and swaps the one attachment, so that a mixture of two saves would show.
fn survives_kills(project: &str, folder: &str) {
    let desk = Desk::new();
    desk.ok(&format!("new {project}"));
    let lock = || helper_files(&desk, folder).into_iter().find(|path| path.to_string_lossy().ends_with("-lock"));
    let state = || {
        let editor = Editor::open(&desk.path(project)).unwrap();
        let documents = editor.current().documents.iter();
        (editor.current().hazards.iter().count(), Vec::from_iter(documents.map(|one| one.revisions[0].file.clone())))
    };
    let (mut kills, mut saving_time) = (0, Duration::ZERO);
    for (round, share) in noise(7, 2000).into_iter().enumerate() {
        let (old, photo) = (state(), noise(round as u64, 400_000));
        let new = (old.0 + 1, vec![FileId::of(&photo, "photo.raw")]);
        fs::write(desk.path("photo.raw"), photo).unwrap();
        let mut edits = Vec::from_iter(old.1.first().map(|_| json!({"remove": format!("photo {}", old.0)})));
        edits.push(json!({"put": {"hazard": {"id": format!("hazard {}", new.0), "name": "Hot"}}}));
        edits.push(json!({"attach": {"file": "photo.raw", "id": format!("photo {}", new.0)}}));
        desk.write("edits.json", json!(edits));

        // The lock shows when a save is under way.
        lock().inspect(|left| fs::remove_file(left).unwrap());
        let mut child = start(&desk, &["apply", project, "edits.json"]);
        while lock().is_none() && child.try_wait().unwrap().is_none() {}
        let began = Instant::now();
        if round % 20 == 0 {
            while lock().is_some() && child.try_wait().unwrap().is_none() {}
            saving_time = began.elapsed();
            assert!(child.wait().unwrap().success());
        } else {
            std::thread::sleep(saving_time * u32::from(share) / 255);
            child.kill().unwrap();
            child.wait().unwrap();
        }
        assert!([old, new].contains(&state()), "round {round}");
        kills += lock().iter().count();
        if kills == 100 {
            break;
        }
    }
    assert_eq!(kills, 100);
    desk.write("edits.json", HOT);
    desk.ok(&format!("apply {project} edits.json"));
    assert_eq!(helper_files(&desk, folder), [] as [PathBuf; 0]);
}

#[test]
fn a_file_is_whole_after_each_of_a_hundred_kills_while_it_is_saved() {
    survives_kills("p.psi", "");
}

#[test]
fn a_folder_is_whole_after_each_of_a_hundred_kills_while_it_is_saved() {
    survives_kills("p", "p");
}

#[test]
fn of_several_saves_at_once_each_is_either_kept_or_refused() {
    let desk = Desk::new();
    desk.ok("new p.psi");
    fs::write(desk.path("photo.raw"), noise(1, 3_000_000)).unwrap();
    desk.apply(json!([{"attach": {"file": "photo.raw"}}]));
    desk.write("edits.json", HOT);
    let mut kept = 0;
    for _ in 0..5 {
        for child in [(); 4].map(|()| start(&desk, &["apply", "p.psi", "edits.json"])) {
            let output = child.wait_with_output().unwrap();
            let messages = String::from_utf8(output.stderr).unwrap();
            assert!(output.status.success() || messages.contains("has changed on disk"), "{messages}");
            if output.status.success() {
                kept += 1;
            }
        }
    }
    assert_eq!(desk.record()["hazards"].as_array().unwrap().len(), kept);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_named_and_leaves_the_old_project() {
    let desk = Desk::with_project(MODEL);
    desk.ok("new folder");
    fs::write(desk.path("photo.raw"), noise(1, 300_000)).unwrap();
    desk.write("edits.json", json!([{"attach": {"file": "photo.raw"}}]));
    for project in ["p.psi", "folder"] {
        let script = format!(
            "mkdir -p small && mount -t tmpfs -o size=128k none small && cp -r {project} small || exit
            hazmark apply small/{project} edits.json; code=$?
            diff -r {project} small/{project} && ls -A small && exit $code"
        );
        let outcome = desk.shell(&["unshare", "--map-root-user", "--mount"], &script);
        outcome.is_refusal(&format!("small/{project}: No space left on device"));
        assert_eq!(outcome.out.trim(), project);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_project_in_a_read_only_folder_can_be_read_and_says_why_it_cannot_be_saved() {
    let desk = Desk::with_project(MODEL);
    desk.write("edits.json", HOT);
    desk.shell(&[], "mkdir shelf && cp p.psi shelf && chmod 555 shelf");
    // In a namespace of its own, even root has to obey permissions.
    let run = |script| desk.shell(&["unshare", "--user"], script);
    assert_eq!(run("hazmark show shelf/p.psi").code, 0);
    run("hazmark apply shelf/p.psi edits.json").is_refusal("shelf/p.psi: its folder is read-only");
    run("hazmark new shelf/other").is_refusal("shelf/other: its folder is read-only");
    run("chmod 755 shelf; chmod 444 shelf/p.psi; hazmark apply shelf/p.psi edits.json").is_refusal("it is read-only");
    assert_eq!(fs::read(desk.path("shelf/p.psi")).unwrap(), fs::read(desk.path("p.psi")).unwrap());
}

#[test]
fn a_flipped_bit_or_a_cut_is_refused_or_changes_nothing() {
    let desk = Desk::with_project(MODEL);
    desk.ok(&format!("mark p.psi --face {} --hazard Hot --sign W017", first_face(MODEL)));
    let path = desk.path("p.psi");
    let (whole, original) = (fs::read(&path).unwrap(), Editor::open(&path).unwrap());
    let mut refused = 0;
    for at in 0..whole.len() {
        let mut flipped = whole.clone();
        flipped[at] ^= 1 << (at % 8);
        for damaged in [&flipped[..], &whole[..at]] {
            fs::write(&path, damaged).unwrap();
            match Editor::open(&path) {
                Ok(editor) => assert_eq!(editor.project(), original.project(), "byte {at}"),
                Err(error) => refused += error.to_string().matches("p.psi: ").count(),
            }
        }
    }
    assert!(refused > whole.len() * 18 / 10, "{refused} of twice {}", whole.len());
}

#[test]
fn paths_may_hold_spaces_and_any_script() {
    let (desk, folder) = (Desk::new(), "Prüfung~№~1/機械~مصنع");
    let inner = desk.path(&folder.replace('~', " "));
    fs::create_dir_all(&inner).unwrap();
    fs::copy(case(MODEL), inner.join("ロボット & co.step")).unwrap();
    // The longest name that most file systems take.
    for name in ["Ωμέγα~#1~100%.psi".into(), "Папка~проекта".into(), "n".repeat(251) + ".psi"] {
        let project = format!("{folder}/{name}");
        desk.ok(&format!("new {project} --model {folder}/ロボット~&~co.step"));
        desk.ok(&format!("mark {project} --face {} --hazard Heiß --sign W017", first_face(MODEL)));
        desk.ok(&format!("export {project} --to png --width 200 -o {folder}/図~1.png"));
        assert_eq!(image::open(inner.join("図 1.png")).unwrap().width(), 200);
        assert_eq!(desk.json(&format!("show {project} --json"))["current"]["hazards"][0]["name"]["en"], "Heiß");
    }
}

#[test]
fn a_project_that_shrinks_as_a_zip_bomb_does_opens_again() {
    let desk = Desk::with_project(MODEL);
    fs::write(desk.path("blank.raw"), vec![0; 50 << 20]).unwrap();
    desk.apply(json!([{"attach": {"file": "blank.raw"}}]));
    assert_eq!(desk.record()["documents"][0]["revisions"][0]["file_name"], "blank.raw");
}
