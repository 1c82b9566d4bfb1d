//! Finds the geometry of an item of any kind.

use hazmark_record::spatial::{Extent, Member};
use hazmark_record::{Id, Item, Kind, PsiRevision};

/// The geometry that stands for an item in the 3D view.
pub fn extents_of(revision: &PsiRevision, id: Id) -> Vec<(Id, Extent)> {
    let Some(item) = revision.item(id).map(|item| item.to_item()) else { return Vec::new() };
    let topology =
        |members: Vec<Member>| if members.is_empty() { vec![] } else { vec![(id, Extent::Topology(members))] };
    let of_hazard = |hazard| revision.zones_of(hazard).into_iter().map(|zone| zone.id).collect::<Vec<_>>();
    let zones = match item {
        Item::Measure(measure) => return topology(measure.occurrences),
        Item::FailureMode(mode) => return topology(mode.parts),
        Item::Sticker(sticker) => {
            return topology(sticker.sticking.map(|sticking| sticking.anchor.on).into_iter().collect());
        }
        Item::Comment(comment) => return topology(comment.anchor.map(|anchor| anchor.on).into_iter().collect()),
        Item::NewPart(part) => {
            return topology(
                part.paths
                    .into_iter()
                    .map(|path| Member { path, target: hazmark_record::spatial::Target::Part })
                    .collect(),
            );
        }
        Item::Situation(situation) => situation.zone.map_or_else(|| of_hazard(situation.hazard), |zone| vec![zone]),
        Item::GuardCheck(check) => vec![check.zone],
        Item::Platform(platform) => return platform.extent.into_iter().map(|extent| (id, extent)).collect(),
        Item::ChangeRequest(request) => request.hazards.into_iter().flat_map(of_hazard).collect(),
        Item::Callout(callout) => callout.zones,
        Item::Warning(warning) => of_hazard(warning.hazard),
        other if other.head().kind == Kind::Hazard => of_hazard(id),
        _ => vec![id],
    };
    zones.into_iter().filter_map(|zone| Some((zone, revision.zones.get(zone)?.extent()?.clone()))).collect()
}
