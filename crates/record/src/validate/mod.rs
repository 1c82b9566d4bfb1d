//! What must hold of a project after any edit, and of any project that is read from a file.

mod geometry;

use std::collections::BTreeSet;

use crate::*;
pub(crate) use geometry::anchor;
use geometry::{camera, direction, extent, in_range, member, members, not_parallel, positive, staging};

pub(crate) type Checked = Result<(), String>;

pub(crate) fn require(holds: bool, otherwise: &str) -> Checked {
    if holds { Ok(()) } else { Err(otherwise.into()) }
}

fn signs(codes: &[String]) -> Checked {
    codes.iter().try_for_each(|code| {
        let fits =
            (1..=40).contains(&code.chars().count()) && code.chars().all(|c| c.is_alphanumeric() || "-_.".contains(c));
        fits.then_some(()).ok_or_else(|| format!("\"{code}\" is not a sign code"))
    })
}

struct Scope<'a> {
    project: &'a Project,
    revision: &'a PsiRevision,
    files: &'a Files,
}

impl Scope<'_> {
    fn file(&self, id: &FileId) -> Checked {
        self.files.get(id).map(|_| ()).ok_or_else(|| format!("the file {id} is not in the project"))
    }

    fn on_shape(&self, points_at_geometry: bool) -> Checked {
        let has_shape = self.project.shape(self.revision).is_some();
        require(has_shape || !points_at_geometry, "it points at geometry, but the product revision has no model")
    }

    fn rating(&self, rating: &Option<Rating>, purpose: Purpose) -> Checked {
        let Some(Rating { method: key, factors, .. }) = rating else { return Ok(()) };
        let method = self
            .revision
            .method(key)
            .ok_or_else(|| format!("it is rated by \"{key}\", but there would be no such method"))?;
        require(method.purpose == purpose, "a performance level and a risk each need a method of their own kind")?;
        factors.iter().try_for_each(|(factor, level)| {
            let known = method.factors.iter().any(|known| known.key == *factor && known.level(level).is_some());
            known.then_some(()).ok_or_else(|| format!("the method \"{key}\" has no level \"{level}\" of \"{factor}\""))
        })
    }

    fn measure(&self, measure: &Measure) -> Checked {
        let known = measure.carried_out_in.is_none_or(|id| self.project.product_revision(id).is_some());
        require(known, "the product revision that carried it out does not exist")?;
        if let Some(safeguard) = measure.safeguard.and_then(|id| self.revision.safeguards.get(id)) {
            let label = &measure.safeguard_revision;
            let known = label.is_empty() || safeguard.revisions.iter().any(|revision| revision.label == *label);
            require(known, "it uses a revision that its safeguard would not have")?;
        }
        self.on_shape(!measure.occurrences.is_empty()).and(measure.occurrences.iter().try_for_each(member))?;
        signs(&measure.signs).and(self.rating(&measure.required_pl, Purpose::PerformanceLevel))
    }

    fn guard_check(&self, check: &GuardCheck) -> Checked {
        self.on_shape(check.members().next().is_some() || !check.extents().is_empty())?;
        check.members().try_for_each(member).and(check.extents().iter().try_for_each(extent))?;
        match &check.setup {
            Setup::Reach(reach) => {
                reach.meshes.iter().try_for_each(|mesh| members(&mesh.sheets).and(positive(&[mesh.opening_mm])))?;
            }
            Setup::Crushing { .. } => {}
            Setup::Curtain(curtain) => {
                let figures = [curtain.detection_mm, curtain.stopping_ms, curtain.supplement_mm];
                in_range(&figures)?;
                require(figures.iter().all(|figure| *figure >= 0.0), "a size or a time cannot be negative")?;
            }
        }
        check.result.iter().flat_map(|result| &result.ways).try_for_each(|way| {
            let ends = way.dimensions.iter().flat_map(|dimension| &dimension.ends);
            way.path.iter().chain(way.openings.iter().flatten()).chain(ends).try_for_each(|point| in_range(point))?;
            in_range(&[way.required_mm, way.actual_mm])
        })
    }

    fn content(&self, kind: Kind, id: Id) -> Checked {
        let revision = self.revision;
        let checked = match kind {
            Kind::Hazard => revision.hazards.get(id).map(|hazard| {
                let finite = hazard.quantity.as_ref().is_none_or(|quantity| quantity.value.is_finite());
                require(finite, "its quantity is not finite").and(signs(&hazard.signs))
            }),
            Kind::Zone => revision.zones.get(id).map(|Zone { mapping, .. }| {
                self.on_shape(mapping.extent.is_some()).and(mapping.extent.iter().try_for_each(extent))?;
                let Some(review) = &mapping.review else { return Ok(()) };
                let placed = mapping.extent.is_some() || matches!(review.decision, None | Some(ZoneChoice::Retire));
                require(placed, "it has no geometry to accept; pick it again or retire it")?;
                review.candidates.iter().try_for_each(member)
            }),
            Kind::Situation => revision.situations.get(id).map(|situation| {
                self.rating(&situation.initial, Purpose::Risk).and(self.rating(&situation.residual, Purpose::Risk))
            }),
            Kind::Measure => revision.measures.get(id).map(|measure| self.measure(measure)),
            Kind::FailureMode => revision.failure_modes.get(id).map(|mode| {
                self.on_shape(!mode.parts.is_empty()).and(mode.parts.iter().try_for_each(member))?;
                mode.validate(&revision.product.scale)
            }),
            Kind::Warning => revision.warnings.get(id).map(|warning| signs(&warning.signs)),
            Kind::Document => revision
                .documents
                .get(id)
                .map(|document| document.revisions.iter().try_for_each(|one| self.file(&one.file))),
            Kind::Analysis => revision.analyses.get(id).map(|analysis| {
                let ordered = analysis.valid_from.zip(analysis.valid_until).is_none_or(|(from, until)| from <= until);
                require(ordered, "its validity ends before it begins")
            }),
            Kind::Matrix => revision.matrices.get(id).map(|Matrix { method, .. }| {
                let namesakes = revision.methods().filter(|other| other.key == method.key).count();
                method.validate().and(require(namesakes == 1, "another method has the same key"))
            }),
            Kind::ChangeRequest => revision.change_requests.get(id).map(|request| {
                let mut named = request.raised_in.iter().chain(&request.carried_out_in);
                require(named.all(|id| self.project.product_revision(*id).is_some()), "its product revision is missing")
            }),
            Kind::Callout => revision.callouts.get(id).map(|callout| {
                self.on_shape(!callout.leaders.is_empty())?;
                signs(&callout.signs).and(callout.leaders.iter().try_for_each(anchor))
            }),
            Kind::Sticker => revision.stickers.get(id).map(|sticker| {
                signs(std::slice::from_ref(&sticker.sign))?;
                let Some(sticking) = &sticker.sticking else { return Ok(()) };
                self.on_shape(true).and(anchor(&sticking.anchor)).and(positive(&[sticking.width_mm]))?;
                direction(&sticking.normal).and(direction(&sticking.up))?;
                require(not_parallel(sticking.normal, sticking.up), "the sign's top points out of its face")
            }),
            Kind::View => revision.views.get(id).map(|view| {
                view.camera.iter().try_for_each(camera).and(staging(&view.staging))?;
                self.on_shape(!view.staging.visibility.is_empty())?;
                view.positions.values().try_for_each(|position| in_range(position))
            }),
            Kind::Definition => revision.definitions.get(id).map(|definition| staging(&definition.staging)),
            Kind::Comment => revision.comments.get(id).map(|comment| comment.anchor.iter().try_for_each(anchor)),
            Kind::Waiver => revision
                .waivers
                .get(id)
                .map(|waiver| require(!waiver.reason.trim().is_empty(), "a waiver needs a reason")),
            Kind::GuardCheck => revision.guard_checks.get(id).map(|check| self.guard_check(check)),
            Kind::Platform => revision.platforms.get(id).map(|platform| {
                self.on_shape(platform.extent.is_some()).and(platform.extent.iter().try_for_each(extent))
            }),
            Kind::Safeguard | Kind::Audience | Kind::Approval | Kind::NewPart => None,
            Kind::Unit | Kind::Component | Kind::Event | Kind::Activity | Kind::Condition | Kind::Batch => None,
        };
        checked.unwrap_or(Ok(()))
    }

    fn item(&self, item: &dyn AnyItem) -> Result<(), Refusal> {
        let head = item.head();
        let mut dangling = None;
        item.links(&mut |kind, target| {
            if self.revision.item_of(kind, target).is_none() {
                dangling = Some(Refusal::Dangling { item: head.title("en"), kind, target });
            }
        });
        dangling.map_or(Ok(()), Err)?;
        self.content(head.kind, head.id).map_err(|cause| Refusal::Invalid { item: head.title("en"), cause })
    }

    fn settings(&self) -> Result<(), Refusal> {
        let product = &self.revision.product;
        let checks = || {
            let known = self.project.product_revision(self.revision.product_revision).is_some();
            require(known, "its product revision does not exist")?;
            if let Some(code) = product.languages.iter().find(|code| !is_language_code(code)) {
                return Err(format!("\"{code}\" is not a language code such as en or pt-BR"));
            }
            let method = Some(Rating::new(&product.method)).filter(|rating| !rating.method.is_empty());
            self.rating(&method, Purpose::Risk)?;
            product.scale.validate()?;
            in_range(&[product.floor_below_mm])?;
            let shape = self.project.shape(self.revision).into_iter().flat_map(Shape::files);
            shape.chain(self.revision.artwork.values()).try_for_each(|file| self.file(file))?;
            self.revision.artwork.keys().try_for_each(|code| signs(std::slice::from_ref(code)))
        };
        checks().map_err(|cause| Refusal::Invalid { item: format!("PSI revision {}", self.revision.number), cause })
    }
}

/// Checks the current revision, given that `before` was sound.
pub(crate) fn changes(before: &PsiRevision, project: &Project, files: &Files) -> Result<(), Refusal> {
    let scope = Scope { project, revision: &project.current, files };
    scope.settings()?;
    let mut recheck = BTreeSet::new();
    recheck.extend((before.product.scale != project.current.product.scale).then_some(Kind::FailureMode));
    for (old, new) in before.differences(&project.current) {
        new.into_iter().try_for_each(|item| scope.item(item))?;
        match old.map(|item| item.head().kind) {
            Some(Kind::Matrix) => recheck.extend([Kind::Situation, Kind::Measure]),
            Some(Kind::Safeguard) => recheck.extend([Kind::Measure]),
            _ => {}
        }
    }
    recheck.into_iter().flat_map(|kind| project.current.items_of(kind)).try_for_each(|item| scope.item(item))
}

impl Project {
    /// Checks a record that was put together from its serde form, as opening it would, but without its files.
    pub fn validate(&self) -> Result<(), Refusal> {
        whole(self, &Files(self.files_in_use().into_iter().map(|id| (id.clone(), Default::default())).collect()))
    }
}

pub(crate) fn whole(project: &Project, files: &Files) -> Result<(), Refusal> {
    let invalid = |item: String, cause: &str| Err(Refusal::Invalid { item, cause: cause.into() });
    // A copy for an audience starts with the revision that it shows.
    let first = project.revisions().next().map_or(1, |revision| revision.number.clamp(1, u32::MAX / 2));
    for (revision, number) in project.revisions().zip(first..) {
        let closed = matches!(revision.state, State::Released | State::Superseded);
        if revision.number != number || (!closed && number != project.current.number) {
            return invalid(format!("PSI revision {}", revision.number), "it is out of sequence");
        }
        let scope = Scope { project, revision, files };
        scope.settings()?;
        let (mut ids, mut numbers) = (BTreeSet::new(), BTreeSet::new());
        let field = (number == project.current.number).then(|| project.field.items());
        for item in revision.items().chain(field.into_iter().flatten()) {
            let head = item.head();
            let counted = (1..=project.numbers.get(&head.kind).copied().unwrap_or_default()).contains(&head.number);
            if head.id.is_nil() || !ids.insert(head.id) || !counted || !numbers.insert((head.kind, head.number)) {
                return invalid(head.title("en"), "its id or number is missing, repeated or was never given out");
            }
            if !head.kind.is_field() {
                scope.item(item)?;
            }
        }
    }
    project.validate_field(None, files)
}
