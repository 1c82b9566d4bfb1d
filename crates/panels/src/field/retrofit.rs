//! Which built units have this hazard without this measure?

use egui::Ui;
use hazmark_record::{Activity, Edit, Id, Lack};

use super::or_blank;
use crate::form::Form;
use crate::tr;
use crate::widgets::*;

#[derive(Default)]
pub struct State {
    hazard: Option<Id>,
    measure: Option<Id>,
}

fn choose(ui: &mut Ui, label: &str, width: f32, chosen: &mut Option<Id>, options: Vec<(Id, String)>) {
    ui.weak(label);
    let options: Vec<_> = options.into_iter().map(|(id, title)| (Some(id), title)).collect();
    ui.allocate_ui([width, ui.spacing().interact_size.y].into(), |ui| combo(ui, label, chosen, &options));
}

pub fn show(ui: &mut Ui, form: &mut Form) {
    let (project, revision) = (form.cx.project, form.cx.project.current());
    let State { mut hazard, mut measure } = form.panels.field.retrofit;
    let reopened = project.field().events.iter().filter(|event| event.awaits_review()).flat_map(|event| &event.hazards);
    let mut likely = hazard.into_iter().chain(form.cx.selected).chain(reopened.copied());
    hazard = likely.find(|id| revision.hazards.contains(*id));
    let measures: Vec<_> = hazard.into_iter().flat_map(|id| revision.measures_of(id)).map(|one| one.id).collect();
    measure = measure.filter(|id| measures.contains(id)).or(measures.last().copied());
    let rows = hazard.zip(measure).map(|(hazard, measure)| project.retrofit(hazard, measure));
    let fitted = measure.and_then(|id| revision.measures.get(id));
    ui.horizontal(|ui| {
        let titled = |id: Id| (id, form.title(id));
        // The two labels and the button take the rest, in German.
        let width = ((ui.available_width() - 460.0) / 2.0).clamp(90.0, 320.0);
        choose(
            ui,
            tr!("With the hazard"),
            width,
            &mut hazard,
            revision.hazards.iter().map(|one| titled(one.id)).collect(),
        );
        choose(ui, tr!("Without the measure"), width, &mut measure, measures.iter().copied().map(titled).collect());
        let unplanned: Vec<_> = rows.iter().flatten().filter(|row| row.planned.is_none()).collect();
        if let Some(fitted) = fitted.filter(|_| !unplanned.is_empty())
            && form.offer(ui, icon::WRENCH, tr!("Plan the retrofit"))
        {
            let plan =
                |unit| Activity { unit: Some(unit), retrofits: vec![fitted.id], ..Activity::new(fitted.name.clone()) };
            form.cx.out.edits.extend(unplanned.iter().map(|row| Edit::put(plan(row.unit.id))));
        }
    });
    form.panels.field.retrofit = State { hazard, measure };
    let Some(rows) = rows else { return empty(ui, icon::WRENCH, tr!("Choose a hazard and one of its measures.")) };
    if rows.is_empty() {
        return empty(
            ui,
            icon::CHECK_CIRCLE,
            tr!("By the record, no unit in service has this hazard without this measure."),
        );
    }
    let headings = [
        (tr!("Serial number"), 130.0, 0.15),
        (tr!("Revision"), 56.0, 0.0),
        (tr!("Built on"), 84.0, 0.0),
        (tr!("Site"), 90.0, 0.25),
        (tr!("Why it is listed"), 180.0, 0.6),
        (tr!("Planned as"), 130.0, 0.0),
    ];
    let selected = rows.iter().position(|row| Some(row.unit.id) == form.cx.selected);
    let listing = Listing { key: "retrofit", headings: &headings, rows: rows.len(), selected };
    let clicked = listing.show(
        ui,
        |row| form.title(rows[row].unit.id),
        |ui, row, column| {
            let row = &rows[row];
            match column {
                1 => clipped(ui, row.built_to.map_or("?", |revision| &revision.label)),
                2 => clipped(ui, or_blank(row.unit.built_on)),
                3 => clipped(ui, &row.unit.site),
                4 => chip(ui, row.lack.word(), if row.lack == Lack::BuiltWithout { ORANGE } else { YELLOW }),
                _ => clipped(ui, or_blank(row.planned.map(|one| format!("{} {}", one.label(), or_blank(one.due))))),
            };
        },
    );
    form.follow_click(clicked, |row| rows[row].unit.id);
}
