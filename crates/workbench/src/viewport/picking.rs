//! What is hovered and picked.

use std::collections::BTreeSet;
use std::sync::Arc;

use egui::{Response, Ui};
use glam::DVec2;
use hazmark_figure::Scene;
use hazmark_panels::tr;
use hazmark_record::spatial::{Anchor, Camera, Member, Target};
use hazmark_spatial::select::{self, Capture};
use hazmark_spatial::{Element, Filter, Hit, Index, Lens, Place};

use super::{Viewport, point};

/// How near the pointer must be to an edge or a corner.
const REACH: f64 = 6.0;

#[derive(Clone)]
pub struct Pick {
    pub member: Member,
    pub places: Vec<Place>,
    /// Where it was clicked, if it was.
    pub hit: Option<Hit>,
}

#[derive(Default)]
pub struct Hovered {
    asked: Option<(DVec2, Camera, Filter, usize)>,
    pub hit: Option<Hit>,
}

impl Pick {
    pub fn of_member(index: &Index, member: Member) -> Option<Self> {
        Some(Self { places: index.resolve(&member).ok()?, member, hit: None })
    }

    fn of_place(index: &Index, place: Place) -> Self {
        Self { member: index.member(place), places: vec![place], hit: None }
    }

    pub fn of_hit(scene: &Scene, hit: Hit) -> Self {
        Self { member: scene.stage.member(&hit), places: vec![hit.place], hit: Some(hit) }
    }

    /// Such as "Face of Drive roller".
    pub fn name(&self) -> String {
        let part = hazmark_panels::part_name(&self.member.path);
        match self.member.target {
            Target::Part | Target::Body(_) => part.to_owned(),
            Target::Face(_) => tr!("Face of {part}", part = part),
            Target::Edge(_) => tr!("Edge of {part}", part = part),
            Target::Point { .. } => tr!("Point on {part}", part = part),
        }
    }

    /// Equal for equal members, and cheap to sort by.
    fn key(&self) -> (&str, u8, u32, [u64; 3]) {
        let (kind, id, at) = match self.member.target {
            Target::Part => (0, 0, [0.0; 3]),
            Target::Body(id) => (1, id, [0.0; 3]),
            Target::Face(id) => (2, id, [0.0; 3]),
            Target::Edge(id) => (3, id, [0.0; 3]),
            Target::Point { face, at } => (4, face, at),
        };
        (&self.member.path, kind, id, at.map(f64::to_bits))
    }
}

impl Viewport {
    pub fn set_picked(&mut self, picks: Vec<Pick>) {
        let mut seen = BTreeSet::new();
        self.picked = picks.iter().filter(|pick| seen.insert(pick.key())).cloned().collect();
        self.picks += 1;
    }

    pub fn picks(&self) -> u64 {
        self.picks
    }

    /// With `adding`, a pick joins the others, or leaves them if it is among them.
    pub fn choose(&mut self, pick: Option<Pick>, adding: bool) {
        let mut picks = if adding { std::mem::take(&mut self.picked) } else { Vec::new() };
        if let Some(pick) = pick {
            match picks.iter().position(|other| other.member == pick.member) {
                Some(known) => _ = picks.remove(known),
                None => picks.push(pick),
            }
        }
        self.set_picked(picks);
    }

    pub fn picked_members(&self) -> Vec<Member> {
        self.picked.iter().map(|pick| pick.member.clone()).collect()
    }

    pub fn picked_places(&self) -> Vec<Place> {
        self.picked.iter().flat_map(|pick| &pick.places).copied().collect()
    }

    /// The picked parts, and the bodies that the other picks are on.
    pub fn picked_bodies(&self) -> Vec<Member> {
        let (mut seen, mut members) = (BTreeSet::new(), Vec::new());
        for (pick, index) in self.picked.iter().zip(self.index().into_iter().cycle()) {
            match (pick.member.target, pick.places.first()) {
                (Target::Part, _) => members.push(pick.member.clone()),
                (_, Some(place)) if seen.insert(place.instance) => {
                    members.push(index.member(Place { element: Element::Body, ..*place }))
                }
                _ => {}
            }
        }
        members
    }

    /// The points that were clicked.
    pub fn picked_anchors(&self) -> Vec<Anchor> {
        self.picked.iter().filter_map(|pick| Some(self.scene()?.stage.anchor(pick.hit.as_ref()?))).collect()
    }

    fn grow(&mut self, more: impl Fn(&Index, &Pick) -> Vec<Pick>) {
        let Some(index) = self.index().cloned() else { return };
        let mut picks = self.picked.clone();
        let mut reached: BTreeSet<(String, u8, u32, [u64; 3])> = BTreeSet::new();
        let owned = |pick: &Pick| (pick.member.path.clone(), pick.key().1, pick.key().2, pick.key().3);
        for pick in &self.picked {
            if !reached.contains(&owned(pick)) {
                let found = more(&index, pick);
                reached.extend(found.iter().map(owned));
                picks.extend(found);
            }
        }
        self.set_picked(picks);
    }

    pub fn grow_tangent(&mut self) {
        self.grow(|index, pick| match pick.places[..] {
            [place @ Place { element: Element::Face(_) | Element::Edge(_), .. }] => {
                select::tangent(index, place).into_iter().map(|place| Pick::of_place(index, place)).collect()
            }
            _ => Vec::new(),
        });
    }

    pub fn pick_all_occurrences(&mut self) {
        self.grow(|index, pick| {
            index
                .in_all_occurrences(&pick.member)
                .into_iter()
                .flatten()
                .filter_map(|member| Pick::of_member(index, member))
                .collect()
        });
    }

    /// Swaps the last click's pick for the next thing under it.
    pub fn pick_behind(&mut self) {
        let Some((scene, last)) = self.scene().cloned().zip(self.picked.last().and_then(|pick| pick.hit)) else {
            return;
        };
        let Some(here) = self.under_click.iter().position(|hit| hit.place == last.place) else { return };
        self.picked.pop();
        self.choose(Some(Pick::of_hit(&scene, self.under_click[(here + 1) % self.under_click.len()])), true);
    }

    pub(super) fn pick_in_box(&mut self, scene: &Scene, lens: &Lens, corners: [DVec2; 2], adding: bool) {
        // As in CAD systems, a box drawn leftwards takes all that it touches.
        let capture = if corners[1].x < corners[0].x { Capture::Touching } else { Capture::Inside };
        let found = select::in_box(&scene.stage, lens, corners, self.filter, capture)
            .into_iter()
            .map(|place| Pick::of_place(&scene.stage.index, place));
        let kept = if adding { std::mem::take(&mut self.picked) } else { Vec::new() };
        self.set_picked(kept.into_iter().chain(found).collect());
    }

    /// With `any_axis`, an edge near the pointer comes before the face under it, whatever the filter.
    pub(super) fn hover(&mut self, response: &Response, scene: &Arc<Scene>, lens: &Lens, any_axis: bool) {
        let pixel = response
            .hover_pos()
            .filter(|_| self.drag.is_none() && self.flight.is_none())
            .map(|at| point(at - response.rect.min));
        let filter = if any_axis { Filter::Edge } else { self.filter };
        let asked = pixel.zip(self.camera).map(|(pixel, camera)| (pixel, camera, filter, Arc::as_ptr(scene).addr()));
        if std::mem::replace(&mut self.hovered.asked, asked) != asked {
            let pick = |filter| scene.stage.pick(lens, pixel?, filter, if any_axis { REACH / 2.0 } else { REACH });
            self.hovered.hit = pick(filter).or_else(|| pick(Filter::Face).filter(|_| any_axis));
        }
    }

    pub(super) fn remember_click(&mut self, response: &Response, scene: &Scene, lens: &Lens) {
        let pixel = response.interact_pointer_pos().map(|at| point(at - response.rect.min));
        self.under_click = pixel.map(|pixel| scene.stage.pick_all(lens, pixel, self.filter, REACH)).unwrap_or_default();
    }

    /// Lists everything under the last click, the nearest first.
    pub(super) fn under_click_menu(&mut self, ui: &mut Ui, scene: &Scene) {
        for hit in self.under_click.clone().into_iter().take(12) {
            let pick = Pick::of_hit(scene, hit);
            let response = ui.button(pick.name());
            if response.hovered() {
                self.hovered.hit = Some(hit);
            }
            if response.clicked() {
                self.choose(Some(pick), ui.input(|input| input.modifiers.command || input.modifiers.shift));
            }
        }
    }
}
