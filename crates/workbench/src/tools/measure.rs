//! Lengths, radii, angles and least gaps of what is picked.

use egui::{Align2, Stroke};
use glam::DVec3;
use hazmark_panels::tr;
use hazmark_spatial::{Element, Index, Place, measure};

use super::Tool;
use crate::viewport::Handles;
use crate::{Workbench, theme, widgets};

enum Value {
    Length(f64),
    /// With how far it may be out.
    About(f64, f64),
    Degrees(f64),
}

#[derive(Default)]
struct Reading {
    values: Vec<(&'static str, Value)>,
    line: Option<[DVec3; 2]>,
}

#[derive(Default)]
pub struct Measuring {
    /// The picks that the reading is for, or is being worked out for.
    picks: Option<u64>,
    reading: Reading,
}

fn of_one(index: &Index, place: Place) -> Reading {
    let (body, mut reading) = (index.model().body_of(place.instance), Reading::default());
    let world_from_mesh = index.model().instances[place.instance].world_from_mesh;
    if let Some(round) = measure::radius(index, place) {
        reading.values = vec![
            (tr!("Radius"), Value::Length(round.radius_mm)),
            (tr!("Diameter"), Value::Length(2.0 * round.radius_mm)),
        ];
        reading.line = Some([round.centre, round.rim]);
    } else if let Element::Edge(edge) = place.element
        && matches!(body.edges[edge].curve, Some(hazmark_step::geometry::Curve::Line { .. }))
    {
        let mut points = body.polyline(&body.edges[edge]).map(|point| world_from_mesh.transform_point3(point));
        reading.line = points.next().zip(points.next_back()).map(Into::into);
        reading.values.extend(reading.line.map(|[a, b]| (tr!("Length"), Value::Length(a.distance(b)))));
    }
    reading
}

fn of_two(index: &Index, from: &[Place], to: &[Place]) -> anyhow::Result<Reading> {
    let gap = measure::gap(index, from, to)?;
    let mut reading = Reading {
        values: vec![(tr!("Least gap"), Value::About(gap.distance_mm, gap.tolerance_mm))],
        line: Some(gap.ends),
    };
    if let ([a], [b]) = (from, to) {
        reading.values.extend(measure::angle_deg(index, *a, *b).map(|angle| (tr!("Angle"), Value::Degrees(angle))));
        if let (Element::Edge(_), Element::Edge(_), Some(one), Some(other)) =
            (a.element, b.element, measure::radius(index, *a), measure::radius(index, *b))
        {
            reading.values.push((tr!("Between centres"), Value::Length(one.centre.distance(other.centre))));
        }
    }
    Ok(reading)
}

impl Workbench {
    pub(crate) fn toggle_measuring(&mut self) {
        if !matches!(std::mem::take(&mut self.tool), Tool::Measure(_)) {
            self.tool = Tool::Measure(Measuring::default());
            // Lengths are those of the assembled machine.
            self.viewport.staging.explosion = 0.0;
        }
    }

    fn update_reading(&mut self) {
        let (Tool::Measure(measuring), Some(index), picks) =
            (&mut self.tool, self.viewport.index().cloned(), self.viewport.picks())
        else {
            return;
        };
        if measuring.picks.replace(picks) == Some(picks) {
            return;
        }
        measuring.reading = Reading::default();
        match &self.viewport.picked[..] {
            [one] if one.places.len() == 1 => measuring.reading = of_one(&index, one.places[0]),
            [from, to] => {
                let (from, to) = (from.places.clone(), to.places.clone());
                self.jobs.quietly(move || {
                    let reading = of_two(&index, &from, &to)?;
                    Ok(move |bench: &mut Self| match &mut bench.tool {
                        Tool::Measure(measuring) if measuring.picks == Some(picks) => measuring.reading = reading,
                        _ => {}
                    })
                });
            }
            _ => {}
        }
    }

    pub(super) fn measure(&mut self, handles: &Handles) {
        self.update_reading();
        let (Tool::Measure(Measuring { reading, .. }), mut done) = (&self.tool, false) else { return };
        if let Some(ends) = reading.line {
            handles.line(ends, Stroke::new(4.0, egui::Color32::WHITE));
            handles.line(ends, Stroke::new(2.0, theme::ACCENT));
            for end in ends.into_iter().filter_map(|end| handles.screen(end)) {
                handles.ui.painter_at(handles.view).circle(
                    end,
                    4.0,
                    theme::ACCENT,
                    Stroke::new(1.5, egui::Color32::WHITE),
                );
            }
        }
        widgets::floating(handles.ui.ctx(), "measure", handles.view, Align2::CENTER_BOTTOM, |ui| {
            ui.set_width(300.0);
            for (name, value) in &reading.values {
                let text = match *value {
                    Value::About(mm, slack) if slack > 0.0 => {
                        format!("{} ± {}", self.settings.length(mm), self.settings.length(slack))
                    }
                    Value::Length(mm) | Value::About(mm, _) => self.settings.length(mm),
                    Value::Degrees(degrees) => self.settings.decimal(format!("{degrees:.2}°")),
                };
                egui::Sides::new().show(ui, |ui| ui.label(*name), |ui| widgets::heading(ui, text));
            }
            match self.viewport.picked.len() {
                0 => _ = ui.weak(tr!("Click a face, edge, body or point. The toolbar chooses which.")),
                1 => _ = ui.weak(tr!("Click a second one for the gap and the angle.")),
                _ => {}
            }
            ui.horizontal(|ui| {
                ui.selectable_value(&mut self.settings.inches, false, "mm");
                ui.selectable_value(&mut self.settings.inches, true, "in");
                done = ui
                    .with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                        ui.button(tr!("Done")).clicked()
                    })
                    .inner;
            });
        });
        if done {
            self.tool = Tool::Select;
            self.viewport.set_picked(Vec::new());
        }
    }
}
