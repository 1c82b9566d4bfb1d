//! The parts tree. Only the rows on screen are built, so its size does not matter.

use std::collections::BTreeSet;
use std::sync::Arc;

use egui::Ui;
use egui_phosphor::regular as icon;
use hazmark_panels::tr;
use hazmark_record::spatial::{Member, Target, Visibility};
use hazmark_spatial::Index;
use hazmark_step::Model;

use crate::viewport::{Pick, Viewport};
use crate::widgets;

const ROW: f32 = 24.0;

#[derive(Default)]
pub struct PartsTree {
    index: Option<Arc<Index>>,
    search: String,
    open: BTreeSet<usize>,
    /// Each row's occurrence and depth; `None` when they must be worked out again.
    rows: Option<Vec<(usize, usize)>>,
    /// The instance that the tree last scrolled to.
    followed: Option<usize>,
}

fn ancestors(model: &Model, occurrence: usize) -> impl Iterator<Item = usize> + '_ {
    std::iter::successors(Some(occurrence), |&below| model.occurrences[below].parent.map(|parent| parent as usize))
        .skip(1)
}

impl PartsTree {
    fn visible_rows(&self, model: &Model) -> Vec<(usize, usize)> {
        let (count, wanted) = (model.occurrences.len(), self.search.trim().to_lowercase());
        let mut found = vec![false; count];
        if !wanted.is_empty() {
            for index in (0..count).filter(|&index| model.occurrences[index].name().to_lowercase().contains(&wanted)) {
                ancestors(model, index).chain([index]).for_each(|on_path| found[on_path] = true);
            }
        }
        let (mut rows, mut next) = (Vec::new(), 0);
        while next < count {
            if wanted.is_empty() || found[next] {
                rows.push((next, ancestors(model, next).count()));
            }
            let descend = if wanted.is_empty() { self.open.contains(&next) } else { found[next] };
            next = if descend { next + 1 } else { model.occurrences[next].subtree_end as usize };
        }
        rows
    }

    pub fn show(&mut self, ui: &mut Ui, viewport: &mut Viewport) {
        let Some(index) = viewport.index().cloned() else {
            ui.weak(tr!("This revision has no model yet"));
            return;
        };
        let model = index.model();
        if !self.index.as_ref().is_some_and(|known| Arc::ptr_eq(known, &index)) {
            *self = Self { index: Some(index.clone()), open: [0].into(), ..Self::default() };
        }
        if widgets::search_field(ui, &mut self.search, tr!("Search the parts")).changed() {
            self.rows = None;
        }
        let clicked = viewport.picked.last().and_then(|pick| pick.hit).map(|hit| hit.place.instance);
        let follow = clicked
            .filter(|_| std::mem::replace(&mut self.followed, clicked) != clicked)
            .map(|instance| model.instances[instance].occurrence as usize);
        if let Some(occurrence) = follow {
            self.open.extend(ancestors(model, occurrence));
            self.rows = None;
        }
        let rows = self.rows.take().unwrap_or_else(|| self.visible_rows(model));
        if rows.is_empty() {
            ui.weak(tr!("No part has this in its name."));
        }
        ui.spacing_mut().item_spacing = egui::Vec2::ZERO;
        let mut area = egui::ScrollArea::vertical().auto_shrink(false);
        if let Some(row) = follow.and_then(|occurrence| rows.iter().position(|row| row.0 == occurrence)) {
            area = area.vertical_scroll_offset((row as f32 * ROW - ui.available_height() / 2.0).max(0.0));
        }
        let mut toggled = false;
        area.show_rows(ui, ROW, rows.len(), |ui, range| {
            rows[range].iter().for_each(|&row| toggled |= self.row(ui, &index, viewport, row))
        });
        self.rows = (!toggled).then_some(rows);
    }

    /// Returns whether it was opened or closed.
    fn row(&mut self, ui: &mut Ui, index: &Arc<Index>, viewport: &mut Viewport, (at, depth): (usize, usize)) -> bool {
        let (occurrence, instances) = (&index.model().occurrences[at], index.model().instances_under(at));
        let member = Member { path: occurrence.path.clone(), target: Target::Part };
        let states = viewport.scene().map_or(&[][..], |scene| &scene.stage.visibility[instances]);
        let state = [Visibility::Shown, Visibility::Ghosted]
            .into_iter()
            .find(|state| states.contains(state))
            .unwrap_or(Visibility::Hidden);
        let picked = viewport.picked.iter().take(1000).any(|pick| pick.member.path == member.path);

        let (rect, _) = ui.allocate_exact_size(egui::vec2(ui.available_width(), ROW), egui::Sense::hover());
        let left = rect.left() + (depth as f32 * 12.0).min(rect.width() / 2.0);
        let cell = |from: f32, to: f32, what: &str, name: &str| {
            let response = ui.interact(
                egui::Rect::from_x_y_ranges(from..=to, rect.y_range()),
                ui.id().with((at, what)),
                egui::Sense::click(),
            );
            widgets::named(response, egui::WidgetType::Button, name)
        };
        let label = cell(left + 18.0, rect.right() - 30.0, "name", occurrence.name());
        let eye =
            cell(rect.right() - 30.0, rect.right() - 8.0, "eye", &tr!("Show or hide {name}", name = occurrence.name()));
        let has_children = occurrence.subtree_end as usize > at + 1;
        let caret = has_children
            .then(|| cell(left, left + 18.0, "caret", &tr!("Open or close {name}", name = occurrence.name())));

        let (visuals, painter, font) = (ui.visuals(), ui.painter(), egui::FontId::proportional(13.0));
        let hovered = ui.rect_contains_pointer(rect);
        if picked || hovered {
            painter.rect_filled(
                rect,
                4.0,
                if picked { visuals.selection.bg_fill } else { visuals.widgets.hovered.bg_fill },
            );
        }
        let glyph = |glyph: &str, within: egui::Rect| {
            painter.text(within.center(), egui::Align2::CENTER_CENTER, glyph, font.clone(), visuals.weak_text_color())
        };
        if let Some(caret) = &caret {
            glyph(
                if self.open.contains(&at) || !self.search.is_empty() { icon::CARET_DOWN } else { icon::CARET_RIGHT },
                caret.rect,
            );
        }
        match state {
            Visibility::Shown if !hovered => {}
            Visibility::Shown => _ = glyph(icon::EYE, eye.rect),
            Visibility::Ghosted => _ = glyph(icon::GHOST, eye.rect),
            Visibility::Hidden => _ = glyph(icon::EYE_SLASH, eye.rect),
        }
        let text = egui::WidgetText::from(occurrence.name()).into_galley(
            ui,
            Some(egui::TextWrapMode::Truncate),
            label.rect.width(),
            egui::TextStyle::Body,
        );
        let (colour, cut) =
            (if state == Visibility::Shown { visuals.text_color() } else { visuals.weak_text_color() }, text.elided);
        painter.galley(label.rect.left_center() - egui::vec2(0.0, text.size().y / 2.0), text, colour);

        if eye.clicked() {
            viewport.stage(
                std::slice::from_ref(&member),
                if state == Visibility::Shown { Visibility::Hidden } else { Visibility::Shown },
                false,
            );
        }
        if label.clicked() {
            let adding = ui.input(|input| input.modifiers.command || input.modifiers.shift);
            viewport.choose(Pick::of_member(index, member), adding);
        }
        if label.double_clicked() {
            viewport.fit();
        }
        if cut {
            label.on_hover_text(occurrence.name());
        }
        caret.is_some_and(|caret| caret.clicked()) && (self.open.remove(&at) || self.open.insert(at))
    }
}
