//! What goes along with a removed item.

use std::collections::{BTreeMap, BTreeSet};

use crate::{AnyItem, Id, Item, Kind, PsiRevision};

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Removal {
    /// The other items that go too.
    pub removed: Vec<Id>,
    /// The items that stay, but lose a link.
    pub unlinked: Vec<Id>,
}

pub(crate) fn links_to(item: &dyn AnyItem, ids: &BTreeSet<Id>) -> bool {
    let mut found = false;
    item.links(&mut |_, id| found |= ids.contains(&id));
    found
}

/// None if the item has no purpose without what has gone.
fn without(item: &dyn AnyItem, gone: &BTreeSet<Id>) -> Option<Item> {
    let mut rest = item.to_item();
    let stands = rest.relink(&|id| Some(id).filter(|id| !gone.contains(id)));
    let idle = match (&item.to_item(), &rest) {
        (Item::Callout(_), Item::Callout(callout)) => callout.zones.is_empty() && callout.leaders.is_empty(),
        (Item::Measure(before), Item::Measure(after)) => {
            let [before, after] = [before, after].map(|measure| measure.hazards.len() + measure.situations.len());
            before > 0 && after == 0
        }
        (Item::Sticker(_), Item::Sticker(_)) => true,
        // A view that was made for certain hazards would be left with a name and caption that speak of them.
        (Item::View(before), Item::View(after)) => {
            before.hazards != after.hazards && after.hazards.as_ref().is_some_and(Vec::is_empty)
        }
        _ => false,
    };
    (stands && !idle).then_some(rest)
}

impl PsiRevision {
    /// What else removing the item takes along. A hazard takes its situations, warnings, callouts and stuck-on signs,
    /// and the zones, measures and views that serve no other hazard.
    pub fn removal(&self, id: Id) -> Removal {
        let (gone, unlinked) = self.cascade(BTreeSet::from([id]));
        let removed = self.items().map(|item| item.head().id).filter(|other| *other != id && gone.contains(other));
        Removal { removed: removed.collect(), unlinked: unlinked.iter().map(|item| item.head().id).collect() }
    }

    fn cascade(&self, mut gone: BTreeSet<Id>) -> (BTreeSet<Id>, Vec<Item>) {
        if gone.iter().any(|id| self.item_of(Kind::Hazard, *id).is_some()) {
            let (freed, needed): (Vec<_>, Vec<_>) = self.placements().partition(|(hazard, _)| gone.contains(hazard));
            let mut freed: BTreeSet<_> = freed.into_iter().map(|(_, zone)| zone).collect();
            for (_, zone) in needed {
                freed.remove(&zone);
            }
            gone.extend(freed);
        }
        let mut unlinked = BTreeMap::new();
        let mut kinds: BTreeSet<_> = gone.iter().filter_map(|id| Some(self.item(*id)?.head().kind)).collect();
        while !kinds.is_empty() {
            let newly_gone = std::mem::take(&mut kinds);
            for kind in Kind::ALL.iter().filter(|kind| kind.linked().iter().any(|linked| newly_gone.contains(linked))) {
                for item in self.items_of(*kind) {
                    if links_to(item, &gone) && !gone.contains(&item.head().id) {
                        let key = (*kind, item.head().number);
                        if let Some(rest) = without(item, &gone) {
                            unlinked.insert(key, rest);
                        } else {
                            unlinked.remove(&key);
                            gone.insert(item.head().id);
                            kinds.insert(*kind);
                        }
                    }
                }
            }
        }
        (gone, unlinked.into_values().collect())
    }

    /// With all that [`Self::removal`] names.
    pub fn remove(&mut self, ids: BTreeSet<Id>) {
        let (gone, unlinked) = self.cascade(ids);
        self.discard(&gone);
        unlinked.into_iter().for_each(|item| self.store(item));
    }
}
