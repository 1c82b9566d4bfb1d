use super::*;

fn user() -> User {
    User::new(Shown::Table, [usual_hazard("first", Group::Mechanical), usual_hazard("second", Group::Thermal)].concat())
}

#[test]
fn filters_and_sorts() {
    let mut user = user();
    let top = |user: &User, name: &str| user.widget(name).unwrap().rect().top();
    assert!(top(&user, "Task S-1") < top(&user, "Task S-2"));
    user.click("Sort by No.");
    assert!(top(&user, "Task S-1") > top(&user, "Task S-2"));
    user.click("Filter by Group");
    user.click("Thermal");
    assert!(user.widget("Task S-1").is_none() && user.widget("Task S-2").is_some());
}

#[test]
fn edits_in_place_and_selects_the_row() {
    let mut user = user();
    user.click("Task S-2");
    user.enter("Changing the tool");
    user.click("Decision S-2");
    user.click("Reduce further");
    let situation = user.record().situations.iter().nth(1).unwrap().clone();
    assert_eq!((situation.task.show("en"), situation.decision), ("Changing the tool", Decision::ReduceFurther));
    assert_eq!(user.window().selected, Some(situation.id));
}

#[test]
fn a_hazard_without_a_situation_is_rated_in_one_go() {
    let mut user = User::new(Shown::Table, vec![Edit::put(Hazard::new("Burr"))]);
    user.click("Risk before H-1");
    for factor in &Method::built_in()[0].factors {
        user.click(&format!("Risk before: {} {}", factor.levels[0].key, factor.levels[0].name.show("en")));
    }
    let situations: Vec<_> = user.record().situations.iter().map(|one| user.record().risk(&one.initial)).collect();
    assert!(matches!(situations[..], [Some(risk)] if risk.level() == RiskLevel::Low));
}

#[test]
fn only_the_rows_in_sight_are_made_and_the_selection_is_brought_there() {
    let hazards: Vec<_> = (0..2000).map(|_| Hazard::new("Burr")).collect();
    let last = hazards[1999].id;
    let mut user = User::new(Shown::Table, hazards.into_iter().map(Edit::put).collect());
    assert!(user.widget("H-2000 Burr").is_none() && user.widget("Task H-2000").is_none());
    user.window().selected = Some(last);
    user.0.run_steps(12);
    assert!(user.widget("H-2000 Burr").is_some() && user.widget("Task H-2000").is_some());
}
