use std::collections::BTreeMap;
use std::fs;

use hazmark_tasks::Format;
use serde_json::{Value, json};

use crate::run::{Desk, case, first_face};
use crate::unpack::holds;

const MODEL: &str = "cylinder-two-halves.step";
const MARKER: &str = "Qzsecret";

/// One public hazard with all that belongs to it.
fn assessed() -> Desk {
    let desk = Desk::with_project(MODEL);
    desk.ok(&format!("mark p.psi --face {} --hazard Crushing --sign W019", first_face(MODEL)));
    desk.apply(json!([
        {"put": {"situation": {"hazard": "H-1", "zone": "Z-1", "task": "Loading", "phases": ["operation"]}}},
        {"put": {"safeguard": {"id": "guard", "name": "Guard"}}},
        {"put": {"measure": {"name": "Fit a guard", "kind": "safeguard", "hazards": ["H-1"], "safeguard": "guard"}}},
        {"put": {"warning": {"name": "Moving press", "hazard": "H-1", "signal_word": "warning", "signs": ["W019"],
            "consequence": "Hands are crushed.", "avoidance": "Keep clear."}}},
    ]));
    desk
}

/// Every file of an export, by the path that the command prints.
fn export(desk: &Desk, format: Format, audience: &str) -> BTreeMap<String, Vec<u8>> {
    let size = if format.is_of_views() { " --width 500" } else { "" };
    let out =
        desk.ok(&format!("export p.psi --to {0} -o {audience}/{0}/ --audience {audience}{size}", format.key())).out;
    out.lines().map(|path| (path.to_owned(), fs::read(desk.path(path)).unwrap())).collect()
}

/// The marker in each internal field of the public items, and in an internal item of each kind.
fn internal_edits() -> Value {
    let mark = |field: &str| format!("{MARKER} {field}");
    let rating = json!({"method": "iso-14121-graph", "factors": {"S": "S2", "F": "F2", "O": "O2", "A": "A2"}, "reason": mark("rating")});
    let volume = json!({"extent": {"margin": {"around": [{"path": "cylinder-two-halves", "target": "part"}], "margin_mm": 300.0}}});
    json!([
        {"put": {"analysis": {"id": "analysis", "name": mark("analysis"), "identifier": mark("identifier"),
            "organisation": mark("organisation"), "description": mark("description"), "conducted_by": mark("conductor")}}},
        {"set_product": {"assumptions": mark("assumptions"), "excluded_groups": {"noise": mark("group")},
            "excluded_phases": {"transport": mark("phase")}}},
        {"set_product_revision": {"description": mark("revision")}},
        {"set": {"id": "H-1", "product_category": mark("product category"), "organisation": mark("organisation"),
            "category": mark("category"), "severity": mark("severity"), "source": mark("source"), "analysis": "analysis",
            "defined_for": mark("role"), "support_concept": mark("concept"), "support_solution": mark("solution")}},
        {"set": {"id": "S-1", "initial": rating, "residual": rating, "decision_reason": mark("reason"),
            "standards": [mark("standard")], "analysis": "analysis"}},
        {"set": {"id": "M-1", "owner": mark("owner"), "verification": mark("verification"), "due": "2031-02-03"}},
        {"set": {"id": "guard", "revisions": [{"label": mark("label"), "note": mark("note")}]}},
        {"put": {"zone": {"id": "zone", "name": mark("zone"), "description": mark("where"), "mapping": volume}}},
        {"put": {"hazard": {"id": "hazard", "name": mark("hazard"), "classification": "internal", "zones": ["zone", "Z-1"], "signs": ["M004"]}}},
        {"put": {"hazard": {"name": mark("dismissed"), "dismissed": mark("why")}}},
        {"put": {"situation": {"hazard": "H-1", "classification": "internal", "task": mark("task"), "harm": mark("harm")}}},
        {"put": {"measure": {"name": mark("measure"), "classification": "internal", "hazards": ["H-1"]}}},
        {"put": {"measure": {"name": mark("idea"), "status": "suggested", "hazards": ["H-1"]}}},
        {"put": {"warning": {"name": mark("warning"), "hazard": "hazard", "signal_word": "danger", "signs": ["M004"]}}},
        {"put": {"callout": {"hazard": "hazard", "zones": ["zone"], "text": mark("callout"), "signs": ["M004"]}}},
        {"put": {"callout": {"hazard": "H-1", "classification": "internal", "zones": ["Z-1"], "text": mark("aside")}}},
        {"put": {"view": {"name": mark("view"), "caption": mark("caption"), "classification": "internal"}}},
        {"put": {"definition": {"name": mark("definition"), "classification": "internal"}}},
        {"put": {"audience": {"name": mark("audience")}}},
        {"put": {"comment": {"text": mark("comment"), "hazard": "H-1"}}},
        {"put": {"failure_mode": {"name": mark("failure"), "causes": mark("cause"), "classification": "external"}}},
        {"put": {"guard_check": {"name": mark("check"), "zone": "Z-1", "measure": "M-1", "classification": "external"}}},
        {"put": {"unit": {"serial": mark("serial"), "built_to": "A", "site": mark("site"), "classification": "external"}}},
        {"put": {"event": {"name": mark("incident"), "kind": "near_miss", "at": "2026-07-02 09:40", "hazards": ["H-1"]}}},
        {"attach": {"file": format!("{MARKER}.txt"), "to": "hazard"}},
    ])
}

#[test]
fn nothing_internal_reaches_or_changes_an_external_export() {
    let desk = assessed();
    let before: Vec<_> = Format::ALL.iter().map(|&format| export(&desk, format, "external")).collect();
    desk.write(&format!("{MARKER}.txt"), MARKER);
    desk.apply(internal_edits());
    let source = desk.path("").file_name().unwrap().to_str().unwrap().to_owned();
    for (&format, before) in Format::ALL.iter().zip(before) {
        let after = export(&desk, format, "external");
        for (path, bytes) in &after {
            for private in [MARKER, "Test office", "iso-14121", &source] {
                assert!(!path.contains(private) && !holds(bytes, private), "{path} holds {private}");
            }
            // Each copy of a project has an id of its own.
            assert!(format == Format::Psi || before.get(path) == Some(bytes), "{path} has changed");
        }
        assert_eq!(after.len(), before.len());
        // The same search does find the marker where it belongs. A PNG has it only as pixels.
        let finds = export(&desk, format, "internal").values().any(|bytes| holds(bytes, MARKER));
        assert!(finds || format == Format::Png, "{format:?}");
    }
}

#[test]
fn every_format_says_which_revision_it_shows_and_that_it_is_a_draft() {
    let desk = assessed();
    desk.apply(json!({"start_revision": {}}));
    for &format in Format::ALL.iter().filter(|format| **format != Format::Psi) {
        let files = export(&desk, format, "internal");
        assert!(files.values().any(|bytes| holds(bytes, "PSI 2") && holds(bytes, "Draft")), "{format:?}");
    }
    desk.apply(json!({"put": {"audience": {"name": "Fitters", "phases": ["transport"]}}}));
    assert!(export(&desk, Format::Csv, "Fitters").values().any(|bytes| holds(bytes, "Only for: Transport")));
    desk.ok("export p.psi --to psi -o copy.psi");
    let copy = desk.json("show copy.psi --json")["current"].take();
    assert_eq!((&copy["number"], &copy["hazards"][0]["name"]["en"]), (&json!(2), &json!("Crushing")));
}

#[test]
fn a_failed_export_changes_no_file_and_the_originals_are_never_replaced() {
    let desk = assessed();
    desk.apply(json!({"put": {"view": {"name": "Second"}}}));
    desk.write("out/view-01-en.png", "the last export");
    fs::create_dir(desk.path("out/view-02-en.png")).unwrap();
    desk.refuses("export p.psi --to png -o out --width 200", "view-02-en.png cannot be written");
    assert_eq!(fs::read_to_string(desk.path("out/view-01-en.png")).unwrap(), "the last export");
    assert_eq!(fs::read_dir(desk.path("out")).unwrap().count(), 2);

    desk.write("broken.typ", "#let x = (");
    desk.refuses("export p.psi --to pdf -o report.pdf --template broken.typ", "template");
    desk.refuses("export p.psi --to step -o report.pdf --leave-out cylinder-two-halves", "only html and glb");
    assert!(!desk.path("report.pdf").exists());

    fs::copy(case(MODEL), desk.path("model.step")).unwrap();
    desk.refuses("export p.psi --to psi -o p.psi", "it is the project");
    desk.refuses("export p.psi --to step -o model.step", "a model that the project was made from");
}

#[test]
fn the_printed_template_can_be_changed_and_used() {
    let desk = assessed();
    desk.write("ours.typ", desk.ok("template pdf").out + "\nHouse rules apply.");
    desk.ok("export p.psi --to png -o logo.png --width 120");
    desk.ok("export p.psi --to pdf -o chapter.pdf --template ours.typ --logo logo.png");
    assert!(holds(&fs::read(desk.path("chapter.pdf")).unwrap(), "House rules apply."));
}
