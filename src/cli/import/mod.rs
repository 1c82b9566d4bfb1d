mod report;

use std::ops::RangeInclusive;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use clap::ValueEnum;
use hazmark_record::{Editor, Steps};
use hazmark_step::Progress;
use hazmark_tasks::import::tables::{DateOrder, Decimal, Dialect, Field, List, Options, RateUnit, Scoring, Topic};
use hazmark_tasks::import::{Answers, Contents, Destination, Incoming};
use hazmark_tasks::{User, embed_artwork, load_model};
use jiff::Timestamp;

use self::report::{as_json, list_name, tell, tell_changes, tell_mapping};
use super::print_json;

#[derive(Clone, Copy, ValueEnum)]
enum Kind {
    /// A list of hazards or of measures, or Hazmark's own export
    Hazards,
    /// An FMEA or FMECA
    Fmeca,
    /// Readings from built units
    Field,
    /// An ISO 10303-239 file
    Plcs,
}

#[derive(clap::Args)]
pub struct Import {
    /// A .psi file or a project's folder
    project: PathBuf,
    /// CSV, TSV, XLSX, XLS, ODS, or a PLCS file
    file: PathBuf,
    /// What the file holds; else what it most looks like
    #[arg(long = "as")]
    kind: Option<Kind>,
    /// Say what would change, and change nothing
    #[arg(long)]
    dry_run: bool,
    /// Print the mapping, the messages and the changes
    #[arg(long)]
    json: bool,
    /// Let the file win over what has been changed in the project
    #[arg(long)]
    update: bool,
    /// The language of the file's texts
    #[arg(long, value_name = "CODE")]
    lang: Option<String>,
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// The header's row, or its two rows as 3-4
    #[arg(long, value_name = "ROW", value_parser = rows)]
    header_row: Option<RangeInclusive<u32>>,
    /// What a column means, by its heading or letter; the field `keep` keeps it under its heading. It is remembered
    #[arg(long, value_name = "COLUMN=FIELD", value_parser = column)]
    column: Vec<(String, Option<Field>)>,
    /// Rows to leave out, such as 7,20-25
    #[arg(long, value_name = "ROWS", value_delimiter = ',', value_parser = rows)]
    skip_rows: Vec<RangeInclusive<u32>>,
    /// Of a text file, such as windows-1250
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// Of a text file: one character, or `tab`
    #[arg(long, value_name = "CHARACTER", value_parser = delimiter)]
    delimiter: Option<u8>,
    /// The order of day, month and year
    #[arg(long, value_parser = ["dmy", "mdy", "ymd"])]
    dates: Option<String>,
    /// The decimal mark
    #[arg(long, value_parser = ["point", "comma"])]
    decimal: Option<String>,
    /// For times that name none, such as Europe/Berlin or +01:00; else UTC
    #[arg(long, value_name = "ZONE", allow_hyphen_values = true)]
    time_zone: Option<String>,
    /// The key of the method that a hazard list is rated by
    #[arg(long, value_name = "KEY")]
    method: Option<String>,
    /// The highest score of an FMEA, or `mil` for the classes of MIL-STD-1629A
    #[arg(long, value_name = "TOP", value_parser = scoring)]
    scale: Option<Scoring>,
    /// Of failure rates
    #[arg(long, value_parser = ["per-hour", "per-million-hours", "fit", "per-year"])]
    rate_unit: Option<String>,
    /// The part of the model that a name in the table stands for
    #[arg(long, value_name = "NAME=PATH", value_parser = pair)]
    part: Vec<(String, String)>,
    /// The serial number for readings whose row has none
    #[arg(long)]
    serial: Option<String>,
    /// What was measured, where no column says so
    #[arg(long)]
    property: Option<String>,
    /// The unit of measure for readings that have none
    #[arg(long, value_name = "[PROPERTY=]UNIT")]
    unit: Vec<String>,
}

fn rows(text: &str) -> Result<RangeInclusive<u32>> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let rows = first.trim().parse()?..=last.trim().parse()?;
    if *rows.start() == 0 || rows.is_empty() || *rows.end() > 25_000_000 {
        bail!("rows count upwards from 1, to 25 million at most");
    }
    Ok(rows)
}

fn pair(text: &str) -> Result<(String, String)> {
    text.rsplit_once('=').map(|(name, value)| (name.into(), value.into())).context("it needs an = sign")
}

fn column(text: &str) -> Result<(String, Option<Field>)> {
    let (name, key) = pair(text)?;
    let lists = [List::Hazards, List::Measures, List::FailureModes, List::Readings];
    let fields = |list: List| list.meanings().iter().map(|meaning| meaning.field);
    let field = lists.into_iter().flat_map(fields).find(|field| field.key() == key.replace('-', "_"));
    if field.is_none() && key != "keep" {
        let keys = lists.map(|list| {
            format!("\n  {}: {}", list_name(list), fields(list).map(Field::key).collect::<Vec<_>>().join(" "))
        });
        bail!("there is no such field. Besides keep, there are these for{}", keys.concat());
    }
    Ok((name, field))
}

fn delimiter(text: &str) -> Result<u8> {
    match text.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        [byte] if !b"\"\r\n".contains(byte) => Ok(*byte),
        _ => bail!("it is one ASCII character other than a quote, or tab"),
    }
}

fn scoring(text: &str) -> Result<Scoring> {
    let top = text.trim_start_matches("1-").parse().ok().filter(|top| (2..=Steps::HIGHEST_TOP).contains(top));
    top.map(Scoring::UpTo)
        .or((text == "mil").then_some(Scoring::Classes))
        .context("it is a number from 2 to 100, or mil")
}

impl Import {
    fn answers(&self) -> Answers {
        let unit = |text: &String| pair(text).unwrap_or_else(|_| (String::new(), text.clone()));
        let options = Options {
            sheet: self.sheet.clone(),
            header_rows: self.header_row.clone(),
            columns: self.column.clone(),
            skip_rows: self.skip_rows.iter().cloned().flatten().collect(),
            language: self.lang.clone(),
            dates: self.dates.as_deref().map(|order| match order {
                "dmy" => DateOrder::DayFirst,
                "mdy" => DateOrder::MonthFirst,
                _ => DateOrder::YearFirst,
            }),
            decimal: self.decimal.as_deref().map(|mark| if mark == "point" { Decimal::Point } else { Decimal::Comma }),
            time_zone: self.time_zone.clone(),
            method: self.method.clone(),
            scoring: self.scale,
            rate_unit: self.rate_unit.as_deref().map(|unit| match unit {
                "per-hour" => RateUnit::PerHour,
                "per-million-hours" => RateUnit::PerMillionHours,
                "fit" => RateUnit::Fit,
                _ => RateUnit::PerYear,
            }),
            parts: self.part.iter().cloned().collect(),
            serial: self.serial.clone(),
            property: self.property.clone(),
            units: self.unit.iter().map(unit).collect(),
            update: self.update,
        };
        let contents = self.kind.map(|kind| match kind {
            Kind::Hazards => Contents::Table(Topic::Hazards),
            Kind::Fmeca => Contents::Table(Topic::Fmeca),
            Kind::Field => Contents::Table(Topic::Field),
            Kind::Plcs => Contents::Plcs,
        });
        Answers { contents, dialect: Dialect { encoding: self.encoding.clone(), delimiter: self.delimiter }, options }
    }

    pub fn run(self) -> Result<()> {
        let (user, mut editor, answers) = (User::current(), Editor::open(&self.project)?, self.answers());
        let file = Incoming::open(&self.file)?;
        let shape = editor.project().shape(editor.current()).filter(|_| !matches!(self.kind, Some(Kind::Field)));
        let model = shape.map(|shape| load_model(shape, editor.files(), &user, &Progress::default())).transpose()?;
        let preview = Destination::new(&editor, model, &user).preview(&file, &answers);
        let plan = &preview.plan;
        tell_mapping(&preview);
        tell("warning", &plan.report.notes);
        tell("error", &plan.report.problems);
        if self.json {
            print_json(&as_json(&preview))?;
        }
        if !plan.report.problems.is_empty() {
            bail!("{} was not imported, and the project is unchanged", self.file.display());
        }
        if !self.dry_run {
            editor.add_files(plan.files.clone());
            editor.apply(plan.edits.clone(), &user.engineer(), Timestamp::now())?;
            if editor.has_unsaved_changes() {
                embed_artwork(&mut editor, &user.signs(), &user.engineer())?;
                editor.save(&self.project)?;
            }
            super::warn(
                preview
                    .remember(&answers, &user)
                    .err()
                    .map(|error| format!("the mapping is not remembered: {error:#}")),
            );
        }
        tell_changes(&preview, self.dry_run);
        Ok(())
    }
}
