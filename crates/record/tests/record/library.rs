use crate::*;

#[test]
fn every_catalogue_entry_applies_in_both_languages_with_known_signs_and_requirements() {
    let (catalogue, mut editor) = (Catalogue::get(), empty());
    script(&mut editor, json!({"set_product": {"languages": ["en", "de"]}}));
    for entry in &catalogue.hazards {
        assert!(entry.signs.iter().all(|code| catalogue.sign(code).is_some()), "{}", entry.key);
        assert!(entry.requirements.iter().all(|number| catalogue.requirement(number).is_some()), "{}", entry.key);
        editor.apply(entry.edits(Id::fresh(), None), &engineer(), noon()).unwrap();
    }
    let open = findings(&editor);
    assert!(!open.iter().any(|key| key.starts_with("missing_translation") || key.starts_with("group_not_considered")));
    assert_eq!(open.iter().filter(|key| key.starts_with("no_measure")).count(), catalogue.hazards.len());
}

#[test]
fn a_product_starts_with_the_open_hazards_of_its_category() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("company/library.json");
    let mut library = Library::open_or_new(&path).unwrap();
    library.put_hazard(complete().current().hazards.get(id("crush")).unwrap(), "Presses");
    library.put_hazard(&Hazard::new("Drawing-in"), "Conveyors");
    library.put_safeguard(&Safeguard::new("Light curtain"));
    library.phrases.push(Phrase { topic: "Isolation".into(), text: "Lock out.".into() });
    library.save(&Library::default(), &path).unwrap();
    assert_eq!(Library::open(&path).unwrap(), library);

    let mut editor = empty();
    script(&mut editor, json!({"set_product": {"category": "presses"}}));
    editor.apply(library.edits_for(editor.current()), &engineer(), noon()).unwrap();
    let of_hazards =
        |editor: &Editor| -> Vec<_> { findings(editor).into_iter().filter(|key| key.contains("H-")).collect() };
    assert_eq!(of_hazards(&editor), ["category_hazard_open/H-1"]);
    script(&mut editor, json!({"set": {"id": "H-1", "dismissed": "Closed tool"}}));
    assert!(of_hazards(&editor).is_empty() && library.edits_for(editor.current()).is_empty());
}

#[test]
fn two_people_who_change_one_library_keep_each_others_entries() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("library.json");
    let phrase = |text: &str| Phrase { topic: String::new(), text: text.into() };
    let mut base = Library::default();
    base.phrases = vec![phrase("Kept"), phrase("Dropped")];
    base.save(&Library::default(), &path).unwrap();

    let (mut first, mut second) = (base.clone(), base.clone());
    first.phrases = vec![phrase("Kept"), phrase("First")];
    first.save(&base, &path).unwrap();
    second.phrases.push(phrase("Second"));
    second.save(&base, &path).unwrap();
    assert_eq!(second.phrases, ["Kept", "First", "Second"].map(phrase));
    assert_eq!(Library::open(&path).unwrap(), second);

    std::fs::write(&path, "{half a library").unwrap();
    assert!(first.save(&base, &path).is_err());
    assert_eq!(std::fs::read(&path).unwrap(), b"{half a library");
}
