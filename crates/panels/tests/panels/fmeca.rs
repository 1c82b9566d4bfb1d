use super::*;

fn mode(user: &User) -> &FailureMode {
    user.record().failure_modes.iter().next_back().unwrap()
}

#[test]
fn a_failure_mode_is_rated_and_its_end_effect_becomes_a_hazard() {
    let mut user = User::new(Shown::Fmeca, Vec::new());
    user.click("New failure mode");
    user.enter("Valve sticks");
    user.choose("Severity class", "II Critical");
    for (field, text) in [
        ("Effect probability β", "0,5"),
        ("Mode ratio α", "0.3"),
        ("Failures per million hours", "12"),
        ("Operating hours", "20000"),
    ] {
        user.fill(field, text);
    }
    for (field, score) in [("Severity", "7"), ("Occurrence", "3"), ("Detection", "4")] {
        user.choose(field, score);
    }
    assert!(user.reads("0.036") && user.reads("84") && user.reads("II-A"));

    user.click("End effect");
    user.0.get_by_role_and_label(Role::MultilineTextInput, "End effect").click();
    user.settle();
    user.write("Ram drops");
    user.click("Make it a hazard");
    let hazard = user.record().hazards.get(mode(&user).hazards()[0]).unwrap();
    assert_eq!((mode(&user).name.show("en"), hazard.name.show("en")), ("Valve sticks", "Ram drops"));
}

#[test]
fn a_share_above_one_is_not_stored() {
    let mut user = User::new(Shown::Fmeca, vec![Edit::put(FailureMode::new("Leaks"))]);
    user.click("F-1");
    user.fill("Mode ratio α", "30");
    assert!(mode(&user).mode_ratio.is_none() && user.reads("Not a number in the allowed range, so not stored."));
}

#[test]
fn a_cell_of_the_matrix_leads_to_its_rows_and_the_scale_is_the_users() {
    let placed = |class, level| {
        Edit::put(FailureMode { severity: Some(class), likelihood: Some(level), ..FailureMode::new("Leaks") })
    };
    let modes =
        vec![placed(SeverityClass::Minor, Likelihood::Remote), placed(SeverityClass::Critical, Likelihood::Occasional)];
    let mut user = User::new(Shown::Fmeca, modes);
    user.click("Criticality matrix");
    user.click("II-C: 1");
    assert!(user.widget("F-2").is_some() && user.widget("F-1").is_none());
    user.click("Scale");
    user.fill("Severity: highest score", "5");
    assert_eq!(user.record().product.scale.severity.top, 5);
}
