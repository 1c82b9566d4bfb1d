//! One of the two models, prepared for matching.

use std::collections::BTreeMap;

use glam::{DAffine3, DVec3};
use hazmark_step::Model;
use rayon::prelude::*;

use super::choose::ratio;
use super::shape::Shape;
use super::sweep::Sweep;

pub struct Side<'a> {
    pub model: &'a Model,
    pub shapes: Vec<Shape<'a>>,
    /// For each body, a name that no other body has.
    pub names: Vec<Option<String>>,
    /// The instances in world space.
    pub by_centre: Sweep,
}

/// A part's name without the version that CAD systems append, as in `Guard v12`.
pub fn stem(name: &str) -> String {
    let name = name.to_lowercase();
    let is_version = |word: &&str| {
        word.strip_prefix('v').is_some_and(|rest| !rest.is_empty() && rest.bytes().all(|b| b.is_ascii_digit()))
    };
    name.split([' ', '_', '-']).filter(|word| !word.is_empty() && !is_version(word)).collect::<Vec<_>>().join(" ")
}

impl<'a> Side<'a> {
    pub fn new(model: &'a Model) -> Self {
        let shapes: Vec<_> = model.bodies.par_iter().map(|body| Shape::new(body, model.tolerance.chord_mm())).collect();
        let mut names = vec![None; shapes.len()];
        for (index, instance) in model.instances.iter().enumerate() {
            let occurrence = model.occurrence_of(index);
            let body = if occurrence.instances.len() > 1 { model.body_of(index).name.as_str() } else { "" };
            names[instance.body as usize].get_or_insert_with(|| format!("{}/{body}", stem(&occurrence.part)));
        }
        let mut uses = BTreeMap::<String, usize>::new();
        names.iter().flatten().for_each(|name| *uses.entry(name.clone()).or_default() += 1);
        let names = names.into_iter().map(|name| name.filter(|name| uses[name] == 1 && name != "/")).collect();
        let placed = model.instances.iter();
        let centres = placed.map(|one| one.world_from_mesh.transform_point3(shapes[one.body as usize].centre));
        Self { model, by_centre: Sweep::new(centres), names, shapes }
    }

    pub fn count(&self) -> usize {
        self.model.instances.len()
    }

    pub fn body(&self, instance: usize) -> usize {
        self.model.instances[instance].body as usize
    }

    pub fn shape(&self, instance: usize) -> &Shape<'a> {
        &self.shapes[self.body(instance)]
    }

    pub fn world_from_mesh(&self, instance: usize) -> DAffine3 {
        self.model.instances[instance].world_from_mesh
    }

    pub fn centre(&self, instance: usize) -> DVec3 {
        self.world_from_mesh(instance).transform_point3(self.shape(instance).centre)
    }

    pub fn largest_first(&self) -> Vec<usize> {
        let mut instances: Vec<_> = (0..self.count()).collect();
        instances.sort_by(|&a, &b| self.shape(b).area_mm2.total_cmp(&self.shape(a).area_mm2));
        instances
    }
}

pub struct Sides<'a> {
    pub old: Side<'a>,
    pub new: Side<'a>,
}

impl Sides<'_> {
    pub fn are_lone_bodies(&self) -> bool {
        self.old.count() == 1 && self.new.count() == 1
    }

    /// The move between the mesh spaces of two instances that a move of the world stands for.
    pub fn between(&self, old: usize, new: usize, world: &DAffine3) -> DAffine3 {
        self.new.world_from_mesh(new).inverse() * *world * self.old.world_from_mesh(old)
    }

    /// The move of the world that a move between the mesh spaces stands for.
    pub fn motion(&self, old: usize, new: usize, new_from_old: &DAffine3) -> DAffine3 {
        self.new.world_from_mesh(new) * *new_from_old * self.old.world_from_mesh(old).inverse()
    }

    pub fn namesakes(&self, old_body: usize, new_body: usize) -> bool {
        self.old.names[old_body].is_some() && self.old.names[old_body] == self.new.names[new_body]
    }

    /// From 0 to 1, wherever the bodies lie.
    pub fn likeness(&self, old_body: usize, new_body: usize) -> f64 {
        let (from, to) = (&self.old.shapes[old_body], &self.new.shapes[new_body]);
        let area = ratio(from.area_mm2, to.area_mm2);
        if from.landmarks.is_empty() && to.landmarks.is_empty() {
            return area;
        }
        from.landmarks.likeness(&to.landmarks) * (0.7 + 0.3 * area)
    }

    /// The new instances that stand, much as it was, where the move puts an old one, with how well each fits.
    pub fn in_place(&self, old: usize, world: &DAffine3) -> Vec<(f64, usize)> {
        let from = self.old.shape(old);
        let slack = 2.0 * from.chord_mm + 0.01 * from.body.bounds.diagonal();
        let fit = |(distance, new): (f64, usize)| {
            let (to, between) = (self.new.shape(new), self.between(old, new, world));
            let landed = if from.landmarks.is_empty() && to.landmarks.is_empty() {
                ratio(from.area_mm2, to.area_mm2)
            } else {
                from.landmarks.landed(&to.landmarks, &between, 32).min(to.landmarks.landed(
                    &from.landmarks,
                    &between.inverse(),
                    32,
                ))
            };
            (landed >= 0.9).then_some((landed - 0.1 * distance / slack, new))
        };
        self.new.by_centre.within(world.transform_point3(self.old.centre(old)), slack).filter_map(fit).collect()
    }
}
