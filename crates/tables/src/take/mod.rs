//! From the rows of a table to the items of the record.

mod exported;
mod failure_modes;
mod hazards;
mod measures;
mod ratings;
pub(crate) mod readings;
mod scores;

use std::collections::BTreeMap;

pub use exported::Export;
pub(crate) use exported::is_exported;
use hazmark_record::{AnyItem, Edit, Id, Item, Kind, Method, Project, PsiRevision, Stored, Text};

use crate::grid::{Cell, tidy};
use crate::headings::{Field, List, fold};
use crate::message::{Choice, Message, both, excerpt};
use crate::parts::{Part, Parts};
use crate::table::{Line, Table};
use crate::terms::members;
use crate::{DateOrder, Decimal, Options, Report};

/// Why a cell does not fit its field.
type Taken = Result<(), Message>;

/// What holds for all the rows of one table.
struct Conventions<'a> {
    dates: DateOrder,
    decimal: Decimal,
    method: Option<&'a Method>,
    scoring: scores::Reading,
}

/// What one row describes.
trait Entry {
    /// A blank cell clears the field.
    fn set(&mut self, field: Field, cell: Cell, line: &Line, importer: &mut Importer) -> Taken;
    /// Where the cells go that have no field.
    fn columns(&mut self) -> &mut BTreeMap<String, String>;
}

pub(crate) struct Importer<'a> {
    project: &'a Project,
    options: &'a Options,
    language: String,
    parts: Parts<'a>,
    conventions: Conventions<'a>,
    /// New and changed items, in the order of the table, and where each is in that list.
    items: Vec<Item>,
    places: BTreeMap<Id, usize>,
    /// What must be applied before the items.
    first: Vec<Edit>,
    /// How many rows of the table have had each key.
    keys: BTreeMap<String, usize>,
    /// The project's hazards, situations, zones and measures by what a cell can call them.
    names: BTreeMap<String, Vec<(Kind, Id)>>,
    hazard_above: Option<Id>,
    /// The table is this project's own export.
    is_export: bool,
    pub rows: usize,
    pub report: Report,
}

impl<'a> Importer<'a> {
    pub fn new(project: &'a Project, parts: &'a [Part], options: &'a Options, language: String) -> Self {
        let scoring = scores::Reading::Unknown;
        Self {
            project,
            options,
            language,
            parts: Parts::new(parts, &options.parts),
            conventions: Conventions { dates: DateOrder::DayFirst, decimal: Decimal::Point, method: None, scoring },
            items: Vec::new(),
            places: BTreeMap::new(),
            first: Vec::new(),
            keys: BTreeMap::new(),
            names: names(project.current()),
            hazard_above: None,
            is_export: false,
            rows: 0,
            report: Report::default(),
        }
    }

    fn revision(&self) -> &'a PsiRevision {
        self.project.current()
    }

    /// Takes a table whose rows are not the project's own.
    pub fn take(&mut self, table: Table) {
        self.settle_conventions(table);
        let outline: &[Field] = match table.layout.list {
            List::Hazards => &[Field::HazardNumber, Field::Hazard],
            List::FailureModes => &[Field::Part, Field::Process, Field::Function, Field::FailureMode],
            List::Measures | List::Readings => &[Field::Measure],
        };
        for line in table.entries(outline, &mut self.report) {
            self.add(table.layout.list, &line);
        }
    }

    fn add(&mut self, list: List, line: &Line) {
        self.rows += 1;
        match list {
            List::Hazards => self.add_risk(line),
            List::FailureModes => self.add_failure_mode(line),
            List::Measures | List::Readings => self.add_measure(line),
        }
    }

    fn settle_conventions(&mut self, table: Table) {
        use Field::*;
        table.note_asides(&mut self.report);
        let amounts = [EffectProbability, ModeRatio, FailureRate, OperatingTime, PfInterval, WeibullBeta];
        let amounts: Vec<_> = amounts.into_iter().filter_map(|field| table.column(field)).collect();
        self.conventions.dates = table.date_order(table.column(Due), &mut self.report).unwrap_or(DateOrder::DayFirst);
        self.conventions.decimal = table.decimal(&amounts, &mut self.report).unwrap_or(Decimal::Point);
        match table.layout.list {
            List::Hazards => self.conventions.method = self.method_of(table),
            List::FailureModes => self.conventions.scoring = self.scoring_of(table),
            List::Measures | List::Readings => {}
        }
    }

    /// Puts each cell into its field, or else keeps it under its heading.
    fn fill(&mut self, entry: &mut impl Entry, line: &Line) {
        for (field, cell) in line.fields() {
            let heading = line.heading_of(field);
            entry.columns().remove(&heading);
            if let Err(unfit) = entry.set(field, cell, line, self) {
                let (english, german) = (unfit.text.show("en"), unfit.text.show("de"));
                let text = both!(
                    "{english}. It is kept under its heading",
                    "{german}. Der Wert bleibt unter seiner Überschrift erhalten"
                );
                self.report.note(Message { choice: unfit.choice, ..line.about(field, text) });
                entry.columns().insert(heading, cell.text.into());
            }
        }
        entry.columns().extend(line.unknown().map(|(heading, text)| (heading, text.into())));
    }

    /// The same for the same words in the same project, so that a second import finds the items of the first.
    fn id_of(&self, kind: Kind, words: &[&str]) -> Id {
        Id::named(&format!("{} {} {:?}", self.project.id(), kind.prefix(), words))
    }

    /// As [`Self::id_of`], but rows that are alike in these fields each get their own.
    fn id_of_row(&mut self, kind: Kind, line: &Line, fields: &[Field]) -> Id {
        let key = format!("{:?}", fields.iter().map(|field| line.text(*field).to_lowercase()).collect::<Vec<_>>());
        let count = self.keys.entry(key.clone()).or_default();
        *count += 1;
        let count = count.to_string();
        self.id_of(kind, &[&key, &count])
    }

    /// As the import has left it so far.
    fn get<T: Stored + serde::de::DeserializeOwned>(&self, id: Id) -> Option<T> {
        match self.places.get(&id) {
            Some(place) => serde_json::from_value(self.items[*place].to_json()).ok(),
            None => self.revision().table::<T>().get(id).cloned(),
        }
    }

    fn put(&mut self, item: impl Into<Item>) {
        let item = item.into();
        match self.places.get(&item.head().id) {
            Some(place) => self.items[*place] = item,
            None => {
                self.places.insert(item.head().id, self.items.len());
                self.items.push(item);
            }
        }
    }

    /// Puts the item of a row, unless that would undo what has been done to it since an earlier import.
    fn offer<T: Stored>(&mut self, item: T, line: &Line) {
        match self.revision().table::<T>().get(item.head().id) {
            Some(known) if *known != item && !self.options.update => {
                let label = known.head().label();
                let text = both!(
                    "The row was imported before, and differs from {label}, which is left as it is",
                    "Die Zeile wurde schon importiert und weicht von {label} ab. Der Eintrag bleibt unverändert"
                );
                self.report.note(Message::new(text).in_row(line.row.number).settled_by(Choice::Update));
            }
            _ => self.put(item),
        }
    }

    fn write(&self, text: &mut Text, cell: Cell) {
        text.set(&self.language, cell.text);
    }

    fn text(&self, wording: &str) -> Text {
        Text::new(&self.language, wording)
    }

    /// The items of these kinds that a cell names.
    fn named(&self, name: &str, kinds: &[Kind]) -> Vec<(Kind, Id)> {
        let found = self.names.get(&fold(name)).into_iter().flatten();
        found.copied().filter(|(kind, _)| kinds.contains(kind)).collect()
    }

    /// The hazards and situations in a list such as `H-2, HZ-004`. In a table that is not ours, `H-2` may be another
    /// hazard than our H-2, so the numbers that imported hazards came with count first.
    fn targets(&self, list: &str, line: &Line) -> Result<Vec<(Kind, Id)>, Message> {
        const KINDS: &[Kind] = &[Kind::Hazard, Kind::Situation];
        let one = |name: &str| {
            let theirs = self.named(&format!("{THEIR_NUMBER} {name}"), KINDS);
            // A row with an id that is not ours has another project's labels.
            let is_ours = self.is_export || (theirs.is_empty() && line.text(Field::Id).is_empty());
            let mut found = if is_ours { self.named(name, KINDS) } else { theirs };
            if found.iter().any(|(kind, _)| *kind == Kind::Hazard) {
                found.retain(|(kind, _)| *kind == Kind::Hazard);
            }
            let name = excerpt(name);
            match found[..] {
                [one] => Ok(one),
                [] => Err(both!("The project has no hazard \"{name}\"", "Das Projekt hat keine Gefährdung „{name}“")),
                _ => Err(both!("\"{name}\" could be several hazards", "„{name}“ passt zu mehreren Gefährdungen")),
            }
        };
        // A hazard's name can have a comma in it.
        one(list).map(|whole| vec![whole]).or_else(|_| members(list).map(one).collect()).map_err(Message::new)
    }

    fn parts_named(&mut self, line: &Line) -> Vec<hazmark_record::spatial::Member> {
        use hazmark_record::spatial::{Member, Target};
        let (paths, note) = self.parts.find(line.text(Field::Part));
        if let Some(note) = note {
            self.report.note(Message { choice: note.choice, ..line.about(Field::Part, note.text) });
        }
        paths.into_iter().map(|path| Member { path, target: Target::Part }).collect()
    }

    /// Leaves out the items that have not changed.
    pub fn finish(self) -> (Vec<Edit>, Report) {
        let revision = self.revision();
        let is_changed = |item: &Item| revision.item(item.head().id).is_none_or(|old| old.to_item() != *item);
        (self.first.into_iter().chain(self.items.into_iter().filter(is_changed).map(Edit::Put)).collect(), self.report)
    }
}

/// Sets the numbers from other people's tables apart from our labels and names.
const THEIR_NUMBER: &str = "their number";

fn names(revision: &PsiRevision) -> BTreeMap<String, Vec<(Kind, Id)>> {
    let mut names = BTreeMap::<_, Vec<_>>::new();
    let mut add = |name: &str, item: &dyn AnyItem| {
        let (head, name) = (item.head(), fold(&tidy(name)));
        let known = names.entry(name.clone()).or_default();
        if !name.is_empty() && known.last() != Some(&(head.kind, head.id)) {
            known.push((head.kind, head.id));
        }
    };
    for item in
        [Kind::Hazard, Kind::Situation, Kind::Zone, Kind::Measure].into_iter().flat_map(|kind| revision.items_of(kind))
    {
        let label = item.head().label();
        add(&label, item);
        for wording in item.head().name.wordings() {
            add(wording, item);
            add(&format!("{label} {wording}"), item);
        }
    }
    let hazards = revision.hazards.iter().map(|one| (&one.columns, one as &dyn AnyItem));
    let mut is_number = BTreeMap::new();
    for (columns, item) in hazards.chain(revision.situations.iter().map(|one| (&one.columns, one as &dyn AnyItem))) {
        for (heading, number) in columns {
            let numbers = |(_, field): &(usize, Field)| matches!(field, Field::Reference | Field::HazardNumber);
            if *is_number
                .entry(heading)
                .or_insert_with(|| List::Hazards.candidates(heading, false, None).iter().any(numbers))
            {
                add(&format!("{THEIR_NUMBER} {number}"), item);
            }
        }
    }
    names
}

/// The default for a blank cell.
fn unless_blank<T: Default>(cell: Cell, read: impl FnOnce(&str) -> Result<T, Message>) -> Result<T, Message> {
    if cell.text.is_empty() { Ok(T::default()) } else { read(cell.text) }
}
