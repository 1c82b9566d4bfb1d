//! Runs guard checks on a project, and makes views and measures of what they find.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use hazmark_reach::{Edition, Machine, Standards};
use hazmark_record::spatial::{Member, Target, Up};
use hazmark_record::{
    Author, Classification, Edit, Editor, GuardCheck, GuardResult, GuardVerdict, Measure, MeasureKind, PsiRevision,
    Text, write_atomically,
};
use hazmark_spatial::Index;
use hazmark_step::Progress;
use jiff::Timestamp;

use crate::User;

impl User {
    fn standards_folder(&self) -> PathBuf {
        self.data_folder.join("standards")
    }

    /// The built-in tables, and those that the user has replaced.
    pub fn standards(&self) -> Result<Standards> {
        Ok(Standards::load(Some(&self.standards_folder()))?)
    }

    /// Names the results that count as fresh, although they were compared with other tables than the user has now.
    pub fn warning_of_other_tables(&self, revision: &PsiRevision, language: &str) -> Option<String> {
        let results = revision.live_guard_checks().filter_map(|check| Some((check, revision.fresh_result(check)?)));
        let mut results = results.peekable();
        results.peek()?;
        let standards = match self.standards() {
            Ok(standards) => standards,
            Err(error) => return Some(format!("{error:#}")),
        };
        let others = results.filter(|(check, result)| result.tables != standards.edition(&check.setup).digest);
        let list = others.map(|(check, _)| check.label()).collect::<Vec<_>>().join(", ");
        let warning = Text::both(
            format!("These guard checks used other tables of the standards than you have, so run them again: {list}"),
            format!(
                "Diese Abstandsprüfungen beruhen auf anderen Normtabellen als Ihren und sind zu wiederholen: {list}"
            ),
        );
        (!list.is_empty()).then(|| warning.show(language).to_owned())
    }

    /// Puts the tables where they can be read and changed. Files that are there already are kept.
    pub fn unpack_standards(&self) -> Result<Vec<PathBuf>> {
        let folder = self.standards_folder();
        fs::create_dir_all(&folder).with_context(|| format!("{} cannot be made a folder", folder.display()))?;
        let unpack = |(name, text): (&str, &str)| {
            let path = folder.join(name);
            if !path.exists() {
                write_atomically(&path, text.as_bytes())?;
            }
            Ok(path)
        };
        Standards::FILES.into_iter().map(unpack).collect()
    }
}

/// Copies of the checks whose result is missing or stale.
pub fn stale_checks(revision: &PsiRevision) -> Vec<GuardCheck> {
    revision.live_guard_checks().filter(|check| revision.fresh_result(check).is_none()).cloned().collect()
}

/// Gives each check a fresh result. It only reads the revision, so it can run on a thread with a clone.
pub fn run_checks(
    checks: &mut [GuardCheck],
    revision: &PsiRevision,
    (index, up): (&Index, Up),
    user: &User,
    progress: &Progress,
) -> Result<()> {
    let standards = user.standards()?;
    let machine = Machine::of(index, revision, up, &standards);
    for check in checks {
        let mut result = match revision.zones.get(check.zone).and_then(|zone| zone.extent()) {
            Some(zone) => machine.check(zone, &check.setup, &check.removed, progress)?,
            None => {
                let doubt = Text::both("The zone has no geometry.", "Der Bereich hat keine Geometrie.");
                GuardResult { doubts: vec![doubt], ..GuardResult::default() }
            }
        };
        if revision.platforms.iter().any(|platform| platform.extent.is_none()) {
            result.doubts.push(Text::both("A platform has no geometry.", "Eine Standfläche hat keine Geometrie."));
            if result.verdict == GuardVerdict::Pass {
                result.verdict = GuardVerdict::Undecided;
            }
        }
        let Edition { file, digest, is_built_in } = standards.edition(&check.setup);
        result.notes.extend((!is_built_in).then(|| {
            Text::both(
                format!("The tables of {file} were replaced by the user."),
                format!("Die Tabellen in {file} wurden vom Benutzer ersetzt."),
            )
        }));
        check.result = Some(GuardResult { basis: revision.basis_of(check), tables: digest.clone(), ..result });
    }
    Ok(())
}

/// Runs the stale checks of the newest revision and stores the results. Returns the checks.
pub fn refresh_checks(
    editor: &mut Editor,
    index: &Index,
    user: &User,
    author: &Author,
    progress: &Progress,
) -> Result<Vec<GuardCheck>> {
    let (revision, mut checks) = (editor.current(), stale_checks(editor.current()));
    if let Some(shape) = editor.project().shape(revision).filter(|_| !checks.is_empty()) {
        run_checks(&mut checks, revision, (index, shape.up), user, progress)?;
        editor.apply(checks.iter().cloned().map(Edit::put).collect(), author, Timestamp::now())?;
    }
    Ok(checks)
}

/// Every occurrence with this path, this name or a part of this name.
pub fn parts_named(index: &Index, name: &str) -> Result<Vec<Member>> {
    let all = index.model().occurrences.iter();
    let named = all.filter(|one| [&one.path, one.name(), &one.part, &one.label].contains(&name));
    let members: Vec<Member> = named.map(|one| Member { path: one.path.clone(), target: Target::Part }).collect();
    ensure!(
        !members.is_empty() && !name.is_empty(),
        "the model has no part \"{name}\"; `hazmark inspect` lists its parts"
    );
    Ok(members)
}

/// A planned measure against the zone's hazards, named for what would mend the worst way.
pub fn measure_of_check(check: &GuardCheck, revision: &PsiRevision) -> Measure {
    let fix = revision.fresh_result(check).and_then(|result| result.ways.first()).map(|way| way.fix.clone());
    let kept = || {
        Text::both("Guard with the safety distances kept", "Schutzeinrichtung mit eingehaltenen Sicherheitsabständen")
    };
    Measure {
        classification: Classification::Internal,
        kind: MeasureKind::Safeguard,
        hazards: revision.hazards_in(check.zone).iter().map(|hazard| hazard.id).collect(),
        verification: format!("{} ({})", check.setup.standard(), check.label()),
        ..Measure::new(fix.filter(|fix| !fix.is_empty()).unwrap_or_else(kept))
    }
}
