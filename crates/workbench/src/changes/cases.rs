//! The list of what a new model has touched, with the decisions that each case allows.

use egui::{RichText, Ui};
use hazmark_panels::{Request, tr, translate};
use hazmark_record::{AnyItem, Edit, Id, Item, PsiRevision, Text, Verdict, ZoneChoice};

use crate::viewport::Pick;
use crate::{Workbench, fonts, widgets};

struct Case {
    item: Item,
    /// What happened to it, in a word.
    verdict: &'static str,
    reasons: Vec<Text>,
    /// What was decided, in a word.
    decided: Option<&'static str>,
}

fn cases(revision: &PsiRevision) -> Vec<Case> {
    let language = translate::language();
    let zones = revision.zones.iter().filter_map(|zone| {
        let review =
            zone.mapping.review.as_ref().filter(|review| !review.reasons.is_empty() || zone.awaits_decision())?;
        let decided = review.decision.map(|decision| decision.label(language));
        let verdict = if review.verdict == Verdict::Same { tr!("To review") } else { review.verdict.label(language) };
        Some(Case { item: zone.to_item(), verdict, reasons: review.reasons.clone(), decided })
    });
    let links = revision.rechecks().map(|(item, reasons)| Case {
        item: item.to_item(),
        verdict: tr!("To review"),
        reasons: reasons.to_vec(),
        decided: None,
    });
    let parts = revision.new_parts.iter().map(|part| Case {
        item: part.to_item(),
        verdict: tr!("New part"),
        reasons: Vec::new(),
        decided: part.acknowledged.then(|| tr!("Assessed")),
    });
    // A safeguard that has gone is the gravest case, so the links come first.
    links.chain(zones).chain(parts).collect()
}

/// The item with its case closed, if it can be closed that way.
fn decided(revision: &PsiRevision, item: &Item, choice: ZoneChoice) -> Option<Edit> {
    let mut item = item.clone();
    match (&mut item, choice) {
        (Item::Zone(zone), ZoneChoice::Accept) if zone.mapping.extent.is_none() => return None,
        (Item::Zone(zone), _) => zone.mapping.review.as_mut()?.decision = Some(choice),
        (Item::Sticker(sticker), ZoneChoice::Accept) if sticker.sticking.is_none() => return None,
        (Item::Sticker(sticker), ZoneChoice::Retire) => return Some(Edit::Remove(sticker.id)),
        (Item::NewPart(part), ZoneChoice::Accept) => part.acknowledged = true,
        (other, ZoneChoice::Accept) => return revision.accept_recheck(other.head().id),
        _ => return None,
    }
    Some(Edit::Put(item))
}

fn picking_again(item: &Item) -> Option<Request> {
    match item {
        Item::Zone(zone) => Some(Request::BindPicked { zone: zone.id }),
        Item::Measure(measure) => Some(Request::LinkPicked { measure: measure.id }),
        Item::Callout(callout) => Some(Request::AddPickedLeaders { callout: callout.id }),
        Item::Sticker(sticker) => Some(Request::StickSign { hazard: sticker.hazard, sign: sticker.sign.clone() }),
        _ => None,
    }
}

impl Workbench {
    pub(super) fn cases(&mut self, ui: &mut Ui) {
        let Some((revision, language)) =
            self.document.as_ref().map(|open| (open.revision().clone(), open.language.clone()))
        else {
            return;
        };
        let cases = cases(&revision);
        let open: Vec<Id> =
            cases.iter().filter(|case| case.decided.is_none()).map(|case| case.item.head().id).collect();
        if egui::Sides::new()
            .show(ui, |ui| widgets::heading(ui, tr!("Design changes")), |ui| ui.button(tr!("Close")).clicked())
            .1
        {
            self.end_review();
        }
        ui.weak(match open.len() {
            0 if cases.is_empty() => tr!("The new model touches no zone, safeguard or sign.").to_owned(),
            0 => tr!("Every case is decided.").to_owned(),
            count => tr!("Cases that need your eyes: {count}", count = count),
        });
        ui.separator();
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            for case in &cases {
                let id = case.item.head().id;
                if ui.push_id(id, |ui| self.case(ui, case, &revision, &language)).inner {
                    let next = open
                        .iter()
                        .cycle()
                        .skip_while(|other| **other != id && open.contains(&id))
                        .take(open.len())
                        .find(|other| **other != id);
                    next.into_iter().for_each(|&next| self.show_case(next));
                }
            }
        });
    }

    /// Returns whether it was decided just now.
    fn case(&mut self, ui: &mut Ui, case: &Case, revision: &PsiRevision, language: &str) -> bool {
        let (head, chosen) = (case.item.head(), self.selected == Some(case.item.head().id));
        let title = head.title(language);
        let frame = egui::Frame::group(ui.style()).inner_margin(8).corner_radius(6);
        let frame = if chosen { frame.stroke(egui::Stroke::new(1.5, crate::theme::ACCENT)) } else { frame };
        let card = ui.scope_builder(egui::UiBuilder::new().sense(egui::Sense::click()), |ui| {
            let content = frame.show(ui, |ui| {
                ui.set_width(ui.available_width());
                let state = case.decided.map_or_else(
                    || RichText::new(case.verdict).color(ui.visuals().warn_fg_color),
                    |word| RichText::new(word).weak(),
                );
                egui::Sides::new().shrink_left().truncate().height(18.0).show(
                    ui,
                    |ui| ui.label(RichText::new(&title).family(fonts::bold())),
                    |ui| ui.label(state.small()),
                );
                let reasons = case.reasons.iter().map(|reason| reason.show(translate::language()));
                if !chosen {
                    reasons
                        .take(usize::from(case.decided.is_none()))
                        .for_each(|reason| _ = ui.add(egui::Label::new(RichText::new(reason).weak()).truncate()));
                    return false;
                }
                revision.hazards_in(head.id).into_iter().for_each(|hazard| _ = ui.weak(hazard.head().title(language)));
                reasons.for_each(|reason| _ = ui.label(reason));
                self.is_editable() && self.decisions(ui, revision, &case.item)
            });
            content.inner
        });
        if widgets::named(card.response, egui::WidgetType::Button, &title).clicked() && !chosen {
            self.show_case(head.id);
        }
        card.inner
    }

    fn decisions(&mut self, ui: &mut Ui, revision: &PsiRevision, item: &Item) -> bool {
        let asked = self.out.edits.len() + self.out.requests.len();
        if let (Item::Zone(zone), Some(index)) = (item, self.viewport.index().cloned()) {
            let candidates = zone.mapping.review.iter().flat_map(|review| &review.candidates);
            for (pick, number) in candidates.filter_map(|member| Pick::of_member(&index, member.clone())).zip(1..=12) {
                let on = self.viewport.picked.iter().any(|picked| picked.member == pick.member);
                if ui
                    .selectable_label(on, tr!("Candidate {number}: {name}", number = number, name = pick.name()))
                    .clicked()
                {
                    self.viewport.choose(Some(pick), true);
                }
            }
        }
        ui.horizontal_wrapped(|ui| {
            let accept = if matches!(item, Item::NewPart(_)) { tr!("I have assessed it") } else { tr!("Accept") };
            self.out
                .edits
                .extend(decided(revision, item, ZoneChoice::Accept).filter(|_| widgets::primary(ui, accept).clicked()));
            self.out.requests.extend(picking_again(item).filter(|_| {
                let button =
                    ui.add_enabled(!self.viewport.picked.is_empty(), egui::Button::new(tr!("Use what is picked")));
                button.on_disabled_hover_text(tr!("Click its geometry in the new model first.")).clicked()
            }));
            self.out
                .edits
                .extend(decided(revision, item, ZoneChoice::Retire).filter(|_| ui.button(tr!("Retire")).clicked()));
        });
        self.out.edits.len() + self.out.requests.len() > asked
    }
}
