//! Every case against the values that its generator worked out.

use std::collections::{BTreeMap, BTreeSet};

use glam::DVec3;
use hazmark_step::{Model, Rgba, Severity, Summary, Tolerance};
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::{expected, load_case};

fn field<T: DeserializeOwned>(case: &Value, key: &str) -> Option<T> {
    case.get(key).map(|value| serde_json::from_value(value.clone()).unwrap())
}

fn near(got: f64, want: f64) -> bool {
    (got - want).abs() <= 0.004 * want.abs() + 1e-6
}

fn placed_areas(model: &Model) -> (BTreeMap<Rgba, f64>, f64) {
    let (mut by_colour, mut hidden) = (BTreeMap::new(), 0.0);
    for (index, instance) in model.instances.iter().enumerate() {
        for face in &model.body_of(index).faces {
            if let Some(colour) = face.colour.or(instance.colour) {
                *by_colour.entry(colour).or_default() += face.area_mm2;
            }
            hidden += if instance.hidden { face.area_mm2 } else { 0.0 };
        }
    }
    (by_colour, hidden)
}

fn faults(model: &Model, case: &Value) -> Vec<String> {
    let (summary, (colours, hidden), mut faults) = (Summary::of(model), placed_areas(model), Vec::new());
    let mut expect = |holds: bool, what: String| faults.extend((!holds).then_some(what));
    for (key, got) in [("area_mm2", summary.area_mm2), ("volume_mm3", summary.volume_mm3), ("hidden_area_mm2", hidden)]
    {
        expect(field(case, key).is_none_or(|want| near(got, want)), format!("{key} {got} for {}", case[key]));
    }
    let (bounds, centroid) = (summary.bounds_mm, summary.centroid_mm);
    let bounds_right = |want: [DVec3; 2]| (0..2).all(|i| want[i].distance(bounds[i]) < 0.04);
    expect(field(case, "bounds_mm").is_none_or(bounds_right), format!("bounds {bounds:?}"));
    expect(
        field(case, "centroid_mm").is_none_or(|want| centroid.distance(want) < 0.04),
        format!("centroid {centroid}"),
    );
    expect(
        field(case, "closed") != Some(true) || summary.open_edges == 0,
        format!("{} open edges", summary.open_edges),
    );
    expect(field(case, "occurrences").is_none_or(|want: usize| want == summary.occurrences), "occurrences".into());
    let names: BTreeSet<String> = (0..model.instances.len()).map(|i| model.occurrence_of(i).part.clone()).collect();
    expect(field(case, "names").is_none_or(|want: BTreeSet<String>| want == names), format!("names {names:?}"));
    for want in field::<Vec<Value>>(case, "colours").unwrap_or_default() {
        let got = colours.get(&field::<Rgba>(&want, "rgba").unwrap()).copied().unwrap_or(0.0);
        expect(near(got, field(&want, "area_mm2").unwrap()), format!("{want} among {colours:?}"));
    }
    let faces = model.bodies.iter().flat_map(|body| &body.faces);
    let lasting: BTreeMap<String, String> =
        faces.filter_map(|f| Some((f.id.to_string(), f.lasting_id.clone()?))).collect();
    expect(field(case, "lasting_ids").is_none_or(|want: BTreeMap<_, _>| want == lasting), format!("ids {lasting:?}"));
    let (ids, words): (Vec<u32>, Vec<String>) =
        (field(case, "problem_ids").unwrap_or_default(), field(case, "problem_words").unwrap_or_default());
    let report = &model.problems;
    expect(ids.iter().all(|&id| report.iter().any(|p| p.id == Some(id))), format!("{ids:?} in {report:?}"));
    expect(
        words.iter().all(|word| report.iter().any(|p| p.message.contains(word))),
        format!("{words:?} in {report:?}"),
    );
    let may_lose = !ids.is_empty() || !words.is_empty();
    expect(may_lose || report.iter().all(|p| p.severity != Severity::Lost), format!("losses in {report:?}"));
    faults
}

#[test]
fn every_case_has_its_closed_form_values() {
    let (cases, mut failures) = (expected(), Vec::new());
    assert!(cases.len() > 150);
    for (name, case) in &cases {
        let found = load_case(name, Tolerance::new(0.01, 0.1).unwrap()).map(|model| faults(&model, case));
        failures
            .extend(found.unwrap_or_else(|error| vec![error.to_string()]).into_iter().map(|f| format!("{name}: {f}")));
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn closed_solids_are_closed_at_any_tolerance() {
    let mut open = Vec::new();
    for (name, _) in expected().iter().filter(|(_, case)| case["closed"] == true) {
        for (chord, angle) in [(0.1, 0.35), (2.0, 1.0), (0.03, 0.8)] {
            let model = load_case(name, Tolerance::new(chord, angle).unwrap()).unwrap();
            open.extend((Summary::of(&model).open_edges > 0).then(|| format!("{name} at {chord} mm")));
        }
    }
    assert_eq!(open, [""; 0]);
}

#[test]
fn occurrence_paths_are_unique() {
    for name in expected().keys() {
        let model = load_case(name, Tolerance::default()).unwrap();
        let paths: BTreeSet<&str> = model.occurrences.iter().map(|occurrence| occurrence.path.as_str()).collect();
        assert_eq!(paths.len(), model.occurrences.len(), "{name}");
    }
}
