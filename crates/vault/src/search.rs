//! Finding hazards and safeguards across products.

use std::collections::{BTreeMap, BTreeSet};

use hazmark_record::{Group, Id, PsiRevision, Query, RiskLevel, State, Text};
use serde::Serialize;
use serde_json::json;

use crate::db::{Access, Cell, Db, Row, row};
use crate::rows::{Shelf, folded};
use crate::{Result, Vault};

/// A hazard must pass every filter that is set.
#[derive(Debug, Clone, PartialEq)]
pub struct Search {
    /// Each word must occur in the hazard, its product, zones, situations, measures or warnings, in any language.
    pub text: String,
    pub group: Option<Group>,
    /// Some situation is rated at least this high before its measures.
    pub initial: Option<RiskLevel>,
    pub residual: Option<RiskLevel>,
    pub sign: String,
    /// Some of a safeguard's name or part number.
    pub safeguard: String,
    pub limit: usize,
}

impl Default for Search {
    fn default() -> Self {
        let (text, sign, safeguard) = Default::default();
        Self { text, group: None, initial: None, residual: None, sign, safeguard, limit: 200 }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Hit {
    pub product: Id,
    pub product_name: String,
    pub hazard: Id,
    pub label: String,
    pub name: String,
    pub group: Option<Group>,
    /// The worst of the situations that are rated.
    pub initial: Option<RiskLevel>,
    pub residual: Option<RiskLevel>,
    pub signs: Vec<String>,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize)]
pub struct Found {
    /// The highest initial risk first.
    pub hits: Vec<Hit>,
    /// The limit left some out.
    pub more: bool,
}

/// A measure that uses a safeguard.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Use {
    pub product_name: String,
    pub product: Id,
    pub psi_revision: u32,
    pub state: State,
    pub measure: String,
    pub safeguard: String,
    pub part_number: String,
    /// Empty if the measure names none.
    pub safeguard_revision: String,
}

#[derive(Default)]
struct Entry<'a> {
    risks: [Option<RiskLevel>; 2],
    signs: BTreeSet<&'a String>,
    safeguards: BTreeSet<&'a str>,
    texts: Vec<&'a Text>,
}

fn entries(revision: &PsiRevision) -> BTreeMap<Id, Entry<'_>> {
    let mut all = BTreeMap::<_, Entry>::new();
    for row in Query::default().rows(revision, "en") {
        let entry = all.entry(row.hazard.id).or_default();
        entry.risks = [(0, row.initial), (1, row.residual)]
            .map(|(when, risk)| entry.risks[when].max(risk.map(|risk| risk.level())));
        entry.texts.extend(
            row.situation
                .iter()
                .flat_map(|one| [&one.name, &one.task, &one.people, &one.event, &one.harm, &one.residual_risk]),
        );
        for measure in row.measures {
            entry.texts.extend([&measure.name, &measure.description]);
            entry.signs.extend(&measure.signs);
            if let Some(safeguard) = measure.safeguard.and_then(|id| revision.safeguards.get(id)) {
                entry.safeguards.extend(safeguard.name.wordings().chain([safeguard.part_number.as_str()]));
            }
        }
    }
    for (hazard, zone) in revision.placements() {
        all.entry(hazard).or_default().texts.extend(revision.zones.get(zone).map(|zone| &zone.name));
    }
    for warning in revision.warnings.iter() {
        let entry = all.entry(warning.hazard).or_default();
        entry.texts.extend([&warning.name, &warning.consequence, &warning.avoidance]);
        entry.signs.extend(&warning.signs);
    }
    revision.callouts.iter().for_each(|callout| all.entry(callout.hazard).or_default().signs.extend(&callout.signs));
    for (hazard, sticker) in revision.stickers.iter().filter_map(|sticker| Some((sticker.hazard?, sticker))) {
        all.entry(hazard).or_default().signs.insert(&sticker.sign);
    }
    all
}

/// Replaces the product's rows for the shelf's audience. Letter case is folded here, as neither database does it alike.
pub(crate) fn index(db: &mut dyn Db, shelf: Shelf, revision: &PsiRevision) -> Result<()> {
    db.execute("DELETE FROM search WHERE product = $1 AND audience = $2", &row![shelf.product, shelf.audience])?;
    let (mut entries, product) = (entries(revision), &revision.product);
    let language = product.first_language();
    let rows = revision.hazards.iter().filter(|hazard| hazard.dismissed.is_none()).map(|hazard| {
        let Entry { risks, mut signs, safeguards, texts } = entries.remove(&hazard.id).unwrap_or_default();
        signs.extend(&hazard.signs);
        let texts = [&hazard.name, &hazard.origin, &hazard.consequences, &product.name].into_iter().chain(texts);
        let wordings = texts
            .flat_map(Text::wordings)
            .chain([&*product.number, &product.category])
            .chain(safeguards.iter().copied());
        let words = Vec::from_iter(wordings).join(" ").to_lowercase();
        let rest = row![
            hazard.number,
            json!(hazard.group).as_str(),
            risks[0].map(|level| level as i64),
            risks[1].map(|level| level as i64),
            signs.into_iter().fold(" ".to_owned(), |all, sign| all + &sign.to_uppercase() + " "),
            Vec::from_iter(safeguards).join("\n").to_lowercase(),
            hazard.id,
            hazard.name.show(language),
            product.name.show(language),
            Vec::from_iter(BTreeSet::from_iter(words.split_whitespace())).join(" "),
        ];
        [&shelf.key()[..], &rest].concat()
    });
    db.insert("search", &rows.collect::<Vec<_>>())
}

fn hit(row: &Row) -> Result<Hit> {
    let level = |cell: &Cell| RiskLevel::ALL.get(usize::try_from(cell.int()?).ok()?).copied();
    Ok(Hit {
        product: row[0].term()?,
        product_name: row[1].text().into(),
        hazard: row[2].term()?,
        label: format!("{}-{}", hazmark_record::Kind::Hazard.prefix(), row[3].count()),
        name: row[4].text().into(),
        group: row[5].term()?,
        initial: level(&row[6]),
        residual: level(&row[7]),
        signs: row[8].text().split_whitespace().map(String::from).collect(),
    })
}

impl Vault {
    /// Looks in each product's newest PSI revision, or for an external reader in its newest release.
    pub fn search(&mut self, search: &Search) -> Result<Found> {
        self.work(Access::Read, |db, rights| {
            let bytewise = if db.is_server() { " COLLATE \"C\"" } else { "" };
            let (mut conditions, mut values) = (Vec::new(), Vec::new());
            let mut require = |before: &str, value: Cell, after: &str| {
                values.push(value);
                conditions.push(format!("{before}${}{after}", values.len()));
            };
            require("audience = ", rights.audience().into(), "");
            search.group.iter().for_each(|group| require("hazard_group = ", json!(group).as_str().into(), ""));
            search.initial.iter().for_each(|level| require("initial_risk >= ", (*level as i64).into(), ""));
            search.residual.iter().for_each(|level| require("residual_risk >= ", (*level as i64).into(), ""));
            let signs = search.sign.split_whitespace().map(|sign| ("signs", format!(" {} ", sign.to_uppercase())));
            let safeguard = Some(("safeguards", folded(&search.safeguard))).filter(|(_, words)| !words.is_empty());
            let words = search.text.split_whitespace().map(|word| ("words", word.to_lowercase()));
            for (column, part) in signs.chain(safeguard).chain(words) {
                require(&format!("strpos({column}, "), part.into(), ") > 0");
            }
            let sql = format!(
                "SELECT product, product_name, hazard, number, name, hazard_group, initial_risk, residual_risk, signs \
                FROM search WHERE {} ORDER BY coalesce(initial_risk, -1) DESC, product_name{bytewise}, product{bytewise}, number LIMIT {}",
                conditions.join(" AND "),
                search.limit.min(u32::MAX as usize) + 1
            );
            let rows = db.query(&sql, &values)?;
            Ok(Found { hits: rows.iter().take(search.limit).map(hit).collect::<Result<_>>()?, more: rows.len() > search.limit })
        })
    }

    /// The measures in any PSI revision that use a safeguard, given by its part number, name or id. With `revision`,
    /// those that use this one, and those that do not say which they use.
    pub fn where_used(&mut self, safeguard: &str, revision: Option<&str>) -> Result<Vec<Use>> {
        self.work(Access::Read, |db, rights| {
            let sql = "SELECT r.product_name, r.product, r.revision, r.state, m.label, m.name, g.name, g.part_number, m.safeguard_revision \
                FROM safeguards g \
                JOIN measures m ON m.safeguard = g.id AND m.product = g.product AND m.revision = g.revision AND m.audience = g.audience \
                JOIN psi_revisions r ON r.product = g.product AND r.revision = g.revision AND r.audience = g.audience \
                WHERE g.audience = $1 AND coalesce(m.status, '') <> 'suggested' AND (g.part_key = $2 OR g.id = $2 OR lower(g.name) = lower($3))";
            let mut uses = Vec::new();
            for row in db.query(sql, &row![rights.audience(), folded(safeguard), safeguard.trim()])? {
                let [product_name, safeguard, part_number, safeguard_revision] = [0, 6, 7, 8].map(|column| row[column].text().to_owned());
                if revision.is_none_or(|label| safeguard_revision.is_empty() || folded(label) == folded(&safeguard_revision)) {
                    let measure = format!("{} {}", row[4].text(), row[5].text());
                    let (product, psi_revision, state) = (row[1].term()?, row[2].count(), row[3].term()?);
                    uses.push(Use { product_name, product, psi_revision, state, measure, safeguard, part_number, safeguard_revision });
                }
            }
            uses.sort();
            Ok(uses)
        })
    }
}
