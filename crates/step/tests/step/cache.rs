use hazmark_step::Tolerance;
use hazmark_step::cache::Cache;

use crate::{expected, load_case};

#[test]
fn gives_back_the_same_model_for_the_same_content_and_tolerance_only() {
    let folder = tempfile::tempdir().unwrap();
    let cache = Cache::new(folder.path().join("meshes"));
    for (number, name) in expected().keys().enumerate().step_by(7) {
        let (model, hash) = (load_case(name, Tolerance::default()).unwrap(), format!("{number:064x}"));
        assert!(cache.get(&hash, model.tolerance).is_none());
        cache.put(&hash, &model).unwrap();
        assert!(cache.get(&hash, Tolerance::new(0.2, 0.35).unwrap()).is_none());
        assert!(cache.get(&hash, model.tolerance) == Some(model), "{name}");
    }
}

#[test]
fn a_damaged_entry_is_a_miss_and_can_be_written_again() {
    let folder = tempfile::tempdir().unwrap();
    let (cache, model) = (Cache::new(folder.path()), load_case("faceted-brep.step", Tolerance::default()).unwrap());
    cache.put("ab", &model).unwrap();
    let path = std::fs::read_dir(folder.path()).unwrap().next().unwrap().unwrap().path();
    let whole = std::fs::read(&path).unwrap();
    for at in (0..whole.len()).step_by(37) {
        let mut flipped = whole.clone();
        flipped[at] ^= 0x80;
        for damaged in [&flipped[..], &whole[..at]] {
            std::fs::write(&path, damaged).unwrap();
            assert!(cache.get("ab", model.tolerance).is_none());
        }
    }
    cache.put("ab", &model).unwrap();
    assert!(cache.get("ab", model.tolerance) == Some(model));
}
