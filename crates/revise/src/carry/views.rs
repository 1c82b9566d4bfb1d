//! Keeps saved views looking at what they looked at.

use glam::{DAffine3, DVec3};
use hazmark_record::spatial::{Camera, Point, Section, Staging, Up};
use hazmark_record::{Id, PsiRevision, View};
use hazmark_spatial::camera::up_vector;
use hazmark_step::Bounds;

use super::Comparison;
use super::words::add_new;

/// What a view is about: its box in the old world, and how far it went beyond what the whole model did.
#[derive(Debug, Clone, Copy)]
pub struct Subject {
    pub bounds: Bounds,
    pub shift: DVec3,
}

fn point(new_from_old: &DAffine3, point: Point) -> Point {
    new_from_old.transform_point3(point.into()).into()
}

fn vector(new_from_old: &DAffine3, vector: Point) -> Point {
    new_from_old.transform_vector3(vector.into()).into()
}

impl Comparison {
    /// The axis of the new model that points where `up` did in the old.
    pub fn up(&self, up: Up) -> Up {
        let sky = self.matching.new_from_old.transform_vector3(up_vector(up));
        let all = [Up::X, Up::Y, Up::Z, Up::MinusX, Up::MinusY, Up::MinusZ];
        all.into_iter().max_by(|&a, &b| up_vector(a).dot(sky).total_cmp(&up_vector(b).dot(sky))).unwrap_or(up)
    }

    /// A section goes with the subject if it cuts it.
    pub(super) fn follow_staging(&self, staging: &Staging, subject: Option<Subject>) -> Staging {
        let mut visibility = Vec::new();
        for (member, shown) in &staging.visibility {
            for member in self.follow(std::slice::from_ref(member)).members {
                visibility.retain(|(earlier, _)| *earlier != member);
                visibility.push((member, *shown));
            }
        }
        let section = |section: &Section| {
            let side = |corner: DVec3| (corner - DVec3::from(section.point)).dot(section.normal.into()) > 0.0;
            let cut = subject.filter(|subject| {
                (1..8).contains(&subject.bounds.corners().into_iter().filter(|&at| side(at)).count())
            });
            let moved =
                DAffine3::from_translation(cut.map_or(DVec3::ZERO, |cut| cut.shift)) * self.matching.new_from_old;
            Section { point: point(&moved, section.point), normal: vector(&moved, section.normal) }
        };
        Staging { visibility, sections: staging.sections.iter().map(section).collect(), ..staging.clone() }
    }

    /// A close view goes with its subject but does not turn with it, so that the picture stays upright.
    pub(super) fn follow_view(&self, view: &View, revision: &PsiRevision, zones: &[(Id, Subject)]) -> View {
        let subject = view.camera.as_ref().and_then(|camera| self.subject(camera, view, revision, zones));
        let camera = view.camera.map(|camera| {
            let close = camera.height_mm < 0.5 * self.old.model().bounds().diagonal();
            let shift = subject.filter(|_| close).map_or(DVec3::ZERO, |subject| subject.shift);
            let moved = DAffine3::from_translation(shift) * self.matching.new_from_old;
            Camera {
                eye: point(&moved, camera.eye),
                target: point(&moved, camera.target),
                up: vector(&moved, camera.up),
                ..camera
            }
        });
        View { camera, staging: self.follow_staging(&view.staging, subject), ..view.clone() }
    }

    /// The zones in the picture if they went the same way, or with none the smallest sizeable part at its target.
    fn subject(
        &self,
        camera: &Camera,
        view: &View,
        revision: &PsiRevision,
        zones: &[(Id, Subject)],
    ) -> Option<Subject> {
        let target = Bounds::of([camera.target.into()]);
        let mut shown = Vec::new();
        add_new(&mut shown, revision.placements().filter(|pair| view.shows(pair.0)).map(|pair| pair.1));
        let seen =
            zones.iter().filter(|(id, zone)| shown.contains(id) && zone.bounds.gap(&target) < camera.height_mm / 2.0);
        let seen: Vec<Subject> = seen.map(|zone| zone.1).collect();
        if !seen.is_empty() {
            let shift = seen.iter().map(|zone| zone.shift).sum::<DVec3>() / seen.len() as f64;
            let bounds = seen.iter().map(|zone| zone.bounds).fold(Bounds::EMPTY, Bounds::union);
            let together = seen.iter().all(|zone| zone.shift.distance(shift) < 0.25 * camera.height_mm);
            return together.then_some(Subject { bounds, shift });
        }
        let model = self.old.model();
        let boxes = (0..model.instances.len()).map(|instance| (model.instance_bounds(instance), instance));
        let at_target =
            boxes.filter(|(bounds, _)| bounds.gap(&target) < 1.0 && bounds.diagonal() > 0.2 * camera.height_mm);
        let (bounds, instance) = at_target.min_by(|a, b| a.0.diagonal().total_cmp(&b.0.diagonal()))?;
        let part = self.matching.parts[instance].as_ref().filter(|part| part.has_moved())?;
        let shift = part.motion.transform_point3(target.min) - self.matching.new_from_old.transform_point3(target.min);
        Some(Subject { bounds, shift })
    }
}
