use hazmark_panels::Sheet;

use super::*;

fn rate(user: &mut User, moment: &str, levels: [&str; 4]) {
    let graph = &Method::built_in()[0];
    for (factor, key) in graph.factors.iter().zip(levels) {
        user.click(&format!("{moment}: {key} {}", factor.level(key).unwrap().name.show("en")));
    }
}

#[test]
fn a_hazard_is_finished_on_its_page_and_released() {
    let mut user = User::new(Shown::Inspector, Vec::new());
    user.click("New hazard");
    user.enter("Closing die");
    user.click("Add sign");
    user.enter("W024");
    user.click("Describe…");
    user.enter("Between the dies");
    rate(&mut user, "Risk before", ["S2", "F2", "O3", "A2"]);
    rate(&mut user, "Risk after", ["S1", "F1", "O1", "A1"]);
    user.click("Decision: Accepted");
    user.click("Add measure");
    user.enter("Light curtain");
    user.click("Due");
    user.enter("31.3.2031");
    user.click("Add warning");

    let record = user.record();
    let (hazard, situation) = (record.hazards.iter().next().unwrap(), record.situations.iter().next().unwrap());
    assert_eq!((hazard.name.show("en"), record.situations.len()), ("Closing die", 1));
    assert_eq!(record.zones_of(hazard.id)[0].name.show("en"), "Between the dies");
    assert_eq!(record.callouts.iter().next().unwrap().signs, ["W024"]);
    assert_eq!(record.risk(&situation.initial).unwrap().label("en"), "High (6)");
    assert_eq!(record.risk(&situation.residual).unwrap().label("en"), "Low (1)");
    assert_eq!(situation.decision, Decision::Accepted);
    let measure = record.measures_of(hazard.id).next().unwrap();
    assert_eq!((measure.name.show("en"), measure.due), ("Light curtain", Some(jiff::civil::date(2031, 3, 31))));
    assert!(record.warnings.iter().next().unwrap().signal_word >= Some(SignalWord::Warning));

    user.window().shown = Shown::Findings;
    for finding in check(user.record(), day_of(jiff::Timestamp::now())) {
        let verb = if finding.item.is_some() { "Waive…" } else { "Exclude…" };
        user.click(&format!("{verb} {}", finding.message(user.record(), "en")));
        user.enter("Not here");
    }
    assert_eq!(user.record().product.excluded_groups[&Group::Noise], "Not here");
    user.window().panels.open(Sheet::Revisions);
    user.click("Send for review");
    user.click("Release");
    assert_eq!(user.record().state, State::Released);
    user.click("Start next revision");
    assert_eq!((user.record().number, user.record().state), (2, State::Draft));
}

#[test]
fn typing_a_name_is_one_undo_step() {
    let mut user = User::new(Shown::Inspector, Vec::new());
    user.click("New hazard");
    user.enter("Hot plate");
    user.window().editor.undo();
    assert_eq!(user.record().hazards.iter().next().unwrap().name.show("en"), "New hazard");
}

#[test]
fn the_catalogue_keeps_own_words_and_adopted_measures() {
    let [first, second] = [&Catalogue::get().hazards[0], &Catalogue::get().hazards[1]];
    let mut user = User::new(Shown::Inspector, Vec::new());
    user.click("New hazard");
    user.enter("My own name");
    user.click("From catalogue…");
    user.click(first.name.show("en"));
    user.click(&format!("Adopt {}", first.measures[0].name.show("en")));
    user.click("From catalogue…");
    user.click(second.name.show("en"));

    let record = user.record();
    let hazard = record.hazards.iter().next().unwrap();
    assert_eq!((hazard.name.show("en"), &hazard.origin), ("My own name", &second.origin));
    assert_eq!((record.situations.len(), record.warnings.len(), record.callouts.len()), (1, 1, 1));
    let (suggested, adopted): (Vec<_>, Vec<_>) =
        record.measures.iter().partition(|measure| measure.status == MeasureStatus::Suggested);
    assert_eq!(adopted.iter().map(|measure| &measure.name).collect::<Vec<_>>(), [&first.measures[0].name]);
    assert!(suggested.iter().all(|measure| second.measures.iter().any(|typical| typical.name == measure.name)));
}

#[test]
fn a_library_hazard_is_taken_in_and_dismissed_with_a_reason() {
    let mut user = User::new(Shown::Inspector, Vec::new());
    user.window().panels.library.put_hazard(&Hazard::new("Oil mist"), "Presses");
    user.window().panels.open(Sheet::Product);
    user.click("Presses");
    user.click("Close");
    user.click("H-1 Oil mist");
    user.click("Dismiss…");
    user.enter("It runs dry");
    assert_eq!(user.record().hazards.iter().next().unwrap().dismissed.as_deref(), Some("It runs dry"));
}

#[test]
fn an_own_matrix_stays_complete_when_it_grows() {
    let mut user = User::new(Shown::Inspector, Vec::new());
    user.window().panels.open(Sheet::Product);
    for name in ["Analyses and documents", "New matrix from…", "Risk matrix · ISO/TR 14121-2", "Close"] {
        user.click(name);
    }
    user.click(Method::built_in()[1].factors[0].name.show("en"));
    user.click("Add level");
    user.click("Add result");
    let method = &user.record().matrices.iter().next().unwrap().method;
    assert_eq!((method.cells.len(), method.outcomes.len()), (5 * 4, 5));
    assert!(method.standard.is_empty() && method.status.is_empty());
}

#[test]
fn a_reviewer_steps_comments_and_rejects() {
    let edits = [usual_hazard("first", Group::Mechanical), usual_hazard("second", Group::Thermal)].concat();
    let mut user = User::new(Shown::Review, edits);
    user.window().author = Author::reviewer("Safety office");
    for name in ["Next", "Next", "Comment"] {
        user.click(name);
    }
    user.write("How hot?");
    user.click("Add comment");
    user.click("Reject");
    user.enter("Measure it");
    let comment = user.record().comments.iter().next().unwrap();
    assert_eq!((comment.text.as_str(), comment.hazard), ("How hot?", Some(Id::named("second"))));
    let verdict = user.record().current_approvals()[0];
    assert_eq!((verdict.approved, verdict.note.as_str()), (false, "Measure it"));
}
