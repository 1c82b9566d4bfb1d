//! How the items of a PSI revision relate to each other and to its model.

use std::collections::{BTreeMap, BTreeSet};

use crate::*;

impl PsiRevision {
    pub fn table<T: Stored>(&self) -> &Table<T> {
        T::table(self)
    }

    pub fn views_in_order(&self) -> Vec<&View> {
        let mut views: Vec<_> = self.views.iter().collect();
        views.sort_by_key(|view| view.order);
        views
    }

    /// The `order` that puts a new view last.
    pub fn next_view_order(&self) -> u32 {
        self.views.iter().map(|view| view.order.saturating_add(1)).max().unwrap_or_default()
    }

    pub fn situations_of(&self, hazard: Id) -> impl Iterator<Item = &Situation> {
        self.situations.iter().filter(move |situation| situation.hazard == hazard)
    }

    /// The measures that act in any situation of the hazard, suggested ones included.
    pub fn measures_of(&self, hazard: Id) -> impl Iterator<Item = &Measure> {
        let of_hazard = move |id: &Id| self.situations.get(*id).is_some_and(|situation| situation.hazard == hazard);
        self.measures
            .iter()
            .filter(move |measure| measure.hazards.contains(&hazard) || measure.situations.iter().any(of_hazard))
    }

    /// The measures that act in the situation, suggested ones included.
    pub fn measures_in(&self, situation: &Situation) -> impl Iterator<Item = &Measure> {
        let (id, hazard) = (situation.id, situation.hazard);
        self.measures
            .iter()
            .filter(move |measure| measure.hazards.contains(&hazard) || measure.situations.contains(&id))
    }

    /// Each hazard with each of its zones: its own, and those of its situations and callouts. Pairs may repeat.
    pub fn placements(&self) -> impl Iterator<Item = (Id, Id)> {
        let own = self.hazards.iter().flat_map(|hazard| hazard.zones.iter().map(|zone| (hazard.id, *zone)));
        let rated = self.situations.iter().filter_map(|situation| Some((situation.hazard, situation.zone?)));
        let called = self.callouts.iter().flat_map(|callout| callout.zones.iter().map(|zone| (callout.hazard, *zone)));
        own.chain(rated).chain(called)
    }

    pub fn zones_of(&self, hazard: Id) -> Vec<&Zone> {
        let ids: Vec<_> = self.placements().filter(|pair| pair.0 == hazard).map(|pair| pair.1).collect();
        self.zones.iter().filter(|zone| ids.contains(&zone.id)).collect()
    }

    pub fn hazards_in(&self, zone: Id) -> Vec<&Hazard> {
        let ids: Vec<_> = self.placements().filter(|pair| pair.1 == zone).map(|pair| pair.0).collect();
        self.hazards.iter().filter(|hazard| ids.contains(&hazard.id)).collect()
    }

    /// In another shape the same paths and `#id`s would point at the wrong things, and nobody would see it.
    pub fn detach_from_shape(&mut self) {
        let reason = Text::both(
            "The zone has not been carried over to the new model.",
            "Der Bereich wurde noch nicht auf das neue Modell übertragen.",
        );
        self.zones.update(|zone| {
            if zone.extent().is_some() || zone.awaits_decision() {
                zone.mapping.review = Some(ZoneReview { reasons: vec![reason.clone()], ..Default::default() });
            }
            zone.mapping.extent = None;
        });
        self.measures.update(|measure| measure.occurrences.clear());
        let mut reason = Text::from("Its parts have not been carried over to the new model.");
        reason.set("de", "Die Teile wurden noch nicht auf das neue Modell übertragen.");
        self.failure_modes.update(|mode| {
            if !std::mem::take(&mut mode.parts).is_empty() {
                mode.recheck.push(reason.clone());
            }
        });
        self.callouts.update(|callout| callout.leaders.clear());
        self.stickers.update(|sticker| sticker.sticking = None);
        self.views.update(|view| view.staging.visibility.clear());
        self.definitions.update(|definition| definition.staging.visibility.clear());
        self.new_parts.update(|part| part.paths.clear());
        let lost = Text::both(
            "Its geometry has not been carried over to the new model.",
            "Die Geometrie wurde nicht auf das neue Modell übertragen.",
        );
        self.guard_checks.update(|check| check.detach(&lost));
        self.platforms.update(|platform| platform.recheck.extend(platform.extent.take().map(|_| lost.clone())));
    }

    /// The items other than zones whose geometry a new shape touched, each with the reasons.
    pub fn rechecks(&self) -> impl Iterator<Item = (&dyn AnyItem, &[Text])> {
        let measures = self.measures.iter().map(|one| (one as &dyn AnyItem, one.recheck.as_slice()));
        let stickers = self.stickers.iter().map(|one| (one as &dyn AnyItem, one.recheck.as_slice()));
        let callouts = self.callouts.iter().map(|one| (one as &dyn AnyItem, one.recheck.as_slice()));
        let checks = self.guard_checks.iter().map(|one| (one as &dyn AnyItem, one.recheck.as_slice()));
        let platforms = self.platforms.iter().map(|one| (one as &dyn AnyItem, one.recheck.as_slice()));
        measures
            .chain(stickers)
            .chain(callouts)
            .chain(checks)
            .chain(platforms)
            .filter(|(_, reasons)| !reasons.is_empty())
    }

    /// All that a new shape touched and that nobody has decided on: the zones, and then the [`Self::rechecks`].
    pub fn open_decisions(&self) -> impl Iterator<Item = Head<'_>> {
        let zones = self.zones.iter().filter(|zone| zone.awaits_decision()).map(AnyItem::head);
        zones.chain(self.rechecks().map(|(item, _)| item.head()))
    }

    /// The edit that accepts one of [`Self::rechecks`] as it now is.
    pub fn accept_recheck(&self, id: Id) -> Option<Edit> {
        let mut item = self.item(id)?.to_item();
        match &mut item {
            Item::Measure(measure) => measure.recheck.clear(),
            Item::Sticker(sticker) => sticker.recheck.clear(),
            Item::Callout(callout) => callout.recheck.clear(),
            Item::GuardCheck(check) => check.recheck.clear(),
            Item::Platform(platform) => platform.recheck.clear(),
            _ => return None,
        }
        Some(Edit::Put(item))
    }

    /// Each reviewer's last word on the assessment as it now stands.
    pub fn current_approvals(&self) -> Vec<&Approval> {
        let current = self.approvals.iter().filter(|approval| approval.edition == self.edition);
        let by_author: BTreeMap<_, _> =
            current.map(|approval| (approval.provided.as_ref().map(|stamp| &stamp.by), approval)).collect();
        by_author.into_values().collect()
    }

    /// Every sign code that an item names.
    pub fn signs_in_use(&self) -> BTreeSet<&str> {
        let lists = self.callouts.iter().map(|callout| &callout.signs);
        let lists = lists.chain(self.warnings.iter().map(|warning| &warning.signs));
        let lists = lists.chain(self.measures.iter().map(|measure| &measure.signs));
        let lists = lists.chain(self.hazards.iter().map(|hazard| &hazard.signs));
        lists.flatten().chain(self.stickers.iter().map(|sticker| &sticker.sign)).map(String::as_str).collect()
    }

    /// Artwork and documents; the shape belongs to the product revision.
    pub(crate) fn files(&self) -> impl Iterator<Item = &FileId> {
        let documents = self.documents.iter().flat_map(|document| &document.revisions);
        self.artwork.values().chain(documents.map(|revision| &revision.file))
    }
}
