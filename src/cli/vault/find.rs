use anyhow::Result;
use hazmark_record::{Group, RiskLevel};
use hazmark_vault::{Concern, Search};
use jiff::Timestamp;

use super::{Target, term};
use crate::cli::{print_json, print_lines, say, warn};

/// As JSON, or in columns under their headings.
fn table<T: serde::Serialize, const N: usize>(
    json: bool,
    rows: &[T],
    headings: [&str; N],
    cells: impl Fn(&T) -> [String; N],
) -> Result<()> {
    if json {
        return print_json(&rows);
    }
    if rows.is_empty() {
        say("None.");
        return Ok(());
    }
    let plain = |row: &T| cells(row).map(|cell| cell.replace(char::is_control, " "));
    let lines: Vec<_> = [headings.map(String::from)].into_iter().chain(rows.iter().map(plain)).collect();
    let widths: [_; N] =
        std::array::from_fn(|column| lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0));
    let padded =
        |line: &[String; N]| String::from_iter(line.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}  ")));
    print_lines(lines.iter().map(|line| padded(line).trim_end().to_owned()))
}

#[derive(clap::Args)]
pub struct List {
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

impl List {
    pub(super) fn run(self, target: &Target) -> Result<()> {
        let headings = ["Product", "Number", "Category", "Revision", "PSI", "State", "Id"];
        table(self.json, &target.open()?.products()?, headings, |product| {
            let (psi, state, id) =
                (product.psi_revision.to_string(), product.state.label("en"), product.id.to_string());
            [&*product.name, &product.number, &product.category, &product.product_revision, &psi, state, &id[..8]]
                .map(String::from)
        })
    }
}

#[derive(clap::Args)]
pub struct Find {
    /// Each must occur in the hazard, or in its product, zones, situations, measures or warnings
    words: Vec<String>,
    /// An ISO 12100 group, such as mechanical
    #[arg(long, value_parser = term::<Group>)]
    group: Option<Group>,
    /// At least this initial risk: negligible, low, medium, high or very_high
    #[arg(long, value_parser = term::<RiskLevel>)]
    risk: Option<RiskLevel>,
    /// At least this residual risk
    #[arg(long, value_name = "RISK", value_parser = term::<RiskLevel>)]
    residual: Option<RiskLevel>,
    #[arg(long, value_name = "CODE")]
    sign: Option<String>,
    /// Some of a safeguard's name or part number
    #[arg(long)]
    safeguard: Option<String>,
    #[arg(long, default_value_t = Search::default().limit)]
    limit: usize,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

impl Find {
    pub(super) fn run(self, target: &Target) -> Result<()> {
        let found = target.open()?.search(&Search {
            text: self.words.join(" "),
            group: self.group,
            initial: self.risk,
            residual: self.residual,
            sign: self.sign.unwrap_or_default(),
            safeguard: self.safeguard.unwrap_or_default(),
            limit: self.limit,
        })?;
        warn(
            found
                .more
                .then(|| format!("there are more than these {}. Narrow the search, or raise --limit", self.limit)),
        );
        table(self.json, &found.hits, ["Product", "Hazard", "Group", "Initial", "Residual", "Signs"], |hit| {
            let [initial, residual] =
                [hit.initial, hit.residual].map(|level| level.map_or("-", |level| level.label("en")));
            let (hazard, group) =
                (format!("{} {}", hit.label, hit.name), hit.group.map_or("-", |group| group.label("en")));
            [&*hit.product_name, &hazard, group, initial, residual, &hit.signs.join(" ")].map(String::from)
        })
    }
}

#[derive(clap::Args)]
pub struct WhereUsed {
    /// Its part number, name or id
    safeguard: String,
    /// One of its revisions. Measures that name no revision are listed too
    #[arg(long)]
    revision: Option<String>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

impl WhereUsed {
    pub(super) fn run(self, target: &Target) -> Result<()> {
        let uses = target.open()?.where_used(&self.safeguard, self.revision.as_deref())?;
        table(self.json, &uses, ["Product", "PSI", "State", "Measure", "Safeguard", "Revision"], |found| {
            let revision = Some(&*found.safeguard_revision).filter(|label| !label.is_empty()).unwrap_or("not named");
            let psi = found.psi_revision.to_string();
            [&*found.product_name, &psi, found.state.label("en"), &found.measure, &found.safeguard, revision]
                .map(String::from)
        })
    }
}

#[derive(clap::Args)]
pub struct Flags {
    /// Close the flag with this key, and leave its product as it is
    #[arg(long, value_name = "KEY", requires = "reason")]
    answer: Option<String>,
    #[arg(long, requires = "answer")]
    reason: Option<String>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

impl Flags {
    pub(super) fn run(self, target: &Target) -> Result<()> {
        let mut vault = target.open()?;
        if let Some((key, reason)) = self.answer.zip(self.reason) {
            vault.answer_flag(&key, &reason, Timestamp::now())?;
        }
        table(self.json, &vault.flags()?, ["Product", "Concern", "Key"], |flag| {
            let concern = match &flag.concern {
                Concern::Hazard { name } => format!("Its category has the hazard {name}"),
                Concern::Safeguard { name, measure, used, newest } => {
                    format!("{measure} uses {name} {used}, and there is a revision {newest}")
                }
            };
            [flag.product_name.clone(), concern, flag.key.clone()]
        })
    }
}
