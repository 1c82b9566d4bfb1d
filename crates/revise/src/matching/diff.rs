//! A matching by paths and `#id`s, as `hazmark diff` prints it.

use hazmark_record::Verdict;
use hazmark_step::{Id, Model};
use serde::Serialize;

use super::{Matching, Tint};

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Diff<'a> {
    pub relatedness: f64,
    pub unrelated: bool,
    /// The columns of the rotation and then the shift that take the old world onto the new, if it is another.
    pub new_from_old: Option<[[f64; 3]; 4]>,
    /// Each old placed body, then each that is only in the new model.
    pub parts: Vec<PartDiff<'a>>,
    /// Each face of each old occurrence.
    pub faces: Vec<FaceDiff<'a>>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct PartDiff<'a> {
    pub path: Option<&'a str>,
    pub new_path: Option<&'a str>,
    /// Only where the part has several bodies.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub body: Option<String>,
    pub verdict: Tint,
    pub moved_mm: f64,
    pub changed_faces: usize,
    pub gone_faces: usize,
    /// The `#id`s of faces that no old face became.
    pub new_faces: Vec<Id>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct FaceDiff<'a> {
    pub old: Id,
    pub path: &'a str,
    pub verdict: Verdict,
    pub new: Vec<Id>,
    pub new_path: Option<&'a str>,
}

fn body_name(model: &Model, instance: usize) -> Option<String> {
    let body = model.body_of(instance);
    let name = || if body.name.trim().is_empty() { format!("#{}", body.id) } else { body.name.clone() };
    (model.occurrence_of(instance).instances.len() > 1).then(name)
}

impl Matching {
    pub fn diff<'a>(&self, old: &'a Model, new: &'a Model) -> Diff<'a> {
        let fresh = |instance: usize| {
            let faces = new.body_of(instance).faces.iter().enumerate();
            faces.filter(|(at, _)| self.new_face_tint(instance, *at) == Tint::New).map(|(_, face)| face.id).collect()
        };
        let (mut parts, mut faces) = (Vec::new(), Vec::<FaceDiff>::new());
        for (instance, part) in self.parts.iter().enumerate() {
            let path = old.occurrence_of(instance).path.as_str();
            let new_path = part.as_ref().map(|part| new.occurrence_of(part.new).path.as_str());
            let partners = part.as_ref().map_or(&[][..], |part| &new.body_of(part.new).faces);
            let first = faces.len();
            faces.extend(old.body_of(instance).faces.iter().enumerate().map(|(at, face)| {
                let found = self.face(instance, at);
                let new = found.new.iter().map(|&partner| partners[partner].id).collect();
                FaceDiff { old: face.id, path, verdict: found.verdict, new, new_path }
            }));
            let count = |verdict| faces[first..].iter().filter(|face| face.verdict == verdict).count();
            parts.push(PartDiff {
                path: Some(path),
                new_path,
                body: body_name(old, instance),
                verdict: self.old_tint(instance),
                moved_mm: part.as_ref().map_or(0.0, |part| part.moved_mm),
                changed_faces: count(Verdict::Changed) + count(Verdict::Unsure),
                gone_faces: count(Verdict::Gone),
                new_faces: part.as_ref().map(|part| fresh(part.new)).unwrap_or_default(),
            });
        }
        parts.extend((0..self.origins.len()).filter(|&at| self.origins[at].is_none()).map(|at| PartDiff {
            path: None,
            new_path: Some(&new.occurrence_of(at).path),
            body: body_name(new, at),
            verdict: Tint::New,
            moved_mm: 0.0,
            changed_faces: 0,
            gone_faces: 0,
            new_faces: fresh(at),
        }));
        let new_from_old =
            (self.new_from_old != glam::DAffine3::IDENTITY).then(|| self.new_from_old.to_cols_array_2d());
        Diff { relatedness: self.relatedness, unrelated: self.is_unrelated(), new_from_old, parts, faces }
    }
}
