use hazmark_figure::scene::{Marks, Pointer, Tint};
use hazmark_figure::style;
use hazmark_record::spatial::Up;
use hazmark_record::{Id, PsiRevision};
use serde_json::json;

/// Two hazards share the zone "nip". Only the first has a residual rating, and is alone in "edge". The zone "spare" has no hazard.
fn record() -> PsiRevision {
    let zone = |id: &str| {
        let solid = json!({"solid": {"sphere": {"radius_mm": 5.0}}, "centre": [0, 0, 0], "rotation": [0, 0, 0, 1]});
        json!({"zone": {"id": id, "name": id, "classification": "external", "mapping": {"extent": {"solid": solid}}}})
    };
    let rating = |severity: &str, probability: &str| json!({"method": "iso-14121-matrix", "factors": {"severity": severity, "probability": probability}});
    let (high, low) = (rating("catastrophic", "likely"), rating("moderate", "unlikely"));
    let items = [
        zone("nip"),
        zone("spare"),
        zone("edge"),
        json!({"hazard": {"id": "crush", "name": "Crushing", "classification": "external", "zones": ["nip", "edge"]}}),
        json!({"hazard": {"id": "burn", "name": "Burn", "classification": "internal", "zones": ["nip"]}}),
        json!({"situation": {"id": "a", "name": "a", "hazard": "crush", "initial": high, "residual": low}}),
        json!({"situation": {"id": "b", "name": "b", "hazard": "burn", "initial": low}}),
        json!({"callout": {"id": "c", "name": "c", "hazard": "burn", "show_number": true, "text": {"en": "Hot", "de": "Heiß"}}}),
        json!({"sticker": {"id": "s", "name": "Lid", "sign": "W017"}}),
    ];
    crate::publications::record(items)
}

#[test]
fn a_zone_has_the_colour_of_its_worst_hazard_and_is_never_green_while_one_is_unrated() {
    let colour = |hazards: &[&str], tint| {
        let hazards: Vec<Id> = hazards.iter().map(|name| Id::named(name)).collect();
        Marks::of(&record(), Some(&hazards), tint, "en", Up::Z).zones.iter().map(|zone| zone.colour).collect::<Vec<_>>()
    };
    assert_eq!(colour(&["burn"], Tint::Plain), [style::ZONE]);
    assert_eq!(colour(&["burn"], Tint::InitialRisk), [style::RISK[2]]);
    assert_eq!(colour(&["crush"], Tint::ResidualRisk), [style::RISK[0], style::UNRATED]);
    assert!(colour(&[], Tint::Plain).is_empty());
}

#[test]
fn callouts_follow_their_hazard_and_an_unplaced_sign_is_reported() {
    let all = Marks::of(&record(), None, Tint::Plain, "de", Up::Z);
    assert_eq!((all.zones.len(), all.callouts[0].text.as_str()), (3, "Heiß"));
    assert!(matches!(all.callouts[0].leaders[..], [Pointer::Zone(at)] if all.zones[at].name.ends_with("nip")));
    assert!(all.problems[0].cause.contains("W017"));
    assert!(Marks::of(&record(), Some(&[Id::named("crush")]), Tint::Plain, "en", Up::Z).callouts.is_empty());
}
