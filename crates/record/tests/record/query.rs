use crate::*;

fn three_rows() -> Editor {
    let mut editor = complete();
    script(
        &mut editor,
        json!([
            {"put": {"zone": {"id": "tank", "name": "Tank"}}},
            {"put": {"hazard": {"id": "oil", "name": {"en": "Burn", "de": "Heißes Öl"}, "group": "thermal",
                "classification": "internal", "receivers": ["maintenance"]}}},
            {"put": {"situation": {"id": "drain", "hazard": "oil", "zone": "tank", "phases": ["maintenance"],
                "initial": graph("S1 F1 O1 A1")}}},
            {"put": {"measure": {"name": "Gloves", "kind": "user_information", "situations": ["drain"]}}},
            {"put": {"hazard": {"id": "noise", "name": "Noise", "group": "noise", "product_category": "Presses"}}}
        ]),
    );
    editor
}

#[test]
fn each_filter_and_order_picks_its_rows() {
    let editor = three_rows();
    let all = Query::default;
    let cases = [
        (all(), "feed drain noise"),
        (Query { category_wide: Some(true), ..all() }, "noise"),
        (Query { groups: vec![Group::Thermal, Group::Noise], ..all() }, "drain noise"),
        (Query { zones: vec![id("tank")], ..all() }, "drain"),
        (Query { initial: vec![Some(RiskLevel::High)], ..all() }, "feed"),
        (Query { residual: vec![None], ..all() }, "drain noise"),
        (Query { phases: vec![Phase::Maintenance], ..all() }, "drain noise"),
        (Query { receivers: vec![Receiver::Operator], ..all() }, "feed noise"),
        (Query { measure_kinds: vec![MeasureKind::Safeguard], ..all() }, "feed"),
        (Query { measure_statuses: vec![MeasureStatus::Planned], ..all() }, "drain"),
        (Query { decisions: vec![Decision::Accepted], ..all() }, "feed"),
        (Query { classification: Some(Classification::Internal), ..all() }, "drain"),
        (Query { text: "öl GLOVES tank".into(), ..all() }, "drain"),
        (Query { text: "feeding h-1".into(), ..all() }, "feed"),
        (Query { text: "feeding gloves".into(), ..all() }, ""),
        (Query { sort: Column::Name, ..all() }, "drain feed noise"),
        (Query { sort: Column::Initial, descending: true, ..all() }, "noise feed drain"),
    ];
    for (query, expected) in cases {
        let rows = query.rows(editor.current(), "en");
        let ids: Vec<_> = rows.iter().map(Row::id).collect();
        assert_eq!(ids, expected.split_whitespace().map(id).collect::<Vec<_>>(), "{query:?}");
        assert_eq!(query.ids(editor.current(), "en"), ids);
        assert!(rows.iter().all(|row| Row::of(editor.current(), row.id()).unwrap().measures == row.measures));
    }
}

#[test]
fn a_zone_takes_its_worst_risk_unless_one_is_unrated() {
    let mut editor = three_rows();
    script(&mut editor, json!({"set": {"id": "drain", "zone": "die"}}));
    let risks = zone_risks(editor.current());
    assert_eq!(risks[&id("die")], ZoneRisk { initial: Some(RiskLevel::High), residual: None });
    assert_eq!(risks.len(), 1);
}
