use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use hazmark_figure::scene::view_of_check;
use hazmark_reach::Machine;
use hazmark_record::spatial::{Extent, Up};
use hazmark_record::{
    Edit, Editor, GuardCheck, GuardResult, GuardVerdict, People, PsiRevision, ReachRisk, ReachSetup, Setup, State,
    Text, Way, Zone, is_project,
};
use hazmark_spatial::Index;
use hazmark_step::Progress;
use hazmark_tasks::{Import, User, load_model, parts_named, run_checks};
use jiff::Timestamp;
use serde_json::{Value, json};

use super::{FINDINGS, print_json, print_lines, say, warn};

#[derive(clap::Args)]
pub struct Reach {
    /// A STEP model, or a project whose checks are run and stored
    #[arg(required_unless_present = "tables")]
    file: Option<PathBuf>,
    /// In a model: the part that is the hazard, by name or path. May be repeated
    #[arg(long, value_name = "PART")]
    hazard: Vec<String>,
    /// In a project: add a check of this zone, such as Z-2, with the options below
    #[arg(long, conflicts_with = "hazard")]
    zone: Option<String>,
    /// Harm is both slight and unlikely
    #[arg(long)]
    low_risk: bool,
    /// People are 3 years and over, not 14 and over
    #[arg(long)]
    children: bool,
    /// A part that is open or taken off. May be repeated
    #[arg(long, value_name = "PART")]
    without: Vec<String>,
    /// In a model: which way is up: x, y, z, minus_x, minus_y or minus_z [default: z]
    #[arg(long, value_parser = |word: &str| serde_json::from_value::<Up>(word.into()))]
    up: Option<Up>,
    /// In a model: the floor is at its lowest point, not at 0
    #[arg(long)]
    standing: bool,
    /// In a project: save a view of each check that has none
    #[arg(long)]
    save_views: bool,
    /// List likely nips and sharp edges instead
    #[arg(long, conflicts_with_all = ["hazard", "zone", "save_views"])]
    suggest: bool,
    /// Write the standards' tables to where they can be read and replaced, and list the files
    #[arg(long, exclusive = true)]
    tables: bool,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    /// The language of the results: en or de
    #[arg(long, default_value = "en")]
    lang: String,
}

pub fn result_lines(title: &str, result: &GuardResult, language: &str) -> Vec<String> {
    let mut lines = vec![format!("{title}: {}", result.verdict.label(language))];
    for way in &result.ways {
        let (sign, what) = (if way.actual_mm >= way.required_mm { '≥' } else { '<' }, way.what.show(language));
        lines.push(format!(
            "  {what}: {} mm {sign} {} mm ({})",
            way.actual_mm,
            way.required_mm,
            way.cell.show(language)
        ));
        lines.extend((!way.fix.is_empty()).then(|| format!("    {}", way.fix.show(language))));
    }
    lines.extend(result.doubts.iter().chain(&result.notes).map(|text| format!("  {}", text.show(language))));
    lines
}

fn result_json(result: &GuardResult, language: &str) -> Value {
    let way = |way: &Way| {
        json!({
            "rule": way.rule, "required_mm": way.required_mm as u64, "actual_mm": way.actual_mm as u64,
            "verdict": way.verdict, "what": way.what.show(language), "cell": way.cell.show(language),
            "fix": way.fix.show(language), "path_mm": way.path, "openings_mm": way.openings,
        })
    };
    let ways =
        |kept| result.ways.iter().filter(|way| (way.verdict == GuardVerdict::Pass) == kept).map(way).collect::<Value>();
    let texts = |texts: &[Text]| texts.iter().map(|text| text.show(language)).collect::<Value>();
    json!({
        "verdict": result.verdict, "findings": ways(false), "kept": ways(true),
        "doubts": texts(&result.doubts), "notes": texts(&result.notes),
    })
}

impl Reach {
    pub fn run(self) -> Result<ExitCode> {
        let user = User::current();
        let Some(file) = &self.file else {
            return print_lines(user.unpack_standards()?.iter().map(|path| path.display())).map(|()| ExitCode::SUCCESS);
        };
        let verdict = if is_project(file) {
            self.of_project(Editor::open(file)?, file, &user)?
        } else {
            self.of_model(Import::read(file, &user, &Progress::default())?, &user)?
        };
        Ok(if verdict == GuardVerdict::Pass { ExitCode::SUCCESS } else { FINDINGS.into() })
    }

    /// With the options of the command line.
    fn check(&self, index: &Index, zone: &Zone) -> Result<GuardCheck> {
        let risk = if self.low_risk { ReachRisk::Low } else { ReachRisk::High };
        let people = if self.children { People::Children } else { People::Adults };
        Ok(GuardCheck {
            zone: zone.id,
            setup: Setup::Reach(ReachSetup { risk, people, ..ReachSetup::default() }),
            removed: self.without.iter().map(|name| parts_named(index, name)).collect::<Result<Vec<_>>>()?.concat(),
            ..GuardCheck::new(zone.name.clone())
        })
    }

    fn suggest(&self, machine: &Machine) -> Result<GuardVerdict> {
        let found = machine.suggest(&Progress::default())?;
        if self.json {
            let each = found.iter().map(|one| json!({"name": one.name.show(&self.lang), "members": one.members}));
            print_json(&json!({"suggestions": each.collect::<Value>()}))?;
        } else {
            print_lines(found.iter().map(|one| one.name.show(&self.lang)))?;
        }
        Ok(GuardVerdict::Pass)
    }

    fn of_model(&self, import: Import, user: &User) -> Result<GuardVerdict> {
        ensure!(self.zone.is_none() && !self.save_views, "--zone and --save-views need a project, not a model");
        let (index, standards, blank) = (Index::new(import.model), user.standards()?, PsiRevision::default());
        let mut machine = Machine::of(&index, &blank, self.up.unwrap_or(Up::Z), &standards);
        if !self.standing {
            machine.floor_mm = 0.0;
        }
        if self.suggest {
            return self.suggest(&machine);
        }
        ensure!(!self.hazard.is_empty(), "name the part that is the hazard with --hazard");
        let members = self.hazard.iter().map(|name| parts_named(&index, name)).collect::<Result<Vec<_>>>()?.concat();
        let check = self.check(&index, &Zone::default())?;
        let result = machine.check(&Extent::Topology(members), &check.setup, &check.removed, &Progress::default())?;
        let edition = standards.edition(&check.setup);
        warn((!edition.is_built_in).then(|| format!("the tables of {} were replaced by your own", edition.file)));
        if self.json {
            print_json(&result_json(&result, &self.lang))?;
        } else {
            print_lines(result_lines(&self.hazard.join(", "), &result, &self.lang))?;
        }
        Ok(result.verdict)
    }

    fn of_project(&self, mut editor: Editor, file: &std::path::Path, user: &User) -> Result<GuardVerdict> {
        ensure!(
            self.hazard.is_empty() && self.up.is_none() && !self.standing,
            "--hazard, --up and --standing are for a model; a project has zones and a floor of its own"
        );
        let (revision, progress) = (editor.current().clone(), Progress::default());
        let shape = editor.project().shape(&revision).context("the project has no model to check")?;
        let (index, up): (Arc<Index>, Up) = (Index::new(load_model(shape, editor.files(), user, &progress)?), shape.up);
        if self.suggest {
            return self.suggest(&Machine::of(&index, &revision, up, &user.standards()?));
        }
        let mut checks: Vec<GuardCheck> = revision.live_guard_checks().cloned().collect();
        let is_survey = checks.is_empty() && self.zone.is_none();
        if let Some(label) = &self.zone {
            let zone = revision.zones.iter().find(|zone| zone.label().eq_ignore_ascii_case(label));
            let new = self.check(&index, zone.with_context(|| format!("there is no zone {label}"))?)?;
            let same = checks
                .into_iter()
                .find(|old| (old.zone, &old.setup, &old.removed) == (new.zone, &new.setup, &new.removed));
            checks = vec![same.unwrap_or(new)];
        } else if is_survey {
            let zones = revision.zones.iter().filter(|zone| zone.extent().is_some());
            checks = zones.map(|zone| self.check(&index, zone)).collect::<Result<_>>()?;
            ensure!(!checks.is_empty(), "the project has no zone with geometry to check");
        } else {
            ensure!(
                !self.low_risk && !self.children && self.without.is_empty(),
                "stored checks keep their own options; add one with --zone"
            );
        }
        run_checks(&mut checks, &revision, (&index, up), user, &progress)?;
        if is_survey {
            say("The project has no guard checks, so every zone was checked and nothing stored. --zone adds a check.");
        } else if revision.state == State::Draft {
            let unseen = checks.iter().filter(|check| {
                self.save_views && revision.views.iter().all(|view| view.guard_check != Some(check.id))
            });
            let views = unseen.filter_map(|check| view_of_check(check, &revision, &index, up, 1.5)).map(Edit::put);
            let edits = checks.iter().cloned().map(Edit::put).chain(views).collect();
            editor.apply(edits, &user.engineer(), Timestamp::now())?;
            if *editor.current() != revision {
                editor.save(file)?;
            }
        } else {
            say("The revision is not a draft, so the results were not stored.");
        }
        self.print_checks(&checks, editor.current())
    }

    fn print_checks(&self, checks: &[GuardCheck], revision: &PsiRevision) -> Result<GuardVerdict> {
        let title = |check: &GuardCheck| {
            let item = revision.item(check.id).or(revision.item(check.zone));
            item.map(|item| item.head().title(&self.lang)).unwrap_or_default()
        };
        let mut results: Vec<_> =
            checks.iter().filter_map(|check| Some((title(check), check.result.as_ref()?))).collect();
        results.sort_by_key(|(_, result)| (result.verdict != GuardVerdict::Fail, result.verdict == GuardVerdict::Pass));
        let verdict = results.first().map(|(_, result)| result.verdict).unwrap_or_default();
        if !self.json {
            print_lines(results.iter().flat_map(|(title, result)| result_lines(title, result, &self.lang)))?;
            return Ok(verdict);
        }
        let (mut each, mut findings) = (Vec::new(), Vec::new());
        for (title, result) in results {
            let mut one = result_json(result, &self.lang);
            findings.extend(one["findings"].as_array().into_iter().flatten().cloned());
            one["check"] = title.into();
            each.push(one);
        }
        print_json(&json!({"verdict": verdict, "findings": findings, "checks": each})).map(|()| verdict)
    }
}
