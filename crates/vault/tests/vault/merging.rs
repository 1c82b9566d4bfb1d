use hazmark_vault::{Merged, merge};

use crate::*;

struct Fork([Editor; 3]);

impl Fork {
    fn of(base: Editor, mine: Value, theirs: Value) -> Self {
        let (mine, theirs) = (edited_by("Mine", &base, mine), edited_by("Theirs", &base, theirs));
        Self([base, mine, theirs])
    }

    fn new(mine: Value, theirs: Value) -> Self {
        Self::of(product("Press"), mine, theirs)
    }

    fn swapped(&self) -> Self {
        Self([0, 2, 1].map(|place| edited(&self.0[place], json!([]))))
    }

    fn attempt(&self, choices: &Choices) -> hazmark_vault::Result<Outcome<Merged>> {
        let [base, mine, theirs] = self.0.each_ref().map(Editor::project);
        merge(Some(base), mine, theirs, choices, &stamp("Mine"))
    }

    fn merged(&self) -> Project {
        done(self.attempt(&Choices::default()).unwrap()).project
    }

    fn settled(&self, side: Side) -> Project {
        done(self.attempt(&all(side)).unwrap()).project
    }

    fn conflicts(&self) -> Vec<Conflict> {
        conflicts(self.attempt(&Choices::default()).unwrap())
    }

    fn conflicting(&self) -> Vec<String> {
        self.conflicts()
            .iter()
            .map(|conflict| format!("{} {}", conflict.item.show("en"), conflict.field).trim().into())
            .collect()
    }
}

fn states(project: &Project) -> Vec<State> {
    project.revisions().map(|revision| revision.state).collect()
}

#[test]
fn different_items_fields_and_languages_merge_and_so_do_the_trails() {
    let fork = Fork::new(
        json!([rename("noise", "Loud noise"), {"set": {"id": "curtain", "owner": "Workshop"}}, {"remove": "hands"}]),
        json!([{"set": {"id": "noise", "name": {"de": "Krach"}}}, {"set": {"id": "curtain", "status": "verified"}},
            {"set_product": {"number": "P-1"}}]),
    );
    let merged = fork.merged();
    let (revision, base) = (merged.current(), fork.0[0].project());
    assert_eq!(json!(revision.hazards.get(id("noise")).unwrap().name), json!({"en": "Loud noise", "de": "Krach"}));
    let measure = revision.measures.get(id("curtain")).unwrap();
    assert_eq!(
        (&*measure.owner, measure.status, &*revision.product.number),
        ("Workshop", MeasureStatus::Verified, "P-1")
    );
    assert!(revision.warnings.is_empty());
    let authors: Vec<_> = merged.trail()[base.trail().len()..].iter().map(|entry| &*entry.stamp.by).collect();
    assert_eq!(authors, ["Theirs", "Theirs", "Theirs", "Mine", "Mine", "Mine"]);
}

#[test]
fn the_same_field_is_a_conflict_whose_key_fits_only_those_two_values() {
    let fork = Fork::new(rename("crush", "Pinching"), rename("crush", "Shearing"));
    let [conflict] = &fork.conflicts()[..] else { panic!() };
    let shown = (conflict.before.as_deref(), conflict.mine.as_ref().unwrap().show("en"), conflict.theirs.show("en"));
    assert_eq!((&*conflict.field, shown), ("name.en", (Some("Crushing"), "Pinching", "Shearing")));
    let choices = Choices { by_key: [(conflict.key.clone(), Side::Mine)].into(), others: None };
    let settled = done(fork.attempt(&choices).unwrap()).project;
    assert_eq!(hazards(settled.current())[0], "H-1 Pinching");
    let change = &settled.trail().last().unwrap().what.fields[0];
    assert_eq!((&*change.before, &*change.after), ("Shearing", "Pinching"));

    let [base, mine, theirs] = fork.0;
    let later = Fork([base, mine, edited(&theirs, rename("crush", "Severing"))]);
    assert_eq!(conflicts(later.attempt(&choices).unwrap()).len(), 1);
}

#[test]
fn two_halves_of_a_rating_are_never_put_together() {
    let rated = |levels| json!({"set": {"id": "feed", "initial": graph(levels)}});
    let fork = Fork::new(rated("S1 F2 O3 A2"), rated("S2 F1 O3 A2"));
    assert_eq!(fork.conflicting(), ["S-1 initial"]);
    assert_eq!(fork.conflicts()[0].theirs.show("en"), "F: F1, S: S2");
}

#[test]
fn an_acceptance_does_not_pass_to_a_rating_that_the_other_side_made() {
    let fork = Fork::new(
        json!({"set": {"id": "feed", "decision": "accepted"}}),
        json!({"set": {"id": "feed", "residual": graph("S2 F2 O2 A2")}}),
    );
    assert_eq!(fork.merged().current().situations.get(id("feed")).unwrap().decision, Decision::Open);
}

#[test]
fn a_removal_against_work_on_what_went_with_it_is_one_conflict() {
    let added = json!({"put": {"situation": {"hazard": "crush", "task": "Cleaning"}}});
    for work in [rename("hands", "Die"), added] {
        let fork = Fork::new(json!({"remove": "crush"}), work);
        for (fork, worker) in [(&fork, Side::Theirs), (&fork.swapped(), Side::Mine)] {
            assert_eq!(fork.conflicting(), ["H-1 Crushing"]);
            let (remover, worked) =
                if worker == Side::Mine { (Side::Theirs, &fork.0[1]) } else { (Side::Mine, &fork.0[2]) };
            let items = |revision: &PsiRevision| revision.items().map(|item| item.to_item()).collect::<Vec<_>>();
            assert_eq!(items(fork.settled(worker).current()), items(worked.current()));
            let labels: Vec<_> = fork.settled(remover).current().items().map(|item| item.head().label()).collect();
            assert_eq!(labels, ["H-2", "M-1", "G-1"]);
        }
    }
}

#[test]
fn new_items_with_one_number_get_two_and_a_waiver_follows_its_item() {
    let unit = |name: &str| json!({"put": {"unit": {"name": name, "serial": name}}});
    let waiver = json!({"put": {"waiver": {"finding": "no_zone/H-3", "reason": "Everywhere"}}});
    let merged =
        Fork::new(json!([new_hazard("Heat"), waiver, unit("mine")]), json!([new_hazard("Dust"), unit("theirs")]))
            .merged();
    assert_eq!(hazards(merged.current())[2..], ["H-3 Dust", "H-4 Heat"]);
    assert_eq!(merged.current().waivers.iter().next().unwrap().finding, "no_zone/H-4");
    assert_eq!(
        merged.field().units.iter().map(|unit| unit.head().title("en")).collect::<Vec<_>>(),
        ["U-1 theirs", "U-2 mine"]
    );
    let added =
        merged.trail().iter().find(|entry| entry.what.subject == Subject::Item(Kind::Hazard, id("Heat"))).unwrap();
    assert_eq!(added.what.label, "H-4");
}

#[test]
fn an_approval_holds_only_if_the_result_is_what_it_approved() {
    let comment = json!({"put": {"comment": {"text": "Why?"}}});
    assert_eq!(Fork::new(comment, approval()).merged().current().current_approvals().len(), 1);
    let both = Fork::new(rename("noise", "Hum"), json!([rename("crush", "Pinching"), approval()]));
    for merged in [both.merged(), both.swapped().merged()] {
        assert_eq!((merged.current().approvals.len(), merged.current().current_approvals().len()), (1, 0));
    }
}

#[test]
fn changes_to_a_revision_that_was_released_meanwhile_go_into_the_next_draft() {
    let base = product("Press");
    let fork = Fork([edited(&base, json!([])), edited(&base, new_hazard("Heat")), released(&base)]);
    assert_eq!(fork.conflicting(), ["PSI revision 1"]);
    for merged in [fork.settled(Side::Mine), fork.swapped().settled(Side::Mine)] {
        assert_eq!(merged.revision(1), Some(fork.0[2].current()));
        assert_eq!(
            (states(&merged), &*hazards(merged.current())[2]),
            (vec![State::Released, State::Draft], "H-3 Heat")
        );
    }
    assert_eq!(fork.settled(Side::Theirs).current(), fork.0[2].current());
    let taken_back = fork.swapped().settled(Side::Theirs);
    assert_eq!((states(&taken_back), taken_back.current().hazards.len()), (vec![State::Draft], 3));
}

#[test]
fn a_change_to_a_revision_in_review_takes_it_back_only_when_asked() {
    let fork = Fork::new(new_hazard("Heat"), json!("submit"));
    assert_eq!(fork.conflicting(), ["PSI revision 1"]);
    assert_eq!(
        [states(&fork.settled(Side::Mine)), states(&fork.settled(Side::Theirs))],
        [[State::Draft], [State::InReview]]
    );
    assert_eq!(states(&fork.swapped().merged()), [State::Draft]);
}

#[test]
fn a_released_revision_that_was_rewritten_by_hand_is_refused() {
    let base = released(&product("Press"));
    let forged =
        Project::from_record(base.project().to_record().unwrap().replace("Feeding", "Resting").as_bytes()).unwrap();
    let error = merge(Some(base.project()), &forged, base.project(), &all(Side::Mine), &stamp("Mine")).unwrap_err();
    assert!(error.to_string().contains("PSI revision 1 is released"), "{error}");
}

#[test]
fn both_sides_may_start_the_same_next_revision() {
    let start = json!({"start_revision": {}});
    let merged = Fork::of(
        released(&product("Press")),
        json!([start, new_hazard("Heat")]),
        json!([start, rename("noise", "Hum")]),
    )
    .merged();
    assert_eq!(states(&merged), [State::Released, State::Draft]);
    assert_eq!(hazards(merged.current()), ["H-1 Crushing", "H-2 Hum", "H-3 Heat"]);
}

#[test]
fn faces_that_were_picked_on_the_old_model_do_not_reach_the_new_one() {
    let mut base = edited(&product("Press"), json!({"put": {"zone": {"id": "bed", "mapping": on_face(8)}}}));
    let model = base.add_file(b"second model".into(), "press.step");
    let carried = |zone, face| json!({"put": {"zone": {"id": zone, "name": if zone == "die" { "Die" } else { "" }, "mapping": on_face(face)}}});
    let fork = Fork::of(
        base,
        json!([{"set": {"id": "die", "mapping": on_face(9)}}, {"put": {"zone": {"id": "new", "mapping": on_face(10)}}}, rename("bed", "Bed")]),
        json!([{"start_revision": {"product_revision": {"label": "B", "shape": {"file": model}}}}, carried("die", 70), carried("bed", 80)]),
    );
    assert_eq!(fork.conflicting(), ["PSI revision 1"]);
    for merged in [fork.settled(Side::Mine), fork.swapped().merged()] {
        let zone = |word| merged.current().zones.get(id(word)).unwrap();
        assert!(["die", "new"].map(zone).iter().all(|zone| zone.awaits_decision() && zone.extent().is_none()));
        assert_eq!((zone("bed").name.show("en"), json!(zone("bed").mapping)), ("Bed", on_face(80)));
    }
}

#[test]
fn a_new_model_follows_a_release_that_was_made_on_the_old_one_meanwhile() {
    let mut base = product("Press");
    let model = base.add_file(b"second model".into(), "press.step");
    let revised = json!([{"start_revision": {"product_revision": {"label": "B", "shape": {"file": model}}}},
        {"put": {"zone": {"id": "die", "mapping": on_face(70)}}}]);
    let (mine, theirs) = (edited(&base, revised), released(&edited(&base, new_hazard("Heat"))));
    let merged = Fork([base, mine, edited(&theirs, json!([]))]).merged();
    let next = merged.current();
    assert_eq!((merged.revision(1), &merged.shape(next).unwrap().file), (Some(theirs.current()), &model));
    assert_eq!((json!(next.zones.get(id("die")).unwrap().mapping), next.hazards.len()), (on_face(70), 3));
}

#[test]
fn changes_that_do_not_fit_together_are_refused_with_the_cause() {
    let unit = json!({"put": {"unit": {"name": "Line 1", "serial": "4711"}}});
    let error = Fork::new(unit.clone(), unit).attempt(&Choices::default()).unwrap_err();
    assert!(error.to_string().contains("another unit has this serial number"), "{error}");
}

#[test]
fn without_a_base_each_difference_is_a_conflict() {
    let [_, mine, theirs] = Fork::new(rename("noise", "Hum"), new_hazard("Heat")).0;
    let attempt = |choices: &Choices| merge(None, mine.project(), theirs.project(), choices, &stamp("Mine")).unwrap();
    assert_eq!(conflicts(attempt(&Choices::default())).len(), 1);
    assert_eq!(hazards(done(attempt(&all(Side::Mine))).project.current()), ["H-1 Crushing", "H-2 Hum", "H-3 Heat"]);
}
