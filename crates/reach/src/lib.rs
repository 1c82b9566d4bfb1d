//! Checks guards against the safety distances of ISO 13857, 13854 and 13855.
//!
//! A [`Machine`] is a model stood on its floor. It runs one check at a time, and suggests hazards.

mod access;
mod crushing;
mod curtain;
mod plan;
mod site;
mod standards;
mod suggest;
mod surfaces;
mod words;

use hazmark_record::spatial::{Extent, Member, Up};
use hazmark_record::{GuardResult, GuardVerdict, PsiRevision, Setup, Text, Way};
use hazmark_spatial::Index;
use hazmark_spatial::camera::up_vector;
use hazmark_step::Progress;

use site::Site;
pub use standards::{BadTable, Edition, Standards};
pub use suggest::{Suggestion, SuggestionKind};
use words::say;

/// Meshes are held in single precision. Sizes that differ by less than this are the same.
const NOISE_MM: f64 = 0.01;

pub struct Machine<'a> {
    pub index: &'a Index,
    pub up: Up,
    /// The level of the floor along `up`.
    pub floor_mm: f64,
    pub platforms: Vec<&'a Extent>,
    pub standards: &'a Standards,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("cancelled")]
pub struct Cancelled;

/// Why a check ended without measuring.
enum Stop {
    Cancelled,
    Undecided(Text),
}

impl From<Cancelled> for Stop {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

impl From<hazmark_spatial::Error> for Stop {
    fn from(error: hazmark_spatial::Error) -> Self {
        Self::Undecided(say!("The geometry cannot be used: {error}.", "Die Geometrie ist nicht nutzbar: {error}."))
    }
}

fn go_on(progress: &Progress) -> Result<(), Cancelled> {
    if progress.is_cancelled() { Err(Cancelled) } else { Ok(()) }
}

impl<'a> Machine<'a> {
    /// With the revision's floor and platforms.
    pub fn of(index: &'a Index, revision: &'a PsiRevision, up: Up, standards: &'a Standards) -> Self {
        let lowest_mm = index.standing_bounds().corners().map(|corner| corner.dot(up_vector(up)));
        let floor_mm = lowest_mm.into_iter().fold(f64::INFINITY, f64::min) - revision.product.floor_below_mm;
        let platforms = revision.platforms.iter().filter_map(|platform| platform.extent.as_ref()).collect();
        Self { index, up, floor_mm, platforms, standards }
    }

    /// The result's `basis` and `tables` are left empty. Geometry that cannot be used gives an undecided result.
    pub fn check(
        &self,
        zone: &Extent,
        setup: &Setup,
        removed: &[Member],
        progress: &Progress,
    ) -> Result<GuardResult, Cancelled> {
        let run = || {
            let site = Site::new(self, zone, setup, removed)?;
            let mut result = match setup {
                Setup::Reach(reach) => access::check(&site, reach, &self.standards.reach, progress)?,
                Setup::Crushing { body_part } => crushing::check(self, &site, zone, *body_part, progress)?,
                Setup::Curtain(curtain) => curtain::check(self, &site, curtain)?,
            };
            if !matches!(setup, Setup::Curtain(_)) {
                site.doubt_missing_faces(&mut result);
            }
            result.ways.iter_mut().for_each(|way| site.to_world(way));
            Ok(result)
        };
        match run() {
            Ok(result) => Ok(concluded(result)),
            Err(Stop::Undecided(reason)) => Ok(GuardResult { doubts: vec![reason], ..GuardResult::default() }),
            Err(Stop::Cancelled) => Err(Cancelled),
        }
    }
}

fn concluded(mut result: GuardResult) -> GuardResult {
    let order = [GuardVerdict::Fail, GuardVerdict::Undecided, GuardVerdict::Pass];
    let rank = |way: &Way| order.iter().position(|verdict| *verdict == way.verdict);
    result.ways.sort_by_key(|way| (rank(way), way.rule));
    result.verdict = match result.ways.first().map_or(GuardVerdict::Pass, |worst| worst.verdict) {
        GuardVerdict::Pass if !result.doubts.is_empty() => GuardVerdict::Undecided,
        verdict => verdict,
    };
    for texts in [&mut result.doubts, &mut result.notes] {
        let mut seen = Vec::new();
        texts.retain(|text| {
            !seen.contains(text) && {
                seen.push(text.clone());
                true
            }
        });
    }
    result
}
