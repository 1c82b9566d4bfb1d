use std::fs;
use std::path::Path;

use hazmark_record::Editor;
use hazmark_step::Progress;
use hazmark_tasks::{Revised, Source, SourceWatch, User, prepare_revision};
use serde_json::json;

use crate::run::{Desk, case};

#[test]
fn a_change_that_touches_safety_fails_the_check_and_leaves_the_old_revision_exportable() {
    let desk = Desk::with_example();
    desk.ok("check p.psi");
    let report = desk.ok("revise p.psi --model conveyor-b.step.gz").out;
    assert!(report.contains("“Guards/Tail nip guard” is gone") && report.contains("Chain drive: Same\n"), "{report}");
    let check = desk.run("check p.psi");
    assert!(check.code == 1 && check.out.contains("Nip at the tail roller"), "{}", check.out);
    desk.refuses("export p.psi --to png -o out", "Nip at the drive roller");
    desk.ok("export p.psi --to png -o out --revision 1 --view V-2 --width 200");
}

#[test]
fn a_new_export_of_the_same_geometry_passes_the_check() {
    let desk = Desk::with_example();
    let mut bytes = fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("scenes/conveyor/conveyor-a.step.gz")).unwrap();
    // The time in the gzip header.
    bytes[4] ^= 1;
    fs::write(desk.path("again.step.gz"), bytes).unwrap();
    let outcome = desk.json("revise p.psi --model again.step.gz --json");
    assert_eq!((&outcome["product_revision"], &outcome["open_points"]), (&json!("B"), &json!(0)));
    desk.ok("check p.psi");
}

#[test]
fn an_identical_unrelated_or_broken_model_makes_nothing() {
    let desk = Desk::with_project("ids-v4.step");
    fs::copy(case("ids-v4.step"), desk.path("same.step")).unwrap();
    fs::copy(case("torus-elbow.step"), desk.path("other.step")).unwrap();
    desk.write("broken.step", "not a model");
    assert!(desk.ok("revise p.psi --model same.step").messages.contains("identical"));
    desk.refuses("revise p.psi --model other.step", "unrelated");
    desk.refuses("revise p.psi --model broken.step", "broken.step");
    desk.refuses("revise p.psi --model other.step --force --carries-out M-7", "no measure M-7");
    desk.ok("revise p.psi --model other.step --dry-run");
    assert_eq!(desk.record()["number"], 1);
    desk.ok("revise p.psi --model other.step --force");
    assert_eq!(desk.record()["number"], 2);
}

#[test]
fn diff_lists_each_face_of_each_occurrence() {
    let desk = Desk::new();
    fs::copy(case("cylinder-seam.step"), desk.path("a.step")).unwrap();
    fs::copy(case("cylinder-two-halves.step"), desk.path("b.step")).unwrap();
    let faces = desk.json("diff a.step b.step --json")["faces"].take();
    let split = faces.as_array().unwrap().iter().find(|face| face["verdict"] == "changed").unwrap();
    assert_eq!(split["new"].as_array().unwrap().len(), 2);
    assert!(desk.ok("diff a.step b.step").out.contains("2 same, 1 changed"));
    desk.refuses("diff a.step missing.step", "missing.step");
}

#[test]
fn a_carry_over_can_be_cancelled_links_its_design_change_and_is_undone_in_one_step() {
    let desk = Desk::with_example();
    let mut editor = Editor::open(&desk.path("p.psi")).unwrap();
    let user = User { cache_folder: desk.path("cache"), ..User::current() };
    let prepare = |progress| {
        prepare_revision(editor.project(), editor.files(), &desk.path("conveyor-b.step.gz"), &user, progress)
    };
    let (cancelled, running) = (Progress::default(), Progress::default());
    cancelled.cancel();
    assert!(prepare(&cancelled).is_err());
    let Revised::Ready(mut prepared) = prepare(&running).unwrap() else { panic!("the models differ") };

    let mut measure = hazmark_record::Measure::new("Larger roller");
    measure.kind = hazmark_record::MeasureKind::DesignChange;
    prepared.carries_out.push(measure.id);
    editor.apply(vec![hazmark_record::Edit::put(measure.clone())], &user.engineer(), jiff::Timestamp::now()).unwrap();
    let before = editor.current().clone();
    prepared.apply(&mut editor, &user.engineer()).unwrap();
    assert_eq!(
        editor.current().measures.get(measure.id).unwrap().carried_out_in,
        Some(editor.current().product_revision)
    );
    assert!(prepared.apply(&mut editor, &user.engineer()).is_err());
    assert!(editor.undo() && *editor.current() == before);
}

#[test]
fn a_new_export_over_the_source_is_noticed() {
    let desk = Desk::with_project("ids-v4.step");
    let (editor, mut watch) = (Editor::open(&desk.path("p.psi")).unwrap(), SourceWatch::default());
    let mut poll = || watch.poll(editor.project().shape(editor.current()).unwrap(), editor.files());
    assert_eq!(poll(), Source::Missing);
    for (model, source) in [("ids-v4.step", Source::Unchanged), ("cone-half.step", Source::Changed)] {
        fs::copy(case(model), desk.path("model.step")).unwrap();
        assert_eq!(poll(), source);
    }
}
