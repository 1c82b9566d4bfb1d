//! Checks of guards against safety distances: how each is set up, and what it last found. `hazmark-reach` runs them.
//!
//! All of this is internal: no external audience gets it.

use serde::{Deserialize, Serialize};

use crate::item::{item, sparse};
use crate::spatial::{Extent, Member, Point};
use crate::*;

item! {
    /// Holds for the item's `phases`. A life phase with other parts open or removed gets a check of its own.
    GuardCheck {
        zone: Id => Zone,
        /// The measure that it verifies.
        measure: Option<Id> => Measure,
        setup: Setup,
        /// Parts and bodies that are open or taken off, and so guard nothing.
        removed: Vec<Member>,
        /// What a new shape did to the geometry that it names. It needs a decision until this is emptied.
        recheck: Vec<Text>,
        result: Option<GuardResult>,
    }
}

item! {
    /// A raised place where people stand, in every check.
    Platform {
        /// People stand at its highest level, anywhere within its outline seen from above.
        extent: Option<Extent>,
        /// What a new shape did to it. It needs a decision until this is emptied.
        recheck: Vec<Text>,
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Setup {
    /// ISO 13857.
    Reach(ReachSetup),
    /// ISO 13854, for a zone that is an envelope.
    Crushing { body_part: BodyPart },
    /// ISO 13855.
    Curtain(CurtainSetup),
}

impl Default for Setup {
    fn default() -> Self {
        Self::Reach(ReachSetup::default())
    }
}

impl Setup {
    pub fn standard(&self) -> &'static str {
        match self {
            Self::Reach(_) => "ISO 13857",
            Self::Crushing { .. } => "ISO 13854",
            Self::Curtain(_) => "ISO 13855",
        }
    }
}

sparse! {
    ReachSetup {
        risk: ReachRisk,
        people: People,
        meshes: Vec<WireMesh>,
        /// Openings that a protective device watches, taken as closed. Each is spanned like a curtain's field.
        watched: Vec<Extent>,
    }
}

sparse! {
    /// Mesh or perforated sheet that the model shows as a plain sheet.
    WireMesh {
        sheets: Vec<Member>,
        shape: OpeningShape,
        /// The narrow side of a slot, the side of a square or the diameter of a circle.
        opening_mm: f64,
    }
}

sparse! {
    CurtainSetup {
        /// The field fills the upright box around this, such as the sender and the receiver.
        field: Option<Extent>,
        edition: CurtainEdition,
        /// The least size of an object that is sure to be detected.
        detection_mm: f64,
        /// From entering the field until the hazard has ended, the curtain's own response included.
        stopping_ms: f64,
        /// Added to the distance, such as for the uncertainty of measurement.
        supplement_mm: f64,
        /// A fixed guard keeps people from reaching over the field.
        closed_above: bool,
        closed_below: bool,
    }
}

sparse! {
    GuardResult {
        verdict: GuardVerdict,
        /// The worst first.
        ways: Vec<Way>,
        /// Why the check could not decide.
        doubts: Vec<Text>,
        /// Such as that a value used is not confirmed.
        notes: Vec<Text>,
        /// [`PsiRevision::basis_of`] the check when it was run.
        basis: String,
        /// A digest of the standard's tables that it was compared with.
        tables: String,
    }
}

sparse! {
    /// One distance that was measured and compared with a table. Points are in the model's world space.
    Way {
        rule: WayRule,
        verdict: GuardVerdict,
        required_mm: f64,
        actual_mm: f64,
        /// Such as "Over a structure 1600 mm high".
        what: Text,
        /// The table, row and column that gave `required_mm`.
        cell: Text,
        /// What would mend it. Empty where it passes.
        fix: Text,
        /// It ends on the zone.
        path: Vec<Point>,
        dimensions: Vec<Dimension>,
        /// The outlines of the openings at fault.
        openings: Vec<Vec<Point>>,
    }
}

sparse! {
    Dimension {
        ends: [Point; 2],
        /// Such as `c = 614 mm`, in no language.
        label: String,
    }
}

impl GuardCheck {
    /// The extents of its setup, apart from the zone's.
    pub fn extents(&self) -> &[Extent] {
        match &self.setup {
            Setup::Reach(reach) => &reach.watched,
            Setup::Crushing { .. } => &[],
            Setup::Curtain(curtain) => curtain.field.as_slice(),
        }
    }

    /// The parts that it removes or declares to be mesh.
    pub fn members(&self) -> impl Iterator<Item = &Member> {
        let meshes = if let Setup::Reach(reach) = &self.setup { &reach.meshes[..] } else { &[] };
        self.removed.iter().chain(meshes.iter().flat_map(|mesh| &mesh.sheets))
    }

    pub(crate) fn detach(&mut self, reason: &Text) {
        if self.members().next().is_some() || !self.extents().is_empty() {
            self.recheck.push(reason.clone());
        }
        self.removed.clear();
        match &mut self.setup {
            Setup::Reach(reach) => (reach.meshes, reach.watched) = Default::default(),
            Setup::Crushing { .. } => {}
            Setup::Curtain(curtain) => curtain.field = None,
        }
    }
}

impl PsiRevision {
    /// A digest of all that the check's result depends on. Another model makes another product revision.
    pub fn basis_of(&self, check: &GuardCheck) -> String {
        let zone = self.zones.get(check.zone).and_then(Zone::extent);
        let platforms: Vec<_> = self.platforms.iter().map(|platform| &platform.extent).collect();
        let site = (self.product_revision, self.product.floor_below_mm, platforms);
        let inputs = serde_json::to_vec(&(site, zone, &check.setup, &check.removed)).unwrap_or_default();
        FileId::of(&inputs, "").sha256().chars().take(32).collect()
    }

    /// None if the check was never run, or if the shape, the zone or an option has changed since.
    pub fn fresh_result<'a>(&self, check: &'a GuardCheck) -> Option<&'a GuardResult> {
        check.result.as_ref().filter(|result| result.basis == self.basis_of(check))
    }

    /// The checks whose zone is not retired.
    pub fn live_guard_checks(&self) -> impl Iterator<Item = &GuardCheck> {
        self.guard_checks.iter().filter(|check| self.zones.get(check.zone).is_some_and(|zone| !zone.is_retired()))
    }
}
