#[allow(dead_code, reason = "the vault's own tests use the rest")]
#[path = "../../crates/vault/tests/vault/server.rs"]
mod server;

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use hazmark_record::Editor;
use hazmark_tasks::{Example, User};
use serde_json::{Value, json};

use self::server::{OWNER, PASSWORD, SERVER};
use crate::format_1::{assert_holds_every_field, copy_of, stored_json};
use crate::run::{Desk, case, first_face};

const MODEL: &str = "ids-v4.step";

/// An empty vault of each kind.
fn vaults(desk: &Desk) -> [String; 2] {
    ["team.db".into(), SERVER.address(OWNER, &SERVER.new_database())].map(|address| {
        assert!(!desk.ok(&format!("vault init --vault {address}")).messages.contains(PASSWORD));
        address
    })
}

fn marked() -> Desk {
    let desk = Desk::with_project(MODEL);
    desk.ok(&format!("mark p.psi --face {} --hazard Crushing --sign W024", first_face(MODEL)));
    desk
}

fn apply(desk: &Desk, project: &str, edits: Value) {
    desk.write("edits.json", edits);
    desk.ok(&format!("apply {project} edits.json"));
}

fn rename(name: &str) -> Value {
    json!({"set": {"id": "H-1", "name": name}})
}

fn hazards(desk: &Desk, project: &str) -> Vec<String> {
    let editor = Editor::open(&desk.path(project)).unwrap();
    editor.current().hazards.iter().map(|hazard| format!("{} {}", hazard.label(), hazard.name.show("en"))).collect()
}

#[test]
fn publishing_then_fetching_is_the_identity_for_both_examples_in_both_databases() {
    let desk = Desk::new();
    let (data_folder, cache_folder, library_file) = (desk.path("home"), desk.path("cache"), desk.path("none"));
    let (user, vaults) = (User { name: "Test office".into(), data_folder, cache_folder, library_file }, vaults(&desk));
    for example in [Example::Conveyor, Example::RobotCell] {
        let (original, _) = example.project(&user, &Default::default()).unwrap();
        for (place, vault) in vaults.iter().enumerate() {
            let (id, copy) = (original.project().id(), format!("{example:?}{place}.psi"));
            original.begin_save(&desk.path("p.psi")).run().unwrap();
            desk.ok(&format!("vault publish p.psi --vault {vault}"));
            desk.ok(&format!("vault fetch {copy} --product {id} --vault {vault}"));
            assert!(fs::read(desk.path(&copy)).unwrap() == fs::read(desk.path("p.psi")).unwrap(), "{copy}");
            let fetched = Editor::open(&desk.path(&copy)).unwrap();
            assert!(fetched.project().clone().with_vault_base(None) == *original.project(), "{copy}");
            assert_eq!(fetched.files(), &original.files().only(original.project().files_in_use()));
        }
    }
}

#[test]
fn a_conflict_is_listed_and_settled_by_its_key_and_the_dropped_side_is_kept_in_a_backup() {
    let desk = marked();
    desk.ok("vault publish p.psi --vault team.db");
    desk.ok("vault fetch other --product model --vault team.db");
    apply(&desk, "other", rename("Shearing"));
    desk.ok("vault publish other --vault team.db");
    desk.apply(rename("Pinching"));
    let (before, outcome) = (fs::read(desk.path("p.psi")).unwrap(), desk.run("vault publish p.psi --vault team.db"));
    assert!(outcome.code == 1 && outcome.out.contains("mine    Pinching\n  theirs  Shearing"), "{}", outcome.out);
    assert!(fs::read(desk.path("p.psi")).unwrap() == before);

    let key = desk.json("vault publish p.psi --vault team.db --json")["conflicts"][0]["key"].take();
    let said = desk.ok(&format!("vault publish p.psi --vault team.db --theirs {}", key.as_str().unwrap())).messages;
    let backup = said.lines().find_map(|line| line.strip_prefix("Your copy as it was is kept in ")).unwrap();
    assert_eq!([hazards(&desk, "p.psi"), hazards(&desk, backup)], [["H-1 Shearing"], ["H-1 Pinching"]]);
    assert_eq!(desk.json("vault search shearing --sign W024 --json --vault team.db")[0]["label"], "H-1");
    desk.refuses("vault list", "name the vault");
    for misplaced in ["vault list ADDRESS", "vault publish ADDRESS --vault team.db"] {
        let outcome = desk.run(&misplaced.replace("ADDRESS", &format!("postgres://me:{PASSWORD}@127.0.0.1/db")));
        assert!(outcome.code == 2 && !outcome.messages.contains(PASSWORD), "{}", outcome.messages);
    }
}

/// The vault's folder gets the new file in the middle of the transaction, before some thousand rows are written.
#[test]
fn killing_the_program_in_mid_publish_leaves_the_vault_and_the_project_as_they_were() {
    let desk = marked();
    fs::copy(desk.path("p.psi"), desk.path("start.psi")).unwrap();
    desk.write("drawing.txt", "A drawing");
    let hash = hazmark_record::FileId::of(b"A drawing", "").sha256().to_owned();
    let many = (0..2000).map(|number| json!({"put": {"hazard": {"name": format!("Hazard {number}")}}}));
    let edits: Value = many.chain([json!({"attach": {"file": "drawing.txt"}})]).collect();
    for (place, vault) in vaults(&desk).iter().enumerate() {
        fs::copy(desk.path("start.psi"), desk.path("p.psi")).unwrap();
        desk.ok(&format!("vault setting files store{place} --vault {vault}"));
        desk.ok(&format!("vault publish p.psi --vault {vault}"));
        let published = desk.json(&format!("vault list --json --vault {vault}"));
        desk.apply(edits.clone());
        let work = fs::read(desk.path("p.psi")).unwrap();

        let mut publishing = desk.command().args(["vault", "publish", "p.psi", "--vault", vault]).spawn().unwrap();
        while !desk.path(&format!("store{place}/{}/{hash}", &hash[..2])).exists() {
            assert!(publishing.try_wait().unwrap().is_none());
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
        publishing.kill().unwrap();
        assert!(!publishing.wait().unwrap().success());

        assert_eq!(desk.json(&format!("vault list --json --vault {vault}")), published);
        desk.ok(&format!("vault verify --vault {vault}"));
        assert!(fs::read(desk.path("p.psi")).unwrap() == work);
        assert!(desk.ok(&format!("vault publish p.psi --vault {vault}")).messages.contains("version 2"));
    }
}

#[test]
fn a_change_request_in_a_lone_project_gets_a_picture_and_shows_in_the_sidecar() {
    let desk = marked();
    desk.apply(json!([{"set_product": {"name": "Press <1> & \u{1}2"}},
        {"put": {"measure": {"name": "Close the gap", "hazards": ["H-1"]}}}, {"put": {"change_request": {"measure": "M-1"}}}]));
    let editor = Editor::open(&desk.path("p.psi")).unwrap();
    let request = editor.current().change_requests.iter().next().unwrap();
    let file = &editor.current().documents.get(request.picture.unwrap()).unwrap().revisions[0].file;
    let picture = image::load_from_memory(editor.files().get(file).unwrap()).unwrap().into_rgba8();
    assert!(crate::run::count(&picture, crate::run::YELLOW) > 200 && request.parts.len() == 1);

    let (card, open) =
        (desk.json("vault sidecar p.psi"), desk.json("check p.psi --json")["findings"].as_array().unwrap().len());
    let fields =
        ["product_revision", "psi_revision", "status", "open_findings", "open_change_requests"].map(|key| &card[key]);
    assert_eq!(json!(fields), json!(["A", 1, "draft", open, 1]));
    desk.ok("vault sidecar p.psi -o card.xml");
    let read =
        Command::new("xmllint").args(["--xpath", "string(/hazmark/product)"]).arg(desk.path("card.xml")).output();
    assert_eq!(
        String::from_utf8(read.expect("xmllint is needed: run scripts/test").stdout).unwrap().trim(),
        "Press <1> &  2"
    );
}

/// Runs a script with the program on its path, and gives its exit code and output.
fn shell(desk: &Desk, script: &str, arguments: &[&str]) -> (i32, String) {
    let program = desk.command();
    let folder = Path::new(program.get_program()).parent().unwrap();
    let mut command = Command::new("sh");
    command.args(["-ec", script, "sh"]).args(arguments).current_dir(desk.path("")).stdin(Stdio::null());
    command.envs(program.get_envs().filter_map(|(name, value)| Some((name, value?))));
    command.env("PATH", format!("{}:{}", folder.display(), std::env::var("PATH").unwrap()));
    let output =
        command.env("GIT_CONFIG_GLOBAL", desk.path("gitconfig")).env("GIT_CONFIG_NOSYSTEM", "1").output().unwrap();
    (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

/// The first script under a heading of the manual.
fn documented(heading: &str) -> &'static str {
    let section = include_str!("../../docs/pdm.md").split_once(heading).unwrap().1;
    section.split_once("```sh\n").unwrap().1.split_once("```").unwrap().0
}

#[test]
fn the_documented_check_in_hook_revises_checks_and_writes_the_sidecar() {
    let desk = marked();
    let model = fs::read_to_string(case(MODEL)).unwrap();
    desk.write("next.step", model.replacen("DATA;", "DATA;\n/* exported again */", 1));
    let (code, said) = shell(&desk, documented("## A check-in hook"), &["p.psi", "next.step"]);
    assert_eq!(code, 1, "{said}");
    assert!(fs::read_to_string(desk.path("p.psi.xml")).unwrap().contains("<product_revision>B</product_revision>"));
    assert_eq!(shell(&desk, documented("## A check-in hook"), &["p.psi", "missing.step"]).0, 2);
}

#[test]
fn the_documented_git_set_up_merges_a_folder_and_a_zip_and_settles_their_conflicts() {
    let desk = marked();
    desk.write("drawing.txt", "A drawing\r\n");
    desk.apply(json!({"attach": {"file": "drawing.txt"}}));
    Editor::open(&desk.path("p.psi")).unwrap().save(&desk.path("press")).unwrap();
    desk.write("gitconfig", "[user]\nname = Test office\nemail = office@example.invalid\n");
    let git = |script: &str| {
        assert!(matches!(shell(&desk, script, &[]), (0, _)), "{script}: {:?}", shell(&desk, script, &[]))
    };
    git(&format!(
        "git init -b main\n{}\ngit add .gitattributes press p.psi; git commit -m Start",
        documented("## Git")
    ));
    let commit = |branch: &str, edits: Value| {
        git(&format!("git checkout {branch}"));
        ["press", "p.psi"].iter().for_each(|project| apply(&desk, project, edits.clone()));
        git("git commit -am Edit");
    };
    commit("-b other", json!([{"put": {"hazard": {"name": "Dust"}}}, rename("Shearing")]));
    commit("main", json!({"put": {"hazard": {"name": "Heat"}}}));
    git("git merge other -m Merge");
    assert!(
        ["press", "p.psi"].iter().all(|project| hazards(&desk, project) == ["H-1 Shearing", "H-2 Dust", "H-3 Heat"])
    );

    commit("other", json!({"remove": "D-1"}));
    commit("main", json!({"set": {"id": "D-1", "identifier": "4711"}}));
    let (code, said) = shell(&desk, "git merge other -m Merge", &[]);
    assert!(code == 1 && said.contains("D-1 drawing.txt"), "{said}");
    git(
        "hazmark vault settle press --mine all; hazmark vault settle p.psi --mine all; git add press p.psi; git commit -m Merge",
    );
    for project in ["press", "p.psi"] {
        assert_eq!(desk.json(&format!("show {project} --json"))["current"]["documents"][0]["identifier"], "4711");
    }
}

#[test]
fn the_stored_dump_of_format_1_restores_whole_and_its_copies_still_merge() {
    let desk = Desk::new();
    copy_of("vault-dump", &desk, "stored");
    for (place, vault) in vaults(&desk).iter().enumerate() {
        let run = |line: &str| desk.ok(&format!("vault {line} --vault {vault}"));
        run("restore stored");
        run("verify");
        run(&format!("fetch copy{place}.psi --product Press"));
        assert_holds_every_field(&desk.json(&format!("show copy{place}.psi --json")));

        run(&format!("dump again{place}"));
        let again: Value =
            serde_json::from_slice(&fs::read(desk.path(&format!("again{place}/vault.json"))).unwrap()).unwrap();
        let stored = stored_json("vault-dump/vault.json");
        assert_eq!((&again["tables"], &again["history"]), (&stored["tables"], &stored["history"]));

        copy_of("every-field.psi", &desk, "p.psi");
        desk.apply(rename("Shearing"));
        assert!(run("publish p.psi").messages.contains("version 3"));
    }
}
