use crate::*;

/// A bearing that is degraded above 80 °C, on a released revision.
fn watched() -> Editor {
    let mut editor = complete();
    script(
        &mut editor,
        json!([
            {"put": {"failure_mode": {"id": "seizes", "name": "Seizes", "element": "Bearing", "pf_interval_h": 240,
                "effects": [{"level": "end", "hazards": ["crush"]}]}}},
            "submit", "release",
            {"put": {"unit": {"id": "one", "serial": "P-1", "built_to": "A"}}},
            {"put": {"condition": {"id": "hot", "name": "Bearing hot", "failure_mode": "seizes",
                "test": {"threshold": {"property": "Temperature", "is": "above", "value": 80, "unit": "°C"}},
                "met": {"state": "degraded", "activity": "Replace the bearing", "due_in_days": 7,
                    "resources": [{"kind": "material", "name": "Bearing 6205", "amount": "1"}]}}}}
        ]),
    );
    editor
}

fn july(day: i64) -> When {
    When("2025-06-30T00:00:00Z".parse::<Timestamp>().unwrap() + jiff::SignedDuration::from_hours(24 * day))
}

fn reading(day: i64, value: f64) -> Reading<'static> {
    Reading { serial: "P-1", property: "Temperature", at: july(day).0, value, unit: "°C", accuracy: None }
}

fn take(editor: &mut Editor, readings: impl IntoIterator<Item = Reading<'static>>) -> Intake {
    let intake = editor.project().take_readings(editor.files(), "log.csv", readings).unwrap();
    editor.add_files(intake.files.clone());
    editor.apply(intake.edits.clone(), &engineer(), noon()).unwrap();
    intake
}

fn days(editor: &mut Editor, values: &[(i64, f64)]) -> Intake {
    take(editor, values.iter().map(|(day, value)| reading(*day, *value)))
}

fn health(editor: &Editor) -> Option<Health> {
    editor.project().field().units.get(id("one")).unwrap().health()
}

fn events(editor: &Editor, kind: EventKind) -> Vec<(When, EventStatus, u32)> {
    let events = editor.project().field().events.iter().filter(|event| event.kind == kind);
    events.map(|event| (event.at.unwrap(), event.status, event.repeats)).collect()
}

#[test]
fn a_crossed_threshold_sets_the_state_raises_an_event_plans_work_and_reopens_the_hazard_in_one_step() {
    let mut editor = watched();
    let before = editor.project().clone();
    days(&mut editor, &[(4, 85.0), (1, 60.0), (3, 80.5), (2, 80.0)]);
    let field = editor.project().field();
    assert_eq!((health(&editor), findings(&editor)), (Some(Health::Degraded), vec!["hazard_reopened/H-1/E-1".into()]));
    assert_eq!(events(&editor, EventKind::Condition), [(july(3), EventStatus::Happened, 0)]);
    assert_eq!(events(&editor, EventKind::Failure), [(july(13), EventStatus::Predicted, 0)]);
    assert_eq!(field.events.iter().next().unwrap().values["Temperature"].value, 80.5);
    let activity = field.activities.iter().next().unwrap();
    assert_eq!((json!(activity.due), activity.resources[0].name.as_str()), (json!("2025-07-10"), "Bearing 6205"));
    assert_eq!(editor.current(), before.current());
    assert!(editor.undo() && *editor.project() == before);
}

#[test]
fn the_same_readings_again_add_nothing_whatever_their_spelling_and_unit() {
    let mut editor = watched();
    days(&mut editor, &[(1, 60.0), (2, 90.0), (2, 90.0)]);
    let again =
        [Reading { serial: " p-1", property: "TEMPERATURE", unit: "°F", ..reading(1, 140.0) }, reading(2, 90.0)];
    let intake = take(&mut editor, again);
    assert_eq!((intake.edits.len(), intake.added, intake.repeated), (0, 0, 2));
    let intake = days(&mut editor, &[(2, 90.0), (3, 91.0)]);
    assert_eq!((intake.added, intake.repeated, intake.events), (1, 1, 0));
}

#[test]
fn a_hovering_value_raises_one_event_until_that_is_dealt_with() {
    let mut editor = watched();
    take(&mut editor, (1..=100).map(|day| reading(day, if day % 2 == 1 { 81.0 } else { 79.0 })));
    days(&mut editor, &[(101, 81.0)]);
    assert_eq!(events(&editor, EventKind::Condition), [(july(1), EventStatus::Happened, 50)]);
    script(
        &mut editor,
        json!([{"set": {"id": "E-1", "review": {"outcome": "Greased"}}}, {"set": {"id": "AC-1", "status": "done"}}]),
    );
    script(&mut editor, json!("evaluate"));
    assert_eq!(days(&mut editor, &[(102, 82.0), (103, 70.0)]).events, 0);
    assert_eq!(health(&editor), Some(Health::Acceptable));
    days(&mut editor, &[(104, 88.0)]);
    assert_eq!(events(&editor, EventKind::Condition)[1..], [(july(104), EventStatus::Happened, 0)]);
}

#[test]
fn late_readings_raise_their_event_but_the_latest_reading_sets_the_state() {
    let mut editor = watched();
    days(&mut editor, &[(9, 60.0)]);
    days(&mut editor, &[(2, 95.0)]);
    assert_eq!((health(&editor), events(&editor, EventKind::Condition)[0].0), (Some(Health::Acceptable), july(2)));
    script(&mut editor, json!({"remove": "RD-1"}));
    assert_eq!(health(&editor), Some(Health::Degraded));
}

#[test]
fn replacing_a_component_cancels_its_predicted_failure_and_the_new_one_starts_afresh() {
    let mut editor = watched();
    days(&mut editor, &[(1, 90.0)]);
    script(
        &mut editor,
        json!({"replace_component": {"unit": "P-1", "component": "bearing", "at": "2025-07-03", "serial": "B-2"}}),
    );
    assert_eq!(
        (events(&editor, EventKind::Failure), health(&editor)),
        (vec![(july(11), EventStatus::Cancelled, 0)], None)
    );
    days(&mut editor, &[(5, 92.0)]);
    let field = editor.project().field();
    let predicted = field.events.iter().find(|event| event.status == EventStatus::Predicted).unwrap();
    assert_eq!(
        (predicted.at, field.components.get(predicted.component.unwrap()).unwrap().serial.as_str()),
        (Some(july(15)), "B-2")
    );
    assert_eq!(field.components.len(), 2);
}

#[test]
fn a_group_is_judged_on_the_latest_value_of_each_property() {
    let mut editor = watched();
    let above = |property, value| json!({"threshold": {"property": property, "value": value}});
    let test = json!({"all": [above("Temperature", 50), {"any": [above("Vibration", 7), above("Load", 900)]}]});
    script(
        &mut editor,
        json!([{"put": {"condition": {"id": "hot", "test": test, "met": {"state": "fault"}, "not_met": {"event": "Calm"}}}},
        {"set": {"id": "P-1", "properties": {"load": {"value": 500}}}}]),
    );
    let shaking = |day, value| Reading { property: "Vibration", unit: "mm/s", ..reading(day, value) };
    days(&mut editor, &[(1, 60.0)]);
    assert_eq!(health(&editor), None);
    // On day 3 both change at once, and at no time are both high.
    take(&mut editor, [shaking(2, 3.0), shaking(3, 9.0), reading(3, 40.0), reading(4, 55.0), shaking(5, 2.0)]);
    let times: Vec<_> = events(&editor, EventKind::Condition).iter().map(|event| event.0).collect();
    assert_eq!((times, health(&editor)), (vec![july(4), july(5)], Some(Health::Acceptable)));
}

#[test]
fn a_condition_that_must_hold_fires_when_it_does_not_and_a_changed_one_is_not_trusted() {
    let mut editor = watched();
    script(&mut editor, json!({"set": {"id": "hot", "met": null, "not_met": {"state": "fault"}}}));
    days(&mut editor, &[(1, 90.0), (1, 20.0)]);
    assert_eq!((health(&editor), findings(&editor).len()), (Some(Health::Fault), 1));
    script(&mut editor, json!({"set": {"id": "hot", "test": {"threshold": {"value": 50, "unit": "°F"}}}}));
    assert_eq!(health(&editor), None);
    script(&mut editor, json!("evaluate"));
    assert_eq!(health(&editor), Some(Health::Acceptable));
}

#[test]
fn a_reading_that_cannot_be_compared_is_refused_by_its_place() {
    let editor = watched();
    for (bad, cause) in [
        (Reading { unit: "bar", ..reading(2, 1.0) }, "bar cannot be converted"),
        (reading(2, f64::NAN), "not a finite number"),
        (Reading { serial: " ", ..reading(2, 1.0) }, "no serial number"),
    ] {
        let error = editor.project().take_readings(editor.files(), "log.csv", [reading(1, 60.0), bad]).unwrap_err();
        assert!(error.index == Some(1) && error.cause.contains(cause), "{error}");
    }
    let megapascals = Conversion::between("MPa", "bar").map(|conversion| conversion.value(0.6));
    assert_eq!((megapascals, Conversion::between("mPa", "MPa")), (Some(6.0), None));
}

#[test]
fn readings_stay_out_of_the_record_and_survive_saving_and_a_crash() {
    let (mut editor, folder) = (watched(), tempfile::tempdir().unwrap());
    editor.start_journal(&folder.path().join("journals/one")).unwrap();
    let many =
        (0..20_000).map(|day| Reading { serial: "P-2", accuracy: Some(0.5), ..reading(day, 60.0 + (day % 7) as f64) });
    assert_eq!(take(&mut editor, many).new_units, ["P-2"]);
    editor.save(&folder.path().join("press")).unwrap();
    assert!(folder.path().join("press/project.ron").metadata().unwrap().len() < 20_000);
    days(&mut editor, &[(1, 90.0)]);
    script(&mut editor, json!({"replace_component": {"unit": "P-1", "component": "Bearing", "at": "2025-07-03"}}));
    let last = editor.project().clone();
    drop(editor);
    assert_eq!(Orphan::list(&folder.path().join("journals"))[0].recover().unwrap().editor.project(), &last);
    let opened = Editor::open(&folder.path().join("press")).unwrap();
    let field = opened.project().field();
    let series = &field.series_of(opened.files(), field.unit_by_serial("P-2").unwrap().id).unwrap()[0];
    let sample = series.samples[19_998];
    assert_eq!(
        (series.samples.len(), sample.at(), sample.value, sample.accuracy()),
        (20_000, july(19_998), 66.0, Some(0.5))
    );
}

#[test]
fn further_readings_leave_alone_what_the_engineer_made_of_an_event() {
    let mut editor = watched();
    days(&mut editor, &[(1, 90.0)]);
    let event = json!({"id": "E-1", "kind": "near_miss", "review": {"outcome": "Greased"}});
    script(&mut editor, json!([{"set": event}, {"set": {"id": "AC-1", "status": "done"}}]));
    let before = editor.project().field().clone();
    days(&mut editor, &[(2, 91.0)]);
    let after = editor.project().field();
    assert_eq!((&after.events, &after.activities), (&before.events, &before.activities));
}
