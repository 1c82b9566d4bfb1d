//! One unit's readings over time, against the state ranges and thresholds of their property.

use std::ops::RangeInclusive;

use egui::{Color32, Ui};
use egui_plot::{Axis, HLine, HoverPosition, Line, LineStyle, Plot, PlotUi, Points, Span, VLine};
use hazmark_record::{Batch, Conversion, EventKind, Health, Id, Sample, Series, Table, Unit, When, match_key};
use jiff::Timestamp;

use super::health_colour;
use crate::cache::Cache;
use crate::form::Form;
use crate::tr;
use crate::widgets::*;

const MICROS_PER_DAY: f64 = 86_400e6;
/// Up to this many readings are also drawn as dots.
const MOST_DOTS: usize = 150;
/// The steps between grid lines, in days.
const STEPS: [f64; 14] =
    [1.0 / 1440.0, 1.0 / 288.0, 1.0 / 96.0, 1.0 / 24.0, 0.25, 1.0, 2.0, 7.0, 14.0, 28.0, 84.0, 364.0, 1820.0, 36_400.0];

type Loaded = Result<Vec<Series>, String>;

#[derive(Default)]
pub struct State {
    series: Cache<(Table<Batch>, Id), Loaded>,
    property: String,
}

/// A state range or a threshold, in the unit of the readings.
struct Limit {
    name: String,
    state: Health,
    range: RangeInclusive<f64>,
}

fn days(micros: i64) -> f64 {
    micros as f64 / MICROS_PER_DAY
}

fn time_text(days: f64) -> String {
    let minute = ((days * 1440.0).round() as i64).saturating_mul(60);
    Timestamp::from_second(minute).map(|at| When(at).to_string()).unwrap_or_default()
}

/// What lies in the range, with a reading on either side. Of each pixel's readings the lowest and the highest stay, so
/// that no spike is lost.
fn thinned(samples: &[Sample], range: RangeInclusive<f64>, pixels: f32) -> Vec<[f64; 2]> {
    let first = samples.partition_point(|sample| days(sample.micros) < *range.start()).saturating_sub(1);
    let last = (samples.partition_point(|sample| days(sample.micros) <= *range.end()) + 1).min(samples.len());
    let pixel_micros = ((range.end() - range.start()) * MICROS_PER_DAY / f64::from(pixels.max(1.0))) as i64;
    let (mut rest, mut points) = (samples.get(first..last).unwrap_or_default(), Vec::new());
    while let Some(start) = rest.first() {
        let end = start.micros.saturating_add(pixel_micros.max(0));
        let (pixel, later) = rest.split_at(rest.partition_point(|sample| sample.micros <= end));
        let (mut low, mut high) = (start, start);
        for sample in pixel {
            low = if sample.value < low.value { sample } else { low };
            high = if sample.value > high.value { sample } else { high };
        }
        let ends = if low.micros <= high.micros { [low, high] } else { [high, low] };
        points.extend(ends.map(|sample| [days(sample.micros), sample.value]));
        rest = later;
    }
    points.dedup();
    points
}

fn limits(form: &Form, series: &Series) -> Vec<Limit> {
    let key = match_key(&series.property);
    let into_series =
        |property: &str, unit: &str| Conversion::between(unit, &series.unit).filter(|_| match_key(property) == key);
    let mut limits = Vec::new();
    for range in form.revision.failure_modes.iter().flat_map(|mode| &mode.states) {
        let Some(conversion) = into_series(&range.property, &range.unit) else { continue };
        let end = |end: Option<f64>, open: f64| end.map_or(open, |end| conversion.value(end));
        let (name, state) = (range.state.word().into(), range.state);
        limits.push(Limit { name, state, range: end(range.from, f64::NEG_INFINITY)..=end(range.to, f64::INFINITY) });
    }
    for condition in form.cx.project.field().conditions.iter() {
        for threshold in condition.test.thresholds() {
            let Some(conversion) = into_series(&threshold.property, &threshold.unit) else { continue };
            let (state, value) = (condition.state(condition.fires_when()), conversion.value(threshold.value));
            limits.push(Limit {
                name: form.title(condition.id),
                state: state.unwrap_or(Health::Degraded),
                range: value..=value,
            });
        }
    }
    limits
}

pub fn show(ui: &mut Ui, form: &mut Form, unit: &Unit) {
    let (field, files, state) = (form.cx.project.field(), form.cx.files, &mut form.panels.field.plot);
    let loaded = state.series.get((field.batches.clone(), unit.id), || field.series_of(files, unit.id));
    let all = match &*loaded {
        Ok(all) => all,
        Err(cause) => return empty(ui, icon::WARNING_CIRCLE, cause),
    };
    let Some(series) = all.iter().find(|series| series.property == state.property).or(all.first()) else {
        return empty(
            ui,
            icon::CHART_LINE,
            &tr!("{serial} has no readings yet. Import a table of them.", serial = unit.serial),
        );
    };
    ui.horizontal_wrapped(|ui| {
        ui.strong(&unit.serial);
        for one in all {
            if ui.selectable_label(one.property == series.property, &one.property).clicked() {
                state.property.clone_from(&one.property);
            }
        }
        if let Some(last) = series.samples.last() {
            let accuracy = last.accuracy().map(|accuracy| format!(" ± {accuracy}")).unwrap_or_default();
            let latest = format!("{}{accuracy} {}", last.value, series.unit);
            ui.weak(tr!("Latest of {count}: {value}", count = series.samples.len(), value = latest));
        }
    });
    let happenings =
        field.events.iter().filter(|event| event.unit == Some(unit.id) && event.kind != EventKind::Failure);
    let happenings = happenings.filter_map(|event| Some((form.title(event.id), days(event.at?.0.as_microsecond()))));
    draw(ui, (unit.id, &series.property), series, limits(form, series), happenings.collect());
}

fn draw(ui: &mut Ui, key: impl egui::AsId, series: &Series, limits: Vec<Limit>, mut events: Vec<(String, f64)>) {
    let Some((first, last)) = series.samples.first().zip(series.samples.last()) else { return };
    let (whole, pixels) = (days(first.micros)..=days(last.micros), ui.available_width());
    events.retain(|(_, at)| whole.contains(at));
    let (background, ink) = (ui.visuals().extreme_bg_color, ui.visuals().hyperlink_color);
    let mut plot = Plot::new(key)
        .height(ui.available_height())
        .set_margin_fraction([0.02, 0.1].into())
        .x_grid_spacer(egui_plot::uniform_grid_spacer(|input| {
            // The base step is 8 points wide, and a date with its time needs some 120.
            let least = input.base_step_size * 16.0;
            [STEPS.into_iter().find(|step| *step >= least).unwrap_or(least); 3]
        }))
        .x_axis_formatter(|mark, _| time_text(mark.value))
        .y_axis_label(series.unit.as_str())
        .label_formatter(|hover| match hover {
            HoverPosition::NearDataPoint { position, .. } => {
                Some(format!("{} {}\n{} UTC", position.y, series.unit, time_text(position.x)))
            }
            HoverPosition::Elsewhere { .. } => None,
        });
    for end in limits.iter().flat_map(|limit| [*limit.range.start(), *limit.range.end()]).filter(|end| end.is_finite())
    {
        plot = plot.include_y(end);
    }
    let shown = plot.show(ui, |plot| {
        limits.iter().for_each(|limit| draw_limit(plot, limit, background));
        for (name, at) in &events {
            plot.vline(VLine::new(name, *at).color(GREY).style(LineStyle::dotted_dense()));
        }
        let range = if plot.auto_bounds().x { whole.clone() } else { plot.plot_bounds().range_x() };
        let points = thinned(&series.samples, range, pixels);
        if points.len() <= MOST_DOTS {
            plot.points(Points::new("", points.clone()).color(ink).radius(1.8));
        }
        plot.line(Line::new(&series.property, points).color(ink).width(1.4));
    });
    // Colour is not the only cue: each range carries its name.
    let (frame, font) = (*shown.transform.frame(), egui::FontId::proportional(11.0));
    for limit in limits.iter().filter(|limit| limit.range.start() < limit.range.end()) {
        let bounds = shown.transform.bounds();
        let [low, high] = [limit.range.start().max(bounds.min()[1]), limit.range.end().min(bounds.max()[1])];
        let [bottom, top] = [low, high].map(|value| shown.transform.position_from_point_y(value));
        if bottom - top >= 11.0 {
            let (at, colour) =
                (egui::pos2(frame.left() + 6.0, top.max(frame.top())), tint(ui, health_colour(limit.state)).1);
            ui.painter_at(frame).text(at, egui::Align2::LEFT_TOP, &limit.name, font.clone(), colour);
        }
    }
    named(shown.response, &tr!("Plot of {property}", property = series.property));
}

fn draw_limit(plot: &mut PlotUi, limit: &Limit, background: Color32) {
    let colour = health_colour(limit.state);
    if limit.range.start() == limit.range.end() {
        plot.hline(HLine::new(&limit.name, *limit.range.start()).color(colour).style(LineStyle::dashed_dense()));
    } else {
        plot.span(Span::new("", limit.range.clone()).axis(Axis::Y).fill(background.lerp_to_gamma(colour, 0.16)));
    }
}
