use super::*;

fn field(user: &User) -> &Field {
    user.0.state().editor.project().field()
}

fn import(user: &mut User, values: impl Iterator<Item = f64>) {
    let readings = values.zip(0..).map(|(value, minute)| {
        let at = jiff::Timestamp::from_second(1_750_000_000 + 60 * minute).unwrap();
        Reading { serial: "P-1", property: "Heat", at, value, unit: "°C", accuracy: None }
    });
    let Window { editor, author, .. } = user.window();
    let intake = editor.project().take_readings(editor.files(), "log.csv", readings).unwrap();
    editor.add_files(intake.files);
    editor.apply(intake.edits, author, jiff::Timestamp::now()).unwrap();
    user.settle();
}

#[test]
fn a_unit_and_its_incident_are_entered_while_the_revision_is_frozen() {
    let hazard = Edit::put(Hazard::new("Crushing"));
    let mut user = User::new(Shown::Field, vec![hazard, Edit::put(Unit::new("P-1")), Edit::Submit]);
    user.click("New unit");
    user.enter("P-10");
    user.click("Events");
    user.click("New incident");
    user.enter("Hand caught");
    user.click("Link hazard");
    user.click("H-1 Crushing");
    let (unit, event) = (field(&user).unit_by_serial("P-10").unwrap(), field(&user).events.iter().next().unwrap());
    assert_eq!((event.unit, event.name.show("en")), (Some(unit.id), "Hand caught"));
    assert!(user.reads("Reopened by the field"));
    user.click("Record the review…");
    user.enter("The guard was off");
    assert!(!user.reads("Reopened by the field") && user.reads("The guard was off"));
}

#[test]
fn a_condition_that_is_typed_in_fires_and_replacing_its_component_cancels_the_prediction() {
    let mut user = User::new(Shown::Field, Vec::new());
    user.click("Conditions");
    user.click("New condition");
    user.enter("Hot");
    for (name, text) in
        [("Property", "heat"), ("Value", "80"), ("Component", "Bearing"), ("Predicts a failure in hours", "48")]
    {
        user.fill(name, text);
    }
    import(&mut user, [79.0, 81.0].into_iter());
    user.click("Built units");
    user.click("U-1 P-1");
    assert!(user.reads("Degraded") && user.reads("Predicted"));
    user.click("K-1 Bearing");
    user.click("Replace…");
    user.click("Replace");
    assert!(user.reads("Cancelled") && !user.reads("Predicted") && !user.reads("Degraded"));
}

#[test]
fn the_plot_thins_many_readings_and_keeps_a_single_spike() {
    let mut user = User::new(Shown::Field, Vec::new());
    import(&mut user, (0..100_000).map(|minute| if minute == 61_234 { 150.0 } else { f64::from(minute % 7) }));
    let paths = user.0.output().shapes.iter().filter_map(|clipped| match &clipped.shape {
        egui::Shape::Path(path) => Some(&path.points),
        _ => None,
    });
    let line = paths.max_by_key(|points| points.len()).unwrap();
    assert!((300..3000).contains(&line.len()), "{}", line.len());
    let spikes: Vec<_> = line.iter().filter(|point| point.y < line[0].y - 1000.0).collect();
    let share = (spikes[0].x - line[0].x) / (line[line.len() - 1].x - line[0].x);
    assert!(spikes.len() == 1 && (share - 0.612).abs() < 0.005, "{share}");
}

#[test]
fn the_retrofit_list_plans_an_activity_for_each_unit_once() {
    let (hazard, units) = (Hazard::new("Crushing"), [Unit::new("P-1"), Unit::new("P-2")].map(Edit::put));
    let measure = Measure { hazards: vec![hazard.id], ..Measure::new("Curtain") };
    let mut user = User::new(Shown::Field, [&[Edit::put(hazard), Edit::put(measure.clone())][..], &units].concat());
    user.click("Retrofit list");
    user.choose("With the hazard", "H-1 Crushing");
    user.click("Plan the retrofit");
    let planned: Vec<_> = field(&user).activities.iter().map(|activity| activity.retrofits.clone()).collect();
    assert_eq!(planned, [[measure.id]; 2]);
    assert!(user.widget("Plan the retrofit").is_none());
}

#[test]
fn every_page_and_list_of_the_field_names_its_widgets_and_changes_nothing_by_being_shown() {
    let unit = Unit::new("P-1");
    let threshold = Test::Threshold(Threshold { property: "Heat".into(), value: 0.1 + 0.2, ..Threshold::default() });
    let met = Reaction { activity: "Cool".into(), resources: vec![Resource::default()], ..Reaction::default() };
    let test = Test::Any(vec![threshold.clone(), Test::All(vec![threshold])]);
    let condition = Condition { test, met, component: "Bearing".into(), ..Condition::new("Hot") };
    let mut user = User::new(Shown::Field, vec![Edit::put(unit), Edit::put(condition)]);
    import(&mut user, [1.0].into_iter());
    let version = user.window().editor.version();
    for (kind, tab) in
        Kind::FIELD.iter().zip(["Built units", "Retrofit list", "Events", "Activities", "Conditions", "Imports"])
    {
        user.click(tab);
        let id = field(&user).items_of(*kind).next().unwrap().head().id;
        user.window().selected = Some(id);
        user.settle();
        super::pages::assert_all_named(&user);
    }
    assert_eq!(user.window().editor.version(), version);
}
