//! The control that settles each kind of question.

use egui::{Ui, WidgetType};
use hazmark_panels::tr;
use hazmark_panels::translate::language;
use hazmark_record::{PsiRevision, Purpose};
use hazmark_tasks::import::Answers;
use hazmark_tasks::import::tables::{Choice, DateOrder, Decimal, RateUnit, Scoring};

use crate::widgets;

/// Gives the option that was just chosen.
pub fn list<T: Clone + PartialEq>(
    ui: &mut Ui,
    name: &str,
    width: f32,
    shown: Option<T>,
    options: &[(T, String)],
) -> Option<T> {
    let word =
        options.iter().find(|option| Some(&option.0) == shown.as_ref()).map_or(tr!("Choose…"), |option| &option.1);
    let mut chosen = None;
    ui.allocate_ui(egui::vec2(width, ui.spacing().interact_size.y), |ui| {
        ui.set_width(width);
        let list = egui::ComboBox::from_id_salt(name).selected_text(word).width(width).height(340.0).truncate();
        let list = list.show_ui(ui, |ui| {
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
            for (value, word) in options {
                if ui.selectable_label(Some(value) == shown.as_ref(), word).clicked() {
                    chosen = Some(value.clone());
                }
            }
        });
        widgets::named(list.response, WidgetType::ComboBox, name);
    });
    chosen
}

/// As [`list`], after its name.
pub fn pick<T: Clone + PartialEq>(ui: &mut Ui, name: &str, shown: Option<T>, options: &[(T, String)]) -> Option<T> {
    ui.label(name);
    list(ui, name, 170.0, shown, options)
}

/// The first option leaves it to the file.
fn choose<T: Clone + PartialEq>(
    ui: &mut Ui,
    name: &str,
    value: &mut Option<T>,
    options: impl IntoIterator<Item = (T, impl Into<String>)>,
) {
    let options = options.into_iter().map(|(value, word)| (Some(value), word.into()));
    let options: Vec<_> = [(None, tr!("Tell from the file").to_owned())].into_iter().chain(options).collect();
    if let Some(chosen) = pick(ui, name, Some(value.clone()), &options) {
        *value = chosen;
    }
}

fn type_in(ui: &mut Ui, name: &str, hint: &str, value: &mut Option<String>) {
    ui.label(name);
    let mut text = value.clone().unwrap_or_default();
    // Its id keeps the focus in it when its question goes and it moves to the answers.
    let field =
        egui::TextEdit::singleline(&mut text).id(egui::Id::new(("import", name))).hint_text(hint).desired_width(150.0);
    widgets::named(ui.add(field), WidgetType::TextEdit, name);
    *value = Some(text).filter(|text| !text.trim().is_empty());
}

/// `row` is that of the message which asks.
pub fn control(ui: &mut Ui, choice: &Choice, row: Option<u32>, revision: &PsiRevision, answers: &mut Answers) {
    let options = &mut answers.options;
    match choice {
        Choice::Sheet | Choice::Columns => _ = ui.weak(tr!("This is chosen in the first step.")),
        Choice::Encoding => {
            let labels = [
                "UTF-8",
                "UTF-16",
                "windows-1252",
                "windows-1250",
                "windows-1251",
                "ISO-8859-15",
                "macintosh",
                "Shift_JIS",
                "GBK",
            ];
            choose(ui, tr!("Encoding"), &mut answers.dialect.encoding, labels.map(|label| (label.to_owned(), label)));
        }
        Choice::Delimiter => {
            let marks = [(b',', tr!("Comma")), (b';', tr!("Semicolon")), (b'\t', tr!("Tabulator")), (b'|', "|")];
            choose(ui, tr!("Delimiter"), &mut answers.dialect.delimiter, marks);
        }
        Choice::Dates => {
            let orders = [
                (DateOrder::DayFirst, tr!("Day, month, year")),
                (DateOrder::MonthFirst, tr!("Month, day, year")),
                (DateOrder::YearFirst, tr!("Year, month, day")),
            ];
            choose(ui, tr!("Dates"), &mut options.dates, orders);
        }
        Choice::Decimal => {
            choose(
                ui,
                tr!("Decimal mark"),
                &mut options.decimal,
                [(Decimal::Point, "1,234.5"), (Decimal::Comma, "1.234,5")],
            );
        }
        Choice::TimeZone => type_in(ui, tr!("Time zone"), "Europe/Berlin, +01:00", &mut options.time_zone),
        Choice::Method => {
            let methods = revision.methods().filter(|method| method.purpose == Purpose::Risk);
            choose(
                ui,
                tr!("Rating method"),
                &mut options.method,
                methods.map(|one| (one.key.clone(), one.name.show(language()))),
            );
        }
        Choice::Scale => {
            let tops = std::collections::BTreeSet::from([3, 4, 5, 10, revision.product.scale.severity.top]);
            let scales = tops.into_iter().map(|top| (Scoring::UpTo(top), tr!("Scores from 1 to {top}", top = top)));
            choose(ui, tr!("Scale"), &mut options.scoring, scales.chain([(Scoring::Classes, "MIL-STD-1629A".into())]));
        }
        Choice::RateUnit => {
            let units = [
                (RateUnit::PerHour, tr!("Per hour")),
                (RateUnit::PerMillionHours, tr!("Per million hours")),
                (RateUnit::Fit, "FIT"),
                (RateUnit::PerYear, tr!("Per year")),
            ];
            choose(ui, tr!("Failure rates"), &mut options.rate_unit, units);
        }
        Choice::Unit(property, usual) => {
            let mut unit = options.units.remove(&**property);
            type_in(ui, &tr!("Unit of {property}", property = property), "", &mut unit);
            if unit.is_none() && ui.button(tr!("It is {unit}", unit = usual)).clicked() {
                unit = Some(usual.to_string());
            }
            options.units.extend(unit.map(|unit| (property.to_string(), unit)));
        }
        Choice::Serial => type_in(ui, tr!("Serial number"), "", &mut options.serial),
        Choice::Property => type_in(ui, tr!("Property"), "", &mut options.property),
        Choice::SkipRow => match row {
            Some(row) if ui.button(tr!("Leave out row {row}", row = row)).clicked() => {
                _ = options.skip_rows.insert(row)
            }
            None if !options.skip_rows.is_empty() => {
                let rows: Vec<_> = options.skip_rows.iter().map(u32::to_string).collect();
                ui.label(tr!("Rows left out: {rows}", rows = rows.join(", ")));
                if ui.button(tr!("Take them again")).clicked() {
                    options.skip_rows.clear();
                }
            }
            _ => {}
        },
        Choice::Update => _ = ui.checkbox(&mut options.update, tr!("Let the file overwrite changes in the project")),
        Choice::Part(name, candidates) => {
            let mut path = options.parts.remove(name);
            if candidates.is_empty() {
                type_in(ui, &tr!("Part for {name}", name = name), tr!("Its name in the model"), &mut path);
            } else {
                choose(
                    ui,
                    &tr!("Part for {name}", name = name),
                    &mut path,
                    candidates.iter().map(|path| (path.clone(), path)),
                );
            }
            options.parts.extend(path.map(|path| (name.clone(), path)));
        }
    }
}
