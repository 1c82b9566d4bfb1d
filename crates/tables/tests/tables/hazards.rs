use hazmark_record::spatial::Extent;
use hazmark_record::{Edit, Group, Hazard, MeasureKind, MeasureStatus, Phase};
use hazmark_tables::{Choice, Topic};
use jiff::civil::date;

use crate::{Desk, warns};

const LIST: &str = "\
Nr.;Gefährdung;Art;Bauteil;Lebensphase;Vor Maßnahmen;;;;Technische Schutzmaßnahmen;Termin;Nach Maßnahmen;;;;Kostenstelle
;;;;;S;F;O;A;;;S;F;O;A;
1.1;Einziehen;Mechanische Gefährdung;gear-motor;Betrieb, Reinigung;S2;F2;O2;A2;\"- Haube\n- Not-Halt\";3. April 2026;S2;F1;O1;A1;4711
1.2;;;Welle;Einrichten;S2;F1;O2;A1;Haube;03.04.26;;;;;
";

#[test]
fn a_german_list_gives_hazards_situations_zones_and_measures_in_one_step() {
    let mut desk = Desk::new();
    let before = desk.record().clone();
    let plan = desk.import(LIST, Topic::Hazards);
    warns(&plan, "Row 4, column D: The model has no part \"Welle\"");
    warns(&plan, "Row 4, column B: The cell is blank, and was taken to repeat the one above");
    let record = desk.record();
    let hazards: Vec<_> = record.hazards.iter().map(|one| (one.name.get("de"), one.group)).collect();
    assert_eq!(hazards, [(Some("Einziehen"), Some(Group::Mechanical))]);
    let situations: Vec<_> = record.situations.iter().collect();
    assert_eq!(situations[0].phases, [Phase::Operation, Phase::Maintenance]);
    let levels = |rating: &Option<hazmark_record::Rating>| {
        rating.iter().flat_map(|one| one.factors.values().cloned()).collect::<String>()
    };
    assert_eq!(
        [&situations[0].initial, &situations[0].residual, &situations[1].residual].map(levels),
        ["A2F2O2S2", "A1F1O1S2", ""]
    );
    assert_eq!(situations[0].columns["Kostenstelle"], "4711");
    let extent = |at: usize| record.zones.get(situations[at].zone.unwrap()).unwrap().extent();
    assert!(
        matches!(extent(0), Some(Extent::Topology(parts)) if parts[0].path == "Drive/Gear motor")
            && extent(1).is_none()
    );
    let measures: Vec<_> =
        record.measures.iter().map(|one| (one.name.show("de"), one.kind, one.due, one.situations.len())).collect();
    let due = Some(date(2026, 4, 3));
    assert_eq!(measures, [("Haube", MeasureKind::Safeguard, due, 2), ("Not-Halt", MeasureKind::Safeguard, due, 1)]);
    desk.editor.undo();
    assert_eq!(*desk.record(), before);
}

#[test]
fn a_second_import_adds_nothing_and_spares_later_work() {
    let mut desk = Desk::new();
    desk.import(LIST, Topic::Hazards);
    assert_eq!(desk.plan(LIST, Topic::Hazards).edits, []);
    let hazard = desk.record().hazards.iter().next().unwrap().clone();
    desk.apply(vec![Edit::put(Hazard { group: Some(Group::Thermal), ..hazard.clone() })]);
    let again = desk.plan(LIST, Topic::Hazards);
    warns(&again, "differs from H-1, which is left as it is");
    assert_eq!(again.edits, []);
    desk.options.update = true;
    assert_eq!(desk.plan(LIST, Topic::Hazards).edits, [Edit::put(hazard)]);
}

#[test]
fn bare_numbers_are_no_rating_until_the_method_is_named() {
    let (mut desk, list) = (Desk::new(), "Hazard,Severity,Probability\nBurst,1,C\n");
    let plan = desk.plan(list, Topic::Hazards);
    warns(&plan, "Row 2, column B: The scale of this column is not known");
    assert!(!serde_json::to_string(&plan.edits).unwrap().contains("initial"));
    desk.options.method = Some("hrn".into());
    desk.asks(list, Topic::Hazards, "Row 2, column B: \"1\" is no level", Some(Choice::Method));
    desk.options.method = Some("mil-std-882e".into());
    desk.import(list, Topic::Hazards);
    desk.options.method = None;
    desk.import("Hazard,Severity,Likelihood\nFall,Marginal,Frequent\n", Topic::Hazards);
    // Table III of MIL-STD-882E.
    let risks: Vec<_> =
        desk.record().situations.iter().map(|one| &*desk.record().risk(&one.initial).unwrap().outcome.key).collect();
    assert_eq!(risks, ["high", "serious"]);
}

#[test]
fn a_list_of_measures_finds_hazards_by_the_numbers_that_they_came_with() {
    let mut desk = Desk::new();
    desk.import("Hazard ID,Hazard\nH-2,Cut\nH-1,Burn\n", Topic::Hazards);
    let plan = desk
        .import("Control ID,Related hazard,Control,Status\nC1,H-1,Shield,done\nC2,H-9,Gloves,soon\n", Topic::Hazards);
    warns(&plan, "Row 3, column B: The project has no hazard \"H-9\"");
    warns(&plan, "Row 3, column D: \"soon\" is none of");
    let (record, measures) = (desk.record(), Vec::from_iter(desk.record().measures.iter()));
    assert_eq!(record.hazards.get(measures[0].hazards[0]).unwrap().name.show("en"), "Burn");
    assert_eq!((measures[0].status, &*measures[1].columns["Status"]), (MeasureStatus::Implemented, "soon"));
}

#[test]
fn a_revision_in_review_takes_no_list() {
    let mut desk = Desk::new();
    desk.apply(vec![Edit::Submit]);
    desk.asks(LIST, Topic::Hazards, "PSI revision 1 is in review", None);
}
