use crate::*;

fn mode<'a>(editor: &'a Editor, word: &str) -> &'a FailureMode {
    editor.current().failure_modes.get(id(word)).unwrap()
}

fn numbered(word: &str, element: &str, class: &str, [beta, alpha, rate, hours]: [f64; 4]) -> Value {
    json!({"put": {"failure_mode": {"id": word, "element": element, "severity": class, "effect_probability": beta,
        "mode_ratio": alpha, "failures_per_million_h": rate, "operating_time_h": hours}}})
}

#[test]
fn criticality_numbers_are_those_worked_out_by_hand_and_are_summed_within_a_class_only() {
    let mut editor = empty();
    script(
        &mut editor,
        json!([
            numbered("seizes", "Bearing", "critical", [0.5, 0.3, 12.0, 20_000.0]),
            numbered("cracks", "bearing ", "critical", [1.0, 0.05, 12.0, 20_000.0]),
            numbered("noisy", "Bearing", "minor", [1.0, 0.65, 12.0, 20_000.0]),
            numbered("welds", "Relay", "critical", [0.1, 0.2, 7.2, 1000.0]),
            {"put": {"failure_mode": {"element": "Relay", "severity": "critical"}}}
        ]),
    );
    // 12 per million hours for 20,000 hours are 0.24 failures, and 7.2 for 1,000 hours are 0.0072.
    for (word, expected) in [("seizes", 0.036), ("cracks", 0.012), ("noisy", 0.156), ("welds", 0.000_144)] {
        assert!((mode(&editor, word).criticality_number().unwrap() - expected).abs() < 1e-12, "{word}");
    }
    let elements = editor.current().element_criticalities();
    let sums: Vec<_> = elements.iter().map(|one| (one.class, (one.number * 1e6).round(), one.unnumbered)).collect();
    use SeverityClass::*;
    assert_eq!(sums, [(Critical, 48_000.0, 0), (Critical, 144.0, 1), (Minor, 156_000.0, 0)]);
    let matrix = editor.current().criticality_matrix();
    assert_eq!(matrix.cells[&(Critical, Likelihood::Probable)], [mode(&editor, "welds")]);
    assert_eq!((matrix.cells.len(), matrix.unplaced.len()), (4, 1));
}

#[test]
fn the_level_follows_the_modes_share_unless_it_is_given() {
    use Likelihood::*;
    let level = |share, likelihood| {
        FailureMode { mode_ratio: Some(share), likelihood, ..Default::default() }.likelihood_level()
    };
    let levels = [0.21, 0.2, 0.11, 0.1, 0.01, 0.0011, 0.001].map(|share| level(share, None).unwrap());
    assert_eq!(levels, [Frequent, Probable, Probable, Occasional, Remote, Remote, Unlikely]);
    assert_eq!(level(0.9, Some(Remote)), Some(Remote));
}

#[test]
fn scores_are_held_to_the_users_scale() {
    let mut editor = empty();
    let scores = json!({"severity": 4, "occurrence": 5, "detection": 3});
    script(&mut editor, json!([{"put": {"failure_mode": {"id": "short", "scores": scores}}}]));
    let judged = |editor: &Editor| {
        let (mode, scale) = (mode(editor, "short"), &editor.current().product.scale);
        (mode.scores.priority(), mode.criticality(scale), mode.is_severe(scale))
    };
    assert_eq!(judged(&editor), (Some(60), Some(RiskLevel::Low), false));
    let scale = |top| json!({"set_product": {"scale": {"severity": {"top": top}, "occurrence": {"top": top}, "detection": {"top": top}}}});
    assert!(refused(&mut editor, scale(4)).contains("occurrence score of 5"));
    script(&mut editor, scale(5));
    assert_eq!(judged(&editor), (Some(60), Some(RiskLevel::High), true));
    assert!(refused(&mut editor, json!({"set": {"id": "short", "scores": {"detection": 0}}})).contains("from 1 to 5"));
    assert!(refused(&mut editor, json!({"set": {"id": "short", "mode_ratio": 30}})).contains("between 0 and 1"));
}

#[test]
fn a_severe_effect_needs_a_hazard_and_a_hidden_failure_a_way_to_detect_it() {
    let mut editor = complete();
    let effects =
        |hazards: Value| json!([{"text": "Stays closed", "hidden": true}, {"level": "end", "hazards": hazards}]);
    script(
        &mut editor,
        json!({"put": {"failure_mode": {"id": "weld", "severity": "critical", "detection": "Not detectable.", "effects": effects(json!([]))}}}),
    );
    assert_eq!(findings(&editor), ["severe_effect_without_hazard/F-1", "hidden_failure_undetected/F-1"]);
    script(
        &mut editor,
        json!({"set": {"id": "F-1", "detection": "Feedback loop", "effects": effects(json!(["H-1"]))}}),
    );
    assert_eq!(findings(&editor), [""; 0]);
    script(&mut editor, json!({"remove": "crush"}));
    assert_eq!(mode(&editor, "weld").effects.len(), 2);
    assert!(findings(&editor).contains(&"severe_effect_without_hazard/F-1".into()));
}

#[test]
fn an_end_effect_becomes_a_stochastic_hazard_in_the_zone_of_the_failing_part() {
    let mut editor = complete();
    let effects = json!([{"level": "end", "text": "Ram drops"}]);
    script(&mut editor, json!({"put": {"failure_mode": {"id": "leak", "parts": [face(3)], "effects": effects}}}));
    let mut leak = mode(&editor, "leak").clone();
    let (hazard, mut edits) = leak.give_rise_to_hazard(0).unwrap();
    edits.push(Edit::put(leak.clone()));
    editor.apply(edits, &engineer(), noon()).unwrap();
    let revision = editor.current();
    let made = revision.hazards.get(hazard).unwrap();
    assert_eq!((made.name.show("en"), made.nature), ("Ram drops", Nature::Stochastic));
    assert_eq!(revision.zones_of(hazard)[0].extent(), Some(&spatial::Extent::Topology(leak.parts)));
    assert_eq!(revision.failure_modes_of(hazard).count(), 1);
}

#[test]
fn another_model_takes_a_modes_parts_away_and_says_so() {
    let mut editor = complete();
    let shape = shape(&mut editor, "second model");
    script(
        &mut editor,
        json!([{"put": {"failure_mode": {"id": "leak", "parts": [face(3)]}}},
        {"start_revision": {"product_revision": {"label": "B", "shape": shape}}}]),
    );
    assert!(mode(&editor, "leak").parts.is_empty());
    assert!(findings(&editor).contains(&"failure_mode_awaits_review/F-1".into()));
}
