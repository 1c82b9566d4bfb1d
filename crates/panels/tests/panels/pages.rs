use egui_kittest::kittest::NodeT;
use hazmark_panels::Sheet;

use super::*;

fn one_of_each_kind() -> Vec<Edit> {
    let hazard = Id::named("hazard");
    let method = Method { key: "own".into(), ..Method::built_in()[1].clone() };
    let others = [
        Edit::put(Zone { id: Id::named("die"), ..Zone::new("Die") }),
        Edit::put(Safeguard::new("Curtain")),
        Edit::put(Measure { id: Id::named("gap"), ..Measure::new("Close the gap") }),
        Edit::put(ChangeRequest::for_measure(Id::named("gap"))),
        Edit::put(Document::new("Drawing")),
        Edit::put(Analysis::new("First")),
        Edit::put(Matrix { method, ..Matrix::new("Own") }),
        Edit::put(Callout { hazard, signs: vec!["W024".into()], ..Callout::new("") }),
        Edit::put(Sticker { sign: "W024".into(), ..Sticker::new("") }),
        Edit::put(View::new("Front")),
        Edit::put(Definition::new("Covers off")),
        Edit::put(Audience::new("Operators")),
        Edit::put(Comment { text: "Why?".into(), ..Comment::new("") }),
        Edit::put(Approval::new("")),
        Edit::put(Waiver { reason: "Later".into(), ..Waiver::new("") }),
        Edit::put(NewPart::new("Bracket")),
        Edit::put(FailureMode::new("Seizes")),
        Edit::put(GuardCheck { zone: Id::named("die"), ..GuardCheck::new("Fence") }),
        Edit::put(Platform::new("Walkway")),
    ];
    [usual_hazard("hazard", Group::Mechanical), others.into()].concat()
}

pub fn assert_all_named(user: &User) {
    let roles =
        [Role::Button, Role::ComboBox, Role::CheckBox, Role::SpinButton, Role::TextInput, Role::MultilineTextInput];
    for node in user.0.query_all_by(|node| roles.contains(&node.role())) {
        let name = node.accesskit_node().label().unwrap_or_default();
        assert!(name.starts_with(char::is_alphanumeric), "{node:?}");
    }
}

#[test]
fn every_page_and_sheet_names_its_widgets_and_changes_nothing_by_being_shown() {
    let mut user = User::new(Shown::Inspector, one_of_each_kind());
    let version = user.window().editor.version();
    for kind in Kind::ALL {
        let id = user.record().items_of(*kind).next().unwrap().head().id;
        user.window().selected = Some(id);
        user.settle();
        assert_all_named(&user);
    }
    for sheet in [Sheet::Product, Sheet::Revisions, Sheet::Audiences, Sheet::Library] {
        user.window().panels.open(sheet);
        user.settle();
        assert_all_named(&user);
    }
    assert_eq!(user.window().editor.version(), version);
    assert!(!user.window().panels.library_changed);
}

#[test]
fn a_revision_in_review_offers_no_field() {
    let mut user = User::new(Shown::Inspector, [one_of_each_kind(), vec![Edit::Submit]].concat());
    for kind in Kind::ALL {
        let id = user.record().items_of(*kind).next().unwrap().head().id;
        user.window().selected = Some(id);
        user.settle();
        let fields = user.0.query_all_by(|node| matches!(node.role(), Role::ComboBox | Role::MultilineTextInput));
        assert_eq!(fields.count(), 0, "{kind:?}");
    }
}
