//! The two models in the colours of what became of their faces.

use std::sync::Arc;

use hazmark_figure::Scene;
use hazmark_figure::scene::{Marks, VolumeCache, ZoneMark};
use hazmark_panels::tr;
use hazmark_record::spatial::{Extent, Section, Staging};
use hazmark_record::{Id, PsiRevision};
use hazmark_revise::{Comparison, Tint};
use hazmark_spatial::{Index, Stage};
use hazmark_step::Rgba;

use crate::extents::extents_of;
use crate::theme;

#[derive(Clone)]
pub struct Difference {
    pub comparison: Arc<Comparison>,
    /// The case on show, whose volumes are drawn.
    pub item: Option<Id>,
}

impl PartialEq for Difference {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.comparison, &other.comparison) && self.item == other.item
    }
}

fn colour(tint: Tint) -> Option<Rgba> {
    match tint {
        Tint::Same => None,
        Tint::Moved => Some([130, 185, 200, 255]),
        Tint::Changed => Some([245, 150, 20, 255]),
        Tint::Unsure => Some([160, 90, 210, 255]),
        Tint::Gone => Some([214, 40, 48, 255]),
        Tint::New => Some([40, 165, 85, 255]),
    }
}

pub fn legend(ui: &mut egui::Ui) {
    ui.horizontal_wrapped(|ui| {
        let names = [tr!("Unchanged"), tr!("Moved"), tr!("Changed"), tr!("Unsure"), tr!("Gone"), tr!("New")];
        for (tint, name) in
            [Tint::Same, Tint::Moved, Tint::Changed, Tint::Unsure, Tint::Gone, Tint::New].into_iter().zip(names)
        {
            crate::widgets::swatch(ui, colour(tint).unwrap_or(crate::draw::NEUTRAL), name);
        }
        crate::widgets::swatch(ui, theme::PICKED, tr!("Outline of the case on show"));
    });
}

fn paint(scene: &mut Scene, of_body: impl Fn(usize) -> Tint, of_face: impl Fn(usize, usize) -> Tint) {
    let model = scene.stage.index.model().clone();
    for instance in 0..model.instances.len() {
        if matches!(of_body(instance), Tint::Changed | Tint::Unsure) {
            let faces = 0..model.body_of(instance).faces.len();
            scene
                .tints
                .faces
                .extend(faces.filter_map(|face| Some(((instance, face), colour(of_face(instance, face))?))));
        } else {
            scene.tints.bodies.extend(colour(of_body(instance)).map(|colour| (instance, colour)));
        }
    }
}

impl Difference {
    fn scene(&self, index: &Arc<Index>, revision: &PsiRevision, staging: &Staging, volumes: &mut VolumeCache) -> Scene {
        let extents =
            self.item.map(|id| extents_of(revision, id)).unwrap_or_default().into_iter().map(|(_, extent)| extent);
        let volume = |extent| ZoneMark { name: String::new(), extent, colour: theme::PICKED };
        let zones = extents.filter(|extent| !matches!(extent, Extent::Topology(_))).map(volume).collect();
        Scene::new(index, staging, &Marks { zones, ..Marks::default() }, volumes)
    }

    pub fn new_scene(&self, revision: &PsiRevision, staging: &Staging, volumes: &mut VolumeCache) -> Scene {
        let (matching, mut scene) =
            (&self.comparison.matching, self.scene(&self.comparison.new, revision, staging, volumes));
        paint(
            &mut scene,
            |instance| matching.new_tint(instance),
            |instance, face| matching.new_face_tint(instance, face),
        );
        scene
    }

    /// `staging` is that of the new model.
    pub fn old_scene(&self, revision: &PsiRevision, staging: &Staging) -> Scene {
        let Comparison { old, new, matching } = &*self.comparison;
        let (old_from_new, shown) = (matching.new_from_old.inverse(), Stage::new(new, staging).visibility);
        let section = |section: &Section| Section {
            point: old_from_new.transform_point3(section.point.into()).into(),
            normal: old_from_new.transform_vector3(section.normal.into()).into(),
        };
        let staging =
            Staging { visibility: Vec::new(), sections: staging.sections.iter().map(section).collect(), ..*staging };
        let mut scene = self.scene(old, revision, &staging, &mut VolumeCache::default());
        for (visibility, part) in scene.stage.visibility.iter_mut().zip(&matching.parts) {
            *visibility = part.as_ref().map_or(*visibility, |part| shown[part.new]);
        }
        let visibility = &scene.stage.visibility;
        scene.caps.retain(|cap| visibility[cap.instance] == hazmark_record::spatial::Visibility::Shown);
        paint(
            &mut scene,
            |instance| matching.old_tint(instance),
            |instance, face| matching.old_face_tint(instance, face),
        );
        scene
    }
}
