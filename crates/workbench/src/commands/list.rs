//! The commands, in the groups that the menus and the toolbar show.

use egui::{Key, Modifiers};
use egui_phosphor::regular as icon;
use hazmark_panels::{FieldTab, Request, Sheet, tr};
use hazmark_record::spatial::Visibility;
use hazmark_spatial::Filter;
use hazmark_spatial::camera::Standard;

use super::Needs::*;
use super::{Command, command};
use crate::Workbench;
use crate::marking::ZoneShape;
use crate::settings::{Below, LeftTab};
use crate::tools::Tool;

pub fn open() -> Command {
    command(tr!("Open…"), icon::FOLDER_OPEN, Nothing, Workbench::ask_to_open).ctrl(Key::O)
}

pub fn start_empty() -> Command {
    command(tr!("New project without a model"), icon::FILE_PLUS, Engineer, Workbench::start_without_model).ctrl(Key::N)
}

pub fn save() -> Command {
    command(tr!("Save"), icon::FLOPPY_DISK, Project, |bench| bench.save(false, |_| {})).ctrl(Key::S)
}

pub fn export() -> Command {
    command(tr!("Export…"), icon::EXPORT, Project, Workbench::open_export).ctrl(Key::E)
}

pub fn take_model() -> Command {
    command(tr!("Take in a new model…"), icon::ARROWS_CLOCKWISE, OwnProject, Workbench::ask_for_model)
}

pub fn vault() -> Command {
    command(tr!("Team vault…"), icon::VAULT, Nothing, Workbench::browse_vault)
}

pub fn palette() -> Command {
    command(tr!("Find a command…"), icon::MAGNIFYING_GLASS, Nothing, |bench| bench.palette = Some(Default::default()))
        .ctrl(Key::K)
}

pub fn file() -> Vec<Command> {
    vec![
        open(),
        start_empty(),
        save(),
        command(tr!("Save as…"), icon::FLOPPY_DISK_BACK, Project, |bench| bench.save(true, |_| {}))
            .with(Modifiers::COMMAND | Modifiers::SHIFT, Key::S),
        vault(),
        command(tr!("Publish to the vault"), icon::UPLOAD_SIMPLE, Project, Workbench::publish),
        take_model(),
        command(tr!("Import a table or PLCS file…"), icon::TABLE, OwnProject, Workbench::ask_for_table),
        export(),
        command(tr!("Install signs from a folder…"), icon::FOLDER_PLUS, Nothing, |bench| bench.install_signs(true)),
        command(tr!("Install signs from a zip…"), icon::FILE_ZIP, Nothing, |bench| bench.install_signs(false)),
        command(tr!("Close the project"), icon::X, Project, Workbench::close_project).ctrl(Key::W),
        command(tr!("Quit"), icon::SIGN_OUT, Nothing, Workbench::ask_to_close).ctrl(Key::Q),
    ]
}

pub fn history() -> [Command; 2] {
    [
        command(tr!("Undo"), icon::ARROW_U_UP_LEFT, Undo, |bench| {
            bench.document.iter_mut().for_each(|open| _ = open.editor.undo())
        })
        .ctrl(Key::Z),
        command(tr!("Redo"), icon::ARROW_U_UP_RIGHT, Redo, |bench| {
            bench.document.iter_mut().for_each(|open| _ = open.editor.redo())
        })
        .ctrl(Key::Y),
    ]
}

pub fn project() -> Vec<Command> {
    vec![
        command(tr!("Product and limits…"), icon::FACTORY, Project, |bench| bench.panels.open(Sheet::Product)),
        command(tr!("Revisions and release…"), icon::GIT_COMMIT, Project, |bench| {
            bench.panels.open(Sheet::Revisions)
        }),
        command(tr!("Audiences…"), icon::USERS, Project, |bench| bench.panels.open(Sheet::Audiences)),
        command(tr!("Company library…"), icon::BOOKS, OwnProject, |bench| bench.panels.open(Sheet::Library)),
        command(tr!("Review design changes"), icon::GIT_DIFF, Model, Workbench::review_changes),
        command(tr!("Check whether the zone can be reached"), icon::HAND, Draft, Workbench::check_selected_reach),
        command(tr!("Run all guard checks"), icon::PLAY, Draft, Workbench::run_all_guard_checks),
        command(tr!("Suggest nips and sharp edges"), icon::LIGHTBULB, Model, Workbench::suggest_hazards),
        command(tr!("Load report…"), icon::LIST_CHECKS, Model, |bench| bench.shows_report = true),
        command(tr!("Delete the selected item"), icon::TRASH, Selected, |bench| {
            bench.out.requests.extend(bench.selected.map(Request::Remove))
        })
        .key(Key::Delete),
    ]
}

/// For after the design: failures, and what happens to built machines.
pub fn life_cycle() -> [Command; 6] {
    [
        command(tr!("Failure modes (FMECA)"), icon::TREE_STRUCTURE, Project, Workbench::show_fmeca),
        command(tr!("Colour the model by criticality"), icon::PALETTE, Model, Workbench::toggle_criticality)
            .on(|bench| bench.viewport.tint == hazmark_figure::scene::Tint::Criticality),
        command(tr!("Built units and readings"), icon::CHART_LINE, Project, |bench| bench.show_field(FieldTab::Units)),
        command(tr!("Incidents and events"), icon::MAP_PIN, Project, |bench| bench.show_field(FieldTab::Events)),
        command(tr!("Conditions on readings"), icon::PULSE, Project, |bench| bench.show_field(FieldTab::Conditions)),
        command(tr!("Retrofit list"), icon::WRENCH, Project, |bench| bench.show_field(FieldTab::Retrofit)),
    ]
}

pub fn filters() -> [Command; 4] {
    [
        command(tr!("Pick faces"), icon::SQUARE_HALF, Model, |bench| bench.viewport.filter = Filter::Face)
            .key(Key::F)
            .on(|bench| bench.viewport.filter == Filter::Face),
        command(tr!("Pick edges"), icon::LINE_SEGMENT, Model, |bench| bench.viewport.filter = Filter::Edge)
            .key(Key::E)
            .on(|bench| bench.viewport.filter == Filter::Edge),
        command(tr!("Pick bodies"), icon::CUBE, Model, |bench| bench.viewport.filter = Filter::Body)
            .key(Key::B)
            .on(|bench| bench.viewport.filter == Filter::Body),
        command(tr!("Pick points"), icon::CROSSHAIR_SIMPLE, Model, |bench| bench.viewport.filter = Filter::Point)
            .key(Key::P)
            .on(|bench| bench.viewport.filter == Filter::Point),
    ]
}

pub fn mark() -> Command {
    command(tr!("Mark as hazard"), icon::WARNING, DraftAndPicked, |bench| bench.mark(ZoneShape::Picked, None))
        .key(Key::H)
}

pub fn growing() -> [Command; 3] {
    [
        command(tr!("Grow along tangents"), icon::BEZIER_CURVE, Picked, |bench| bench.viewport.grow_tangent())
            .key(Key::T),
        command(tr!("Pick in all occurrences"), icon::COPY, Picked, |bench| bench.viewport.pick_all_occurrences())
            .key(Key::A),
        command(tr!("Pick what lies behind"), icon::STACK, Picked, |bench| bench.viewport.pick_behind()).key(Key::N),
    ]
}

pub fn hiding() -> [Command; 3] {
    [
        command(tr!("Hide"), icon::EYE_SLASH, Picked, |bench| bench.viewport.stage_picked(Visibility::Hidden, false))
            .key(Key::Y),
        command(tr!("Ghost"), icon::GHOST, Picked, |bench| bench.viewport.stage_picked(Visibility::Ghosted, false))
            .key(Key::G),
        command(tr!("Isolate"), icon::SELECTION_FOREGROUND, Picked, |bench| {
            bench.viewport.stage_picked(Visibility::Hidden, true)
        })
        .key(Key::I),
    ]
}

pub fn seeing() -> [Command; 6] {
    [
        command(tr!("Fit"), icon::CORNERS_OUT, Model, |bench| bench.viewport.fit()).key(Key::Space),
        command(tr!("Show all parts"), icon::EYE, Model, |bench| {
            hazmark_spatial::staging::show_all(&mut bench.viewport.staging)
        })
        .key(Key::U),
        command(tr!("Section"), icon::SCISSORS, Model, Workbench::toggle_sections)
            .key(Key::C)
            .on(|bench| !bench.viewport.staging.sections.is_empty()),
        command(tr!("Explode"), icon::ARROWS_OUT_CARDINAL, Model, Workbench::toggle_explosion)
            .key(Key::X)
            .on(|bench| bench.viewport.staging.explosion > 0.0),
        command(tr!("Measure a length or angle"), icon::RULER, Model, Workbench::toggle_measuring)
            .key(Key::M)
            .on(|bench| matches!(bench.tool, Tool::Measure(_))),
        command(tr!("Floor and figure"), icon::PERSON, Model, |bench| bench.viewport.toggle_figure())
            .on(|bench| bench.viewport.staging.scale_figure),
    ]
}

pub fn cameras() -> Vec<Command> {
    vec![
        command(tr!("View from the front"), "", Model, |bench| bench.viewport.look(Standard::Front)).key(Key::Num1),
        command(tr!("View from the back"), "", Model, |bench| bench.viewport.look(Standard::Back)).key(Key::Num2),
        command(tr!("View from the left"), "", Model, |bench| bench.viewport.look(Standard::Left)).key(Key::Num3),
        command(tr!("View from the right"), "", Model, |bench| bench.viewport.look(Standard::Right)).key(Key::Num4),
        command(tr!("View from above"), "", Model, |bench| bench.viewport.look(Standard::Top)).key(Key::Num5),
        command(tr!("View from below"), "", Model, |bench| bench.viewport.look(Standard::Bottom)).key(Key::Num6),
        command(tr!("Isometric view"), "", Model, |bench| bench.viewport.look(Standard::Iso)).key(Key::Num7),
        command(tr!("Perspective"), icon::PERSPECTIVE, Model, |bench| {
            bench.viewport.camera.iter_mut().for_each(|camera| camera.perspective ^= true)
        })
        .key(Key::O)
        .on(|bench| bench.viewport.camera.is_some_and(|camera| camera.perspective)),
    ]
}

pub fn save_view() -> Command {
    command(tr!("Save view"), icon::CAMERA_PLUS, Draft, Workbench::save_view).key(Key::V)
}

pub fn propose_views() -> Command {
    command(tr!("Propose a view for each hazard"), icon::MAGIC_WAND, Draft, |bench| bench.propose_views(None))
}

pub fn stepping() -> [Command; 2] {
    [
        command(tr!("Previous view"), icon::CARET_LEFT, Model, |bench| bench.step_views(-1)).key(Key::PageUp),
        command(tr!("Next view"), icon::CARET_RIGHT, Model, |bench| bench.step_views(1)).key(Key::PageDown),
    ]
}

fn window() -> Vec<Command> {
    vec![
        command(tr!("Show the parts tree"), "", Model, |bench| bench.settings.left = LeftTab::Parts),
        command(tr!("Show the hazard list"), "", Project, |bench| bench.settings.left = LeftTab::Hazards),
        command(tr!("Show the risk table"), "", Project, |bench| bench.settings.below = Below::RiskTable).ctrl(Key::T),
        command(tr!("Show the findings"), "", Project, |bench| bench.settings.below = Below::Findings),
        dark_theme(),
    ]
}

pub fn dark_theme() -> Command {
    command(tr!("Dark theme"), icon::MOON, Nothing, |bench| bench.settings.dark ^= true).on(|bench| bench.settings.dark)
}

pub fn all() -> Vec<Command> {
    let groups: [&[Command]; _] = [
        &file(),
        &history(),
        &[mark(), save_view(), propose_views(), palette()],
        &project(),
        &life_cycle(),
        &filters(),
        &growing(),
        &hiding(),
        &seeing(),
        &cameras(),
        &stepping(),
        &window(),
    ];
    groups.concat()
}
