//! Finds the members of a zone or a link in the new model.

use std::collections::BTreeSet;

use hazmark_record::spatial::{Member, Target};
use hazmark_record::{Text, Verdict};
use hazmark_spatial::{Element, Place};

use super::Comparison;
use super::describe::name_of;
use super::words::{add_new, say, shortened};
use crate::matching::stem;
use crate::{FaceMatch, PartMatch};

/// What became of some members.
#[derive(Debug, Default)]
pub struct Followed {
    /// For what is unsure, the likeliest.
    pub members: Vec<Member>,
    pub candidates: Vec<Member>,
    pub changed: bool,
    pub unsure: bool,
    pub moved: bool,
    pub reasons: Vec<Text>,
}

impl Followed {
    pub fn verdict(&self) -> Verdict {
        match self {
            Self { unsure: true, .. } => Verdict::Unsure,
            Self { members, .. } if members.is_empty() => Verdict::Gone,
            Self { changed: true, .. } => Verdict::Changed,
            _ => Verdict::Same,
        }
    }

    pub fn change(&mut self, reason: Text) {
        self.changed = true;
        self.reasons.push(reason);
    }

    pub fn doubt(&mut self, reason: Text) {
        self.unsure = true;
        self.reasons.insert(0, reason);
    }
}

impl Comparison {
    pub(super) fn follow(&self, members: &[Member]) -> Followed {
        let (mut followed, mut moves) = (Followed::default(), Vec::new());
        for member in members {
            let places = match self.old.resolve(member) {
                Ok(places) => places,
                Err(error) => {
                    let path = &member.path;
                    followed.doubt(say!(
                        "It was not found in the old model: {error}.",
                        "Die Geometrie in „{path}“ war schon im alten Modell nicht zu finden."
                    ));
                    continue;
                }
            };
            if member.target == Target::Part {
                self.follow_part(&member.path, &places, &mut followed);
            } else {
                places.iter().for_each(|&place| self.follow_place(place, &mut followed));
            }
            let parts =
                places.iter().filter_map(|place| Some((place.instance, self.matching.parts[place.instance].as_ref()?)));
            let moved: Vec<_> = parts.filter(|(_, part)| part.has_moved()).collect();
            let size = |instance: usize| self.old.model().body_of(instance).bounds.diagonal();
            if let Some(&(instance, part)) = moved.iter().max_by(|a, b| size(a.0).total_cmp(&size(b.0))) {
                let name = if moved.len() == places.len() { member.path.clone() } else { self.old_name(instance) };
                add_new(&mut moves, [self.movement(&name, instance, part)]);
            }
        }
        let mut distinct = Followed {
            moved: !moves.is_empty(),
            changed: followed.changed,
            unsure: followed.unsure,
            ..Followed::default()
        };
        add_new(&mut distinct.members, followed.members);
        add_new(&mut distinct.candidates, followed.candidates);
        add_new(&mut distinct.reasons, followed.reasons);
        distinct.reasons = [shortened(distinct.reasons), shortened(moves)].concat();
        distinct
    }

    /// The match of an old instance, after noting if it is gone or in doubt.
    fn part_of(&self, instance: usize, followed: &mut Followed) -> Option<&PartMatch> {
        let (part, name) = (self.matching.parts[instance].as_ref(), self.old_name(instance));
        match part {
            None => followed.change(say!("“{name}” is gone.", "„{name}“ ist entfallen.")),
            Some(part) if part.verdict == Verdict::Unsure => followed.doubt(say!(
                "It is not clear which of several like parts “{name}” became.",
                "Es ist unklar, welches von mehreren ähnlichen Teilen „{name}“ entspricht."
            )),
            Some(_) => {}
        }
        part
    }

    fn follow_place(&self, place: Place, followed: &mut Followed) {
        let Place { instance, element } = place;
        let Some(part) = self.part_of(instance, followed) else { return };
        let (old, new, name) = (&**self.old.model(), &**self.new.model(), self.old_name(instance));
        let (found, wrap): (FaceMatch, fn(usize) -> Element) = match element {
            Element::Body => (FaceMatch { verdict: part.verdict, new: vec![0] }, |_| Element::Body),
            Element::Face(face) | Element::Point { face, .. } => (self.matching.face(instance, face), Element::Face),
            Element::Edge(edge) => (self.matching.edge(old, new, instance, edge), Element::Edge),
        };
        let is_edge = matches!(element, Element::Edge(_));
        let (thing, ding) = if is_edge { ("An edge", "Eine Kante") } else { ("A face", "Eine Fläche") };
        let mut elements: Vec<Element> = found.new.iter().copied().map(wrap).collect();
        if let Element::Point { face, at } = element {
            let point = self.matching.point_on_face(old, new, instance, face, at);
            elements = point.map(|point| Element::Point { face: point.on, at: point.at }).into_iter().collect();
        }
        if elements.is_empty() {
            return followed.change(say!("{thing} of “{name}” is gone.", "{ding} von „{name}“ ist entfallen."));
        }
        let in_instance = |instance, element| self.new.member(Place { instance, element });
        match found.verdict {
            Verdict::Unsure => {
                let twins = part.rivals.iter().filter(|&&rival| {
                    new.instances[rival].body == new.instances[part.new].body || element == Element::Body
                });
                let homes = [&part.new].into_iter().chain(twins);
                followed
                    .candidates
                    .extend(homes.flat_map(|&home| elements.iter().map(move |&one| in_instance(home, one))));
                if part.verdict != Verdict::Unsure {
                    elements.truncate(1);
                    followed.doubt(say!(
                        "{thing} of “{name}” has no clear counterpart.",
                        "{ding} von „{name}“ hat kein eindeutiges Gegenstück."
                    ));
                }
            }
            // That the body moved is told with the other moves.
            Verdict::Changed if part.verdict == Verdict::Same => followed.changed = true,
            Verdict::Changed => followed.change(match element {
                Element::Body => self.body_change(instance, part),
                Element::Edge(edge) => self.edge_change(instance, part, edge, &found.new),
                Element::Face(face) | Element::Point { face, .. } => self.face_change(instance, part, face, &found.new),
            }),
            Verdict::Same | Verdict::Gone => {}
        }
        followed.members.extend(elements.into_iter().map(|element| in_instance(part.new, element)));
    }

    fn follow_part(&self, path: &str, places: &[Place], followed: &mut Followed) {
        let mut partners = BTreeSet::new();
        if places.iter().all(|place| self.matching.parts[place.instance].is_none()) {
            return followed.change(say!("“{path}” is gone.", "„{path}“ ist entfallen."));
        }
        for &Place { instance, .. } in places {
            let Some(part) = self.part_of(instance, followed) else { continue };
            partners.insert(part.new);
            match part.verdict {
                Verdict::Changed => followed.change(self.body_change(instance, part)),
                Verdict::Unsure => {
                    followed.candidates.extend([&part.new].into_iter().chain(&part.rivals).map(|&one| self.whole(one)))
                }
                _ => followed.changed |= part.moved_in_part,
            }
        }
        let model = self.new.model();
        let Some(home) = self.home_of(path, &partners) else {
            return followed.members.extend(partners.into_iter().map(|partner| self.whole(partner)));
        };
        for added in model.instances_under(home).filter(|instance| !partners.contains(instance)) {
            let name = name_of(model, added);
            followed.change(say!("“{name}” is new in it.", "„{name}“ ist darin neu."));
        }
        followed.members.push(Member { path: model.occurrences[home].path.clone(), target: Target::Part });
    }

    /// A new instance as a part, or as a body where its part holds more.
    pub(super) fn whole(&self, instance: usize) -> Member {
        let (model, body) = (self.new.model(), self.new.member(Place { instance, element: Element::Body }));
        let alone = model.instances_under(model.instances[instance].occurrence as usize).len() == 1;
        if alone { Member { target: Target::Part, ..body } } else { body }
    }

    /// The new occurrence that holds all the partners and nothing else that was there before.
    fn home_of(&self, path: &str, partners: &BTreeSet<usize>) -> Option<usize> {
        let model = self.new.model();
        let before = &self.old.model().occurrences[self.old.occurrence(path).ok()?];
        let (first, last) = (*partners.first()?, *partners.last()?);
        let parent = |&at: &usize| model.occurrences[at].parent.map(|parent| parent as usize);
        let fits = |&at: &usize| {
            let mut inside = model.instances_under(at);
            inside.contains(&last) && inside.all(|one| partners.contains(&one) || self.matching.origins[one].is_none())
        };
        let homes: Vec<_> =
            std::iter::successors(Some(model.instances[first].occurrence as usize), parent).filter(fits).collect();
        let is_namesake = |at: &&usize| {
            let after = &model.occurrences[**at];
            stem(&after.part) == stem(&before.part) || before.parent.is_none() && after.parent.is_none()
        };
        homes.iter().find(is_namesake).or(homes.first()).copied()
    }
}
