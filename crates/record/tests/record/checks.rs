use crate::*;

#[test]
fn each_gap_gives_its_finding_and_no_other() {
    assert!(findings(&complete()).is_empty());
    let set = |item: &str, field: &str, value: Value| json!({"set": {"id": item, field: value}});
    let mil = json!({"method": "mil-std-882e", "factors": {"severity": "4", "probability": "E"}});
    let cases = [
        (json!({"remove": "die"}), "no_zone/H-1"),
        (json!({"put": {"hazard": {}}}), "no_zone/H-2 no_rating/H-2 no_measure/H-2 no_group/H-2"),
        (set("feed", "initial", json!({"factors": {"A": null}})), "no_rating/S-1"),
        (set("curtain", "status", json!("suggested")), "no_measure/S-1 unexplained_fall/S-1"),
        (set("curtain", "kind", json!("user_information")), "sign_alone/S-1"),
        (set("feed", "decision", json!("reduce_further")), "not_accepted/S-1"),
        (set("feed", "residual", Value::Null), "no_residual_rating/S-1"),
        (set("feed", "residual", mil), "mixed_methods/S-1 not_accepted/S-1"),
        (json!({"remove": "hands"}), "no_warning/S-1"),
        (set("hands", "classification", json!("internal")), "no_warning/S-1"),
        (set("crush", "classification", json!("internal")), "no_warning/S-1"),
        (set("hands", "avoidance", json!(" ")), "warning_incomplete/W-1"),
        (json!({"set": {"id": "curtain", "status": "planned", "due": "2025-06-15"}}), "not_verified/M-1"),
        (json!({"set": {"id": "curtain", "status": "planned", "due": "2025-06-14"}}), "overdue/M-1 not_verified/M-1"),
        (set("curtain", "required_pl", json!({"method": PLR_METHOD})), "no_performance_level/M-1"),
        (set("feed", "phases", Value::Null), "no_phase/S-1 phase_not_considered/operation"),
        (json!({"set_product": {"excluded_groups": {"noise": ""}}}), "group_not_considered/noise"),
        (set("overview", "caption", json!({"de": "Übersicht"})), "missing_translation/V-1/en"),
        (json!({"put": {"analysis": {"valid_until": "2025-06-15"}}}), ""),
        (json!({"put": {"analysis": {"valid_until": "2025-06-14"}}}), "analysis_expired/A-1"),
        (set("die", "mapping", json!({"review": {"verdict": "changed"}})), "zone_awaits_review/Z-1"),
        (set("die", "mapping", json!({"review": {"decision": "retire"}})), "no_zone/H-1"),
        (set("curtain", "recheck", json!(["The guard is gone."])), "link_awaits_review/M-1"),
        (json!({"put": {"guard_check": {"zone": "die"}}}), "guard_check_stale/GC-1"),
        (json!({"put": {"new_part": {}}}), "new_part_not_assessed/P-1"),
        (json!({"put": {"sticker": {"sign": "W001"}}}), "sign_not_placed/L-1"),
        (json!({"put": {"approval": {"approved": false}}}), "rejected/R-1"),
        (json!({"put": {"hazard": {"product_category": "Presses"}}}), "category_hazard_open/H-2"),
        (json!({"put": {"hazard": {"dismissed": ""}}}), "dismissed_without_reason/H-2"),
        (json!({"put": {"failure_mode": {"scores": {"severity": 8}}}}), "severe_effect_without_hazard/F-1"),
        (json!({"put": {"failure_mode": {"severity": "marginal", "scores": {"severity": 7}}}}), ""),
        (json!({"put": {"failure_mode": {"effects": [{"hidden": true}]}}}), "hidden_failure_undetected/F-1"),
        (json!({"put": {"failure_mode": {"recheck": ["Gone."]}}}), "failure_mode_awaits_review/F-1"),
        (json!({"put": {"event": {"hazards": ["crush"]}}}), "hazard_reopened/H-1/E-1"),
        (json!({"put": {"event": {"kind": "near_miss"}}}), "hazard_proposed/E-1"),
        (json!({"put": {"event": {"kind": "maintenance"}}}), ""),
    ];
    // A verdict needs a run, and has its own test.
    for rule in Rule::ALL.iter().filter(|rule| !matches!(rule, Rule::GuardCheckFails | Rule::GuardCheckUndecided)) {
        assert!(cases.iter().any(|case| case.1.contains(rule.key())), "no case for {rule:?}");
    }
    for (edit, expected) in cases {
        let mut editor = complete();
        script(&mut editor, edit.clone());
        assert_eq!(findings(&editor).join(" "), expected, "{edit}");
    }
}

#[test]
fn a_measure_for_one_situation_does_not_cover_another() {
    let mut editor = complete();
    script(
        &mut editor,
        json!([{"set": {"id": "curtain", "hazards": null, "situations": ["feed"]}},
            {"put": {"situation": {"hazard": "crush", "phases": ["setting"]}}}]),
    );
    assert_eq!(findings(&editor), ["no_rating/S-2", "no_measure/S-2"]);
}

#[test]
fn a_finding_is_worded_in_english_and_german() {
    let mut editor = complete();
    script(&mut editor, json!([{"remove": "hands"}, {"set": {"id": "crush", "name": {"de": "Quetschen"}}}]));
    let finding = &check(editor.current(), day_of(noon()))[0];
    assert_eq!(finding.item, Some(id("feed")));
    assert!(finding.message(editor.current(), "en").ends_with("reaches users: S-1 Crushing"));
    assert!(finding.message(editor.current(), "de").ends_with("erreicht: S-1 Quetschen"));
}
