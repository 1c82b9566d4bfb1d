//! The audience filter. Exporters and the preview get a [`Published`], and so cannot reach what was left out.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::*;

/// One PSI revision as one audience gets it.
#[derive(Debug, Clone)]
pub struct Published {
    revision: PsiRevision,
    product_revision: ProductRevision,
    /// Those in which design changes were carried out or to which units were built, without their shapes.
    earlier_products: Vec<ProductRevision>,
    field: Field,
    files: Files,
    trail: Vec<Arc<Entry>>,
    classification: Classification,
    receivers: Vec<Receiver>,
    phases: Vec<Phase>,
}

/// The titles of the zones, safeguards, signs and callouts that may no longer be where they belong.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("an external export needs a decision on everything that the new model touched. Still open: {}", .0.join("; "))]
pub struct OpenDecisions(pub Vec<String>);

impl Audience {
    /// Every receiver, in every life phase.
    pub fn everyone(classification: Classification) -> Self {
        Self { classification, name: classification.label("en").into(), ..Self::default() }
    }

    fn gets(&self, head: Head) -> bool {
        fn overlap<T: PartialEq>(a: &[T], b: &[T]) -> bool {
            a.is_empty() || b.is_empty() || a.iter().any(|one| b.contains(one))
        }
        head.classification <= self.classification
            && overlap(head.receivers, &self.receivers)
            && overlap(head.phases, &self.phases)
    }
}

impl Published {
    /// Refuses an external audience while anything awaits a decision.
    pub fn for_export(
        project: &Project,
        files: &Files,
        revision: &PsiRevision,
        audience: &Audience,
    ) -> Result<Self, OpenDecisions> {
        let open: Vec<_> =
            revision.open_decisions().map(|head| head.title(revision.product.first_language())).collect();
        if audience.classification == Classification::External && !open.is_empty() {
            return Err(OpenDecisions(open));
        }
        Ok(Self::preview(project, files, revision, audience))
    }

    /// For the screen only.
    pub fn preview(project: &Project, files: &Files, whole: &PsiRevision, audience: &Audience) -> Self {
        let mut revision = whole.clone();
        let mut product_revision = project.product_revision(whole.product_revision).cloned().unwrap_or_default();
        revision.remove(withheld(whole, audience));
        // What only withheld items referred to would give them away.
        let unused = &dependants(whole) - &dependants(&revision);
        revision.discard(&unused);
        let (mut trail, mut field) = (Vec::new(), Field::default());
        if audience.classification == Classification::External {
            keep_only_public_fields(&mut revision);
            let shape = product_revision.shape.map(|shape| Shape { source: String::new(), ..shape });
            product_revision = ProductRevision { shape, description: Text::default(), ..product_revision };
        } else {
            let unfiltered = audience.receivers.is_empty() && audience.phases.is_empty();
            let with_field = unfiltered && whole.number == project.current.number;
            if with_field {
                field = project.field.clone();
                field.events.update(|event| {
                    let pin = event.pin(project, whole).map(|pin| (whole.product_revision, pin.clone()));
                    event.pins = pin.into_iter().collect();
                });
            }
            let visible = |entry: &&Arc<Entry>| match entry.what.subject {
                _ if entry.revision > whole.number => false,
                Subject::Item(kind, _) if kind.is_field() => with_field,
                Subject::Item(kind, id) => unfiltered || revision.item_of(kind, id).is_some(),
                _ => true,
            };
            trail.extend(project.trail().iter().filter(visible).cloned());
        }
        let in_use = revision.signs_in_use();
        let artwork = whole.artwork.iter().filter(|(code, _)| in_use.contains(code.as_str()));
        revision.artwork = artwork.map(|(code, file)| (code.clone(), file.clone())).collect();
        let shape = product_revision.shape.iter().flat_map(Shape::files);
        let files = files.only(revision.files().chain(shape).chain(field.files()));
        let carries_out = |earlier: &&ProductRevision| {
            earlier.id != product_revision.id
                && (revision.measures.iter().any(|one| one.carried_out_in == Some(earlier.id))
                    || field.units.iter().any(|unit| unit.built_to == Some(earlier.id)))
        };
        let earlier_products = project.product_revisions().iter().filter(carries_out);
        let earlier_products =
            earlier_products.map(|earlier| ProductRevision { shape: None, ..earlier.clone() }).collect();
        Self {
            revision,
            product_revision,
            earlier_products,
            field,
            files,
            trail,
            classification: audience.classification,
            receivers: audience.receivers.clone(),
            phases: audience.phases.clone(),
        }
    }

    /// It has no dangling links.
    pub fn revision(&self) -> &PsiRevision {
        &self.revision
    }

    pub fn product_revision(&self) -> &ProductRevision {
        &self.product_revision
    }

    /// Empty unless the newest revision goes to an internal audience with no filter.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The label of the unit's product revision.
    pub fn built_to(&self, unit: &Unit) -> Option<&str> {
        let mut known = self.earlier_products.iter().chain([&self.product_revision]);
        known.find(|revision| Some(revision.id) == unit.built_to).map(|revision| revision.label.as_str())
    }

    /// The findings of the revision, and those from the field.
    pub fn check(&self, today: jiff::civil::Date) -> Vec<Finding> {
        self.field.check(&self.revision, today)
    }

    pub fn files(&self) -> &Files {
        &self.files
    }

    /// Empty for an external audience.
    pub fn trail(&self) -> &[Arc<Entry>] {
        &self.trail
    }

    pub fn classification(&self) -> Classification {
        self.classification
    }

    /// The receivers and life phases that it is limited to. Empty if it is for all.
    pub fn scope(&self, language: &str) -> Vec<&'static str> {
        let receivers = self.receivers.iter().map(|receiver| receiver.label(language));
        receivers.chain(self.phases.iter().map(|phase| phase.label(language))).collect()
    }

    /// A .psi file of this revision alone. It is a project of its own, so that it is never merged as if all the rest
    /// had been deleted.
    pub fn to_psi(&self) -> Result<Vec<u8>, Cause> {
        let project = Project {
            numbers: self
                .revision
                .items()
                .chain(self.field.items())
                .map(AnyItem::head)
                .map(|head| (head.kind, head.number))
                .collect(),
            product_revisions: self.earlier_products.iter().chain([&self.product_revision]).cloned().collect(),
            current: self.revision.clone(),
            field: self.field.clone(),
            trail: self.trail.clone(),
            ..Project::new(Product::default())
        };
        validate::whole(&project, &self.files).map_err(Cause::damaged)?;
        psi::zipped(&project, &self.files)
    }
}

fn withheld(revision: &PsiRevision, audience: &Audience) -> BTreeSet<Id> {
    let external = audience.classification == Classification::External;
    let is_withheld = |head: &Head| match head.kind {
        Kind::Analysis | Kind::Audience | Kind::NewPart | Kind::Comment | Kind::Approval | Kind::Waiver if external => {
            true
        }
        Kind::FailureMode | Kind::GuardCheck | Kind::Platform | Kind::ChangeRequest if external => true,
        // Ratings cannot be read without their method.
        Kind::Matrix => external,
        _ => !audience.gets(*head),
    };
    let mut ids: BTreeSet<_> = revision.items().map(AnyItem::head).filter(is_withheld).map(|head| head.id).collect();
    let dismissed: BTreeSet<_> =
        revision.hazards.iter().filter(|one| one.dismissed.is_some()).map(|one| one.id).collect();
    ids.extend(revision.measures.iter().filter(|one| one.status == MeasureStatus::Suggested).map(|one| one.id));
    if external {
        ids.extend(&dismissed);
        ids.extend(revision.zones.iter().filter(|zone| zone.is_retired()).map(|zone| zone.id));
    }
    // Explicit leaders would still show where a withheld zone is.
    let idle = |callout: &&Callout| {
        dismissed.contains(&callout.hazard)
            || (!callout.zones.is_empty() && callout.zones.iter().all(|id| ids.contains(id)))
    };
    let callouts: Vec<_> = revision.callouts.iter().filter(idle).map(|callout| callout.id).collect();
    ids.extend(callouts);
    ids
}

/// The zones, documents and safeguards that something refers to.
fn dependants(revision: &PsiRevision) -> BTreeSet<Id> {
    let mut ids = BTreeSet::new();
    for item in revision.items() {
        item.links(&mut |kind, id| {
            if matches!(kind, Kind::Zone | Kind::Document | Kind::Safeguard) {
                ids.insert(id);
            }
        });
    }
    ids
}

/// Names the fields that stay, so that a field added later is private until someone decides otherwise.
fn keep_only_public_fields(revision: &mut PsiRevision) {
    macro_rules! keep {
        ($($table:ident: $($field:ident)*;)*) => {
            *revision = PsiRevision {
                number: revision.number,
                state: revision.state,
                product_revision: revision.product_revision,
                released: revision.released.as_ref().map(|stamp| Stamp { by: String::new(), at: stamp.at }),
                product: revision.product.clone(),
                $($table: revision.$table.clone(),)*
                ..PsiRevision::default()
            };
            $(revision.$table.update(|item| {
                let all = std::mem::take(item);
                (item.id, item.number, item.name, item.receivers, item.phases) =
                    (all.id, all.number, all.name, all.receivers, all.phases);
                $(item.$field = all.$field;)*
            });)*
        };
    }
    keep! {
        hazards: group origin consequences zones signs quantity attachments;
        zones: description mapping;
        situations: hazard zone task people event harm residual_risk attachments;
        measures: kind description hazards situations safeguard occurrences signs warning attachments;
        safeguards: part_number description;
        warnings: hazard signal_word consequence avoidance signs attachments;
        documents: identifier description revisions;
        callouts: hazard zones signs text show_number leaders;
        stickers: sign hazard sticking;
        views: caption camera staging order hazards positions definition;
        definitions: description staging;
    }
    revision.zones.update(|zone| zone.mapping.review = None);
    revision.documents.update(|document| document.revisions = document.revisions.pop().into_iter().collect());
    let all = Product::clone(&revision.product);
    revision.product = Arc::new(Product {
        name: all.name,
        number: all.number,
        category: all.category,
        manufacturer: all.manufacturer,
        intended_use: all.intended_use,
        foreseeable_misuse: all.foreseeable_misuse,
        use_limits: all.use_limits,
        space_limits: all.space_limits,
        time_limits: all.time_limits,
        other_limits: all.other_limits,
        languages: all.languages,
        ..Product::default()
    });
}
