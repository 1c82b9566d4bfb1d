//! The completeness rules. They say what is missing from the record, never that a machine is safe.

use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::Date;

use crate::*;

/// For each situation in the table's order, the measures that act in it.
pub(crate) fn measures_by_situation(revision: &PsiRevision) -> Vec<Vec<&Measure>> {
    let mut by_hazard = vec![Vec::new(); revision.hazards.len()];
    for (position, situation) in revision.situations.iter().enumerate() {
        revision.hazards.position(situation.hazard).into_iter().for_each(|hazard| by_hazard[hazard].push(position));
    }
    let mut lists: Vec<Vec<&Measure>> = revision.situations.iter().map(|_| Vec::with_capacity(6)).collect();
    for measure in revision.measures.iter() {
        let general = measure.hazards.iter().filter_map(|id| revision.hazards.position(*id));
        let named = measure.situations.iter().filter_map(|id| revision.situations.position(*id));
        for position in general.flat_map(|hazard| by_hazard[hazard].iter().copied()).chain(named) {
            if lists[position].last().is_none_or(|last| !std::ptr::eq(*last, measure)) {
                lists[position].push(measure);
            }
        }
    }
    lists
}

struct Checker<'a> {
    revision: &'a PsiRevision,
    today: Date,
    findings: Vec<Finding>,
}

/// All findings, waived ones included, in the order of the rules and then of the items. [`Project::check`] adds those
/// from the field.
pub fn check(revision: &PsiRevision, today: Date) -> Vec<Finding> {
    let mut checker = Checker { revision, today, findings: Vec::new() };
    checker.hazards();
    checker.situations();
    checker.measures();
    checker.failure_modes();
    checker.guard_checks();
    checker.coverage();
    checker.translations();
    checker.others();
    let mut findings = checker.findings;
    let waivers: BTreeMap<_, _> = revision.waivers.iter().map(|waiver| (waiver.finding.as_str(), waiver.id)).collect();
    if !waivers.is_empty() {
        for finding in findings.iter_mut().filter(|finding| finding.rule.can_be_waived()) {
            finding.waiver = waivers.get(finding.key().as_str()).copied();
        }
    }
    findings.sort_by_key(|finding| finding.rule);
    findings
}

impl Checker<'_> {
    fn report(&mut self, broken: bool, rule: Rule, item: &dyn AnyItem) {
        if broken {
            self.findings.push(Finding::new(rule, Some(item.head())));
        }
    }

    fn is_live(&self, hazard: Id) -> bool {
        self.revision.hazards.get(hazard).is_some_and(|hazard| hazard.dismissed.is_none())
    }

    fn hazards(&mut self) {
        let revision = self.revision;
        let in_use = |zone: Id| revision.zones.get(zone).is_some_and(|zone| !zone.is_retired());
        let placed: BTreeSet<_> = revision.placements().filter(|pair| in_use(pair.1)).map(|pair| pair.0).collect();
        let assessed: BTreeSet<_> = revision.situations.iter().map(|situation| situation.hazard).collect();
        let taken_up = revision.measures.iter().filter(|measure| measure.status != MeasureStatus::Suggested);
        let met: BTreeSet<_> = taken_up.flat_map(|measure| measure.hazards.iter().copied()).collect();
        for hazard in revision.hazards.iter() {
            if let Some(reason) = &hazard.dismissed {
                self.report(reason.trim().is_empty(), Rule::DismissedWithoutReason, hazard);
            } else if !hazard.product_category.is_empty() && !placed.contains(&hazard.id) {
                self.report(true, Rule::CategoryHazardOpen, hazard);
            } else {
                self.report(!placed.contains(&hazard.id), Rule::NoZone, hazard);
                self.report(hazard.group.is_none(), Rule::NoGroup, hazard);
                if !assessed.contains(&hazard.id) {
                    self.report(true, Rule::NoRating, hazard);
                    self.report(!met.contains(&hazard.id), Rule::NoMeasure, hazard);
                }
            }
        }
    }

    fn situations(&mut self) {
        let revision = self.revision;
        let warned: BTreeSet<_> =
            revision.warnings.iter().filter(|one| reaches_users(*one)).map(|one| one.hazard).collect();
        let public: BTreeSet<_> = revision.hazards.iter().filter(|one| reaches_users(*one)).map(|one| one.id).collect();
        for (situation, mut measures) in revision.situations.iter().zip(measures_by_situation(revision)) {
            if !self.is_live(situation.hazard) {
                continue;
            }
            measures.retain(|measure| measure.status != MeasureStatus::Suggested);
            let (initial, residual) = (revision.risk(&situation.initial), revision.risk(&situation.residual));
            let negligible = |risk: Risk| risk.level() == RiskLevel::Negligible;
            self.report(initial.is_none(), Rule::NoRating, situation);
            self.report(measures.is_empty() && !initial.is_some_and(negligible), Rule::NoMeasure, situation);
            self.report(situation.phases.is_empty(), Rule::NoPhase, situation);
            self.report(initial.is_some() && residual.is_none(), Rule::NoResidualRating, situation);
            if let Some(initial) = initial {
                let serious = initial.harm == Some(Harm::Serious) || initial.level() >= RiskLevel::High;
                let only_told = measures.iter().all(|measure| measure.kind == MeasureKind::UserInformation);
                self.report(serious && only_told && !measures.is_empty(), Rule::SignAlone, situation);
                let fell = residual.is_some_and(|residual| residual.is_below(&initial));
                self.report(fell && measures.is_empty(), Rule::UnexplainedFall, situation);
                let mixed = residual.is_some_and(|residual| residual.method.key != initial.method.key);
                self.report(mixed, Rule::MixedMethods, situation);
            }
            if let Some(residual) = residual {
                self.report(situation.decision != Decision::Accepted, Rule::NotAccepted, situation);
                let remains = !negligible(residual) || !situation.residual_risk.is_empty();
                let told = warned.contains(&situation.hazard) && public.contains(&situation.hazard);
                self.report(remains && !told, Rule::NoWarning, situation);
            }
        }
    }

    fn measures(&mut self) {
        let revision = self.revision;
        for measure in revision.measures.iter().filter(|measure| measure.status != MeasureStatus::Suggested) {
            let named = measure.situations.iter().filter_map(|id| Some(revision.situations.get(*id)?.hazard));
            let mut hazards = measure.hazards.iter().copied().chain(named).peekable();
            if hazards.peek().is_some() && !hazards.any(|hazard| self.is_live(hazard)) {
                continue;
            }
            let overdue = measure.status == MeasureStatus::Planned && measure.due.is_some_and(|due| due < self.today);
            self.report(overdue, Rule::Overdue, measure);
            self.report(measure.status != MeasureStatus::Verified, Rule::NotVerified, measure);
            let unfinished = measure.required_pl.is_some() && revision.risk(&measure.required_pl).is_none();
            self.report(unfinished, Rule::NoPerformanceLevel, measure);
        }
    }

    fn failure_modes(&mut self) {
        let revision = self.revision;
        for mode in revision.failure_modes.iter() {
            let assessed = mode.hazards().into_iter().any(|hazard| self.is_live(hazard));
            self.report(mode.is_severe(&revision.product.scale) && !assessed, Rule::SevereEffectWithoutHazard, mode);
            self.report(mode.is_hidden() && !mode.can_be_detected(), Rule::HiddenFailureUndetected, mode);
            self.report(!mode.recheck.is_empty(), Rule::FailureModeAwaitsReview, mode);
        }
    }

    fn guard_checks(&mut self) {
        let revision = self.revision;
        for check in revision.live_guard_checks() {
            let verdict = revision.fresh_result(check).map(|result| result.verdict);
            self.report(verdict == Some(GuardVerdict::Fail), Rule::GuardCheckFails, check);
            self.report(verdict.is_none(), Rule::GuardCheckStale, check);
            self.report(verdict == Some(GuardVerdict::Undecided), Rule::GuardCheckUndecided, check);
        }
    }

    fn coverage(&mut self) {
        let (revision, product) = (self.revision, &self.revision.product);
        let explained = |reason: Option<&String>| reason.is_some_and(|reason| !reason.trim().is_empty());
        for phase in Phase::ALL {
            let met = revision.situations.iter().any(|situation| situation.phases.contains(phase));
            if !met && !explained(product.excluded_phases.get(phase)) {
                self.findings.push(Finding::new(Rule::PhaseNotConsidered, None).about(Detail::Phase(*phase)));
            }
        }
        for group in Group::ALL {
            let met = revision.hazards.iter().any(|hazard| hazard.group == Some(*group));
            if !met && !explained(product.excluded_groups.get(group)) {
                self.findings.push(Finding::new(Rule::GroupNotConsidered, None).about(Detail::Group(*group)));
            }
        }
    }

    fn translated(&mut self, item: Option<&dyn AnyItem>, texts: &[&Text]) {
        if item.is_some_and(|item| !reaches_users(item)) {
            return;
        }
        for language in &self.revision.product.languages {
            if texts.iter().any(|text| !text.has(language) && !text.is_empty()) {
                let finding = Finding::new(Rule::MissingTranslation, item.map(AnyItem::head));
                self.findings.push(finding.about(Detail::Language(language.clone())));
            }
        }
    }

    /// Only text that reaches a manual.
    fn translations(&mut self) {
        let (revision, product) = (self.revision, &self.revision.product);
        let limits = [&product.use_limits, &product.space_limits, &product.time_limits, &product.other_limits];
        self.translated(None, &[limits.as_slice(), &[&product.intended_use, &product.foreseeable_misuse]].concat());
        for one in revision.hazards.iter().filter(|hazard| hazard.dismissed.is_none()) {
            self.translated(Some(one), &[&one.name, &one.origin, &one.consequences]);
        }
        for one in revision.zones.iter().filter(|zone| !zone.is_retired()) {
            self.translated(Some(one), &[&one.name, &one.description]);
        }
        for one in revision.measures.iter().filter(|measure| measure.status != MeasureStatus::Suggested) {
            self.translated(Some(one), &[&one.name, &one.description]);
        }
        for one in revision.views.iter() {
            self.translated(Some(one), &[&one.name, &one.caption]);
        }
        for one in revision.situations.iter() {
            if self.is_live(one.hazard) {
                self.translated(
                    Some(one),
                    &[&one.name, &one.task, &one.people, &one.event, &one.harm, &one.residual_risk],
                );
            }
        }
        for one in revision.callouts.iter() {
            if self.is_live(one.hazard) {
                self.translated(Some(one), &[&one.text]);
            }
        }
        for one in revision.warnings.iter() {
            if self.is_live(one.hazard) {
                self.translated(Some(one), &[&one.name, &one.consequence, &one.avoidance]);
                let blank = [&one.name, &one.consequence, &one.avoidance].iter().any(|text| text.is_empty());
                self.report(blank || one.signal_word.is_none(), Rule::WarningIncomplete, one);
            }
        }
    }

    fn others(&mut self) {
        let revision = self.revision;
        for analysis in revision.analyses.iter() {
            self.report(analysis.valid_until.is_some_and(|until| until < self.today), Rule::AnalysisExpired, analysis);
        }
        revision.zones.iter().for_each(|zone| self.report(zone.awaits_decision(), Rule::ZoneAwaitsReview, zone));
        revision.rechecks().for_each(|(item, _)| self.report(true, Rule::LinkAwaitsReview, item));
        revision.new_parts.iter().for_each(|part| self.report(!part.acknowledged, Rule::NewPartNotAssessed, part));
        revision.stickers.iter().for_each(|sign| self.report(sign.sticking.is_none(), Rule::SignNotPlaced, sign));
        revision
            .current_approvals()
            .into_iter()
            .for_each(|review| self.report(!review.approved, Rule::Rejected, review));
    }
}

fn reaches_users(item: &dyn AnyItem) -> bool {
    item.head().classification == Classification::External
}
