use hazmark_exchange::plcs::{self, Imported};
use hazmark_figure::{File, Publication, Signs};
use hazmark_record::spatial::{Member, Target};
use hazmark_record::*;
use jiff::Timestamp;
use jiff::civil::date;

use crate::machine::{Machine, awkward, case, contains};
use crate::readers::Written;

/// Every mapped field is set, and no other.
fn items(path: &str) -> Vec<Item> {
    let analysis = Analysis {
        identifier: "SA-01".into(),
        organisation: "Müller & Söhne".into(),
        version: "2".into(),
        description: awkward().into(),
        conducted_by: "Design office".into(),
        conducted_on: Some(date(2026, 4, 3)),
        covers: "Drive".into(),
        valid_from: Some(date(2026, 5, 1)),
        valid_until: Some(date(2031, 4, 30)),
        ..Analysis::new("Fire safety")
    };
    let open_ended =
        Analysis { valid_until: Some(date(2030, 1, 2)), organisation: "Lab".into(), ..Analysis::new("Noise") };
    let hazard = Hazard {
        group: Some(Group::Thermal),
        origin: " Hot\tbearing\n".into(),
        consequences: "Burn".into(),
        nature: Nature::Stochastic,
        organisation: "Müller & Söhne".into(),
        category: "Critical".into(),
        severity: "Fire".into(),
        source: "Surface temperature".into(),
        defined_for: "Greasing".into(),
        quantity: Some(Quantity { value: -1.5e-7, unit: "°C".into() }),
        support_concept: "On condition".into(),
        support_solution: "Service contract".into(),
        analysis: Some(analysis.id),
        columns: [("Hazard ID".into(), "HZ-7".into())].into(),
        ..Hazard::new(awkward())
    };
    let hidden = Hazard {
        classification: Classification::Internal,
        dismissed: Some("No oil".into()),
        ..Hazard::new("SECRET leak")
    };
    let range = |state, from, to| StateRange { state, property: "Temperature".into(), unit: "°C".into(), from, to };
    let mode = FailureMode {
        identifier: "1.2".into(),
        description: "The cage breaks".into(),
        analysis: Some(analysis.id),
        element: "Bearing".into(),
        function: "Carries the roller".into(),
        parts: vec![Member { path: path.into(), target: Target::Part }],
        class: "Wear-out".into(),
        causes: "No grease\nDirt".into(),
        context: "Full load".into(),
        detection: "Sensor".into(),
        provisions: "Second bearing".into(),
        notes: "Seen twice".into(),
        predictability: Some(Predictability::Unpredictable),
        pf_interval_h: Some(200.0),
        weibull_beta: Some(2.5),
        effects: vec![
            Effect {
                level: EffectLevel::End,
                text: "Fire".into(),
                hazards: vec![hazard.id],
                secondary: true,
                ..Effect::default()
            },
            Effect { text: "Heat".into(), hidden: true, affects: "Drive".into(), ..Effect::default() },
        ],
        severity: Some(SeverityClass::Critical),
        likelihood: Some(Likelihood::Occasional),
        effect_probability: Some(0.1),
        mode_ratio: Some(0.35),
        failures_per_million_h: Some(12.5),
        operating_time_h: Some(4000.0),
        scores: Scores { severity: Some(9), occurrence: Some(2), detection: Some(4) },
        states: vec![
            range(Health::Acceptable, None, Some(70.0)),
            range(Health::Degraded, Some(70.0), Some(90.0)),
            range(Health::Fault, Some(90.0), None),
            range(Health::Fault, None, None),
        ],
        ..FailureMode::new("SECRET seizure")
    };
    let bare = FailureMode {
        breakdown: Breakdown::Functional,
        severity: Some(SeverityClass::Minor),
        ..FailureMode::new("Stops")
    };
    vec![analysis.into(), open_ended.into(), hazard.into(), hidden.into(), mode.into(), bare.into()]
}

fn machine() -> (Machine, Vec<Item>) {
    let mut machine = Machine::new(&case("units-nested.step"));
    let items = items(&machine.model().occurrences[0].path);
    machine.apply(items.iter().cloned().map(Edit::Put).collect());
    (machine, items)
}

fn export(machine: &Machine, classification: Classification, language: &str) -> Vec<File> {
    let editor = &machine.editor;
    let published =
        Published::preview(editor.project(), editor.files(), editor.current(), &Audience::everyone(classification));
    plcs::export(&Publication::new(published, None, &Signs::default(), language).unwrap(), date(2026, 4, 3))
}

fn into_empty(bytes: impl AsRef<[u8]>) -> Result<Imported, String> {
    plcs::import(bytes.as_ref(), &Project::new(Product::new("Other")), None, &|_| true)
        .map_err(|error| error.to_string())
}

#[test]
fn out_and_in_again_is_the_identity() {
    let (machine, items) = machine();
    let read = into_empty(&export(&machine, Classification::Internal, "en")[0].bytes).unwrap();
    assert_eq!((read.items, read.notes), (items, Vec::new()));
}

#[test]
fn no_export_changes_its_own_project_or_gives_away_what_is_internal() {
    let (machine, _) = machine();
    for (classification, language) in [(Classification::Internal, "de"), (Classification::External, "en")] {
        let bytes = &export(&machine, classification, language)[0].bytes;
        assert_eq!(contains(bytes, "SECRET"), classification == Classification::Internal);
        for item in plcs::import(bytes, machine.editor.project(), None, &|_| true).unwrap().items {
            assert_eq!(machine.editor.current().item(item.head().id).unwrap().to_item(), item);
        }
    }
}

#[test]
fn steputils_reads_every_entity_and_text() {
    let files = export(&machine().0, Classification::Internal, "en");
    let report = Written::new(&files).in_steputils();
    let written = String::from_utf8_lossy(&files[0].bytes).lines().filter(|line| line.starts_with('#')).count();
    assert_eq!((&report["entities"], &report["dangling"]), (&written.into(), &0.into()));
    assert!(
        ["Müller & Söhne", "No grease\nDirt"]
            .iter()
            .all(|text| report["strings"].as_array().unwrap().contains(&(*text).into()))
    );
}

/// As the template's instantiation path has it, without anything of Hazmark's own.
const FOREIGN: &str = "ISO-10303-21; HEADER; FILE_SCHEMA(('AP239_PRODUCT_LIFE_CYCLE_SUPPORT_ARM_LF')); ENDSEC; DATA;
#1=EXTERNAL_CLASS_LIBRARY('urn:plcs:rdl:uk_defence',$);
#2=ACTIVITY_METHOD('/IGNORE','/IGNORE','/IGNORE','/IGNORE');
#3=ACTIVITY_ACTUAL('/IGNORE', '/IGNORE', /* , */ '/IGNORE', #2);
#4=IDENTIFICATION_ASSIGNMENT('H001','/IGNORE',$,(#3));
#5=EXTERNAL_CLASS('/NULL','Identification_code',$,#1); #6=CLASSIFICATION_ASSIGNMENT(#5,(#4),$);
#7=EXTERNAL_CLASS('/NULL','Marginal',$,#1); #8=CLASSIFICATION_ASSIGNMENT(#7,(#3),$);
#9=EXTERNAL_CLASS('/NULL','Acoustic',$,#1); #10=CLASSIFICATION_ASSIGNMENT(#9,(#3),$);
#11=TASK_METHOD('Run-up',$,$,'',()); #12=APPLIED_ACTIVITY_ASSIGNMENT(#3,(#11),'/IGNORE');
#13=EXTERNAL_CLASS('/NULL','Hazard_defined_for',$,#1); #14=CLASSIFICATION_ASSIGNMENT(#13,(#12),$);
#15=ACTIVITY_ACTUAL('7','Repair',$,#2); #16=CONTRACT('1','',$);
ENDSEC; END-ISO-10303-21;";

#[test]
fn another_programs_file_is_read_and_what_is_left_out_is_named() {
    let mut editor = Editor::new(Project::new(Product::new("Other")), Files::default());
    let read = |editor: &Editor| plcs::import(FOREIGN.as_bytes(), editor.project(), None, &|_| true).unwrap();
    let first = read(&editor);
    assert_eq!(
        first.notes,
        ["#15: this activity is not marked as a hazard, and is left out", "not mapped, and left out: CONTRACT (1)"]
    );
    editor
        .apply(
            first.items.into_iter().map(Edit::Put).collect(),
            &Author::engineer("Test office"),
            Timestamp::UNIX_EPOCH,
        )
        .unwrap();
    let hazard = editor.current().hazards.iter().next().unwrap();
    assert_eq!(
        [&hazard.columns["Hazard ID"], &hazard.severity, &hazard.category, &hazard.defined_for],
        ["H001", "Marginal", "Acoustic", "Run-up"]
    );
    assert_eq!(read(&editor).items, [hazard.to_item()]);
}

#[test]
fn a_bad_file_is_refused_with_its_cause() {
    let refusal = |text: &str| into_empty(text).unwrap_err();
    assert!(
        refusal(&std::fs::read_to_string(case("units-nested.step")).unwrap()).contains("only the ARM schema of AP239")
    );
    assert!(refusal(&FOREIGN[..400]).starts_with("it is no PLCS file"));
    assert_eq!(refusal(&FOREIGN.replace("(#11)", "(#99)")), "#12 refers to #99, which is not in the file");
    assert_eq!(refusal(&FOREIGN.replace("#16=", "#15=")), "#15 is defined twice");
    assert_eq!(
        refusal(&FOREIGN.replace("ACTIVITY_ACTUAL", "ACTIVITY")),
        "it holds no safety analysis, hazard or failure mode"
    );
}
