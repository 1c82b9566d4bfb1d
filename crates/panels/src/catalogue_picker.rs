//! Making a hazard from the catalogue, or filling one in from it.

use egui::{Key, RichText, ScrollArea};
use hazmark_record::*;

use crate::form::Form;
use crate::pages::hazard_signs;
use crate::translate::language;
use crate::widgets::*;
use crate::{sheets, tr};

#[derive(Default)]
pub struct State {
    /// None makes a new one.
    hazard: Option<Id>,
    search: String,
    group: Option<Group>,
}

impl State {
    pub fn new(hazard: Option<Id>) -> Self {
        Self { hazard, ..Self::default() }
    }
}

fn found(state: &State) -> Vec<&'static CatalogueHazard> {
    let fits = |entry: &&CatalogueHazard| {
        let texts = [&entry.name, &entry.origin, &entry.consequences];
        let text = texts.into_iter().flat_map(Text::wordings).collect::<Vec<_>>().join(" ");
        state.group.is_none_or(|group| group == entry.group) && matches_search(&state.search, &text)
    };
    let mut found: Vec<_> = Catalogue::get().hazards.iter().filter(fits).collect();
    found.sort_by_cached_key(|entry| !matches_search(&state.search, entry.name.show(language())));
    found
}

pub fn show(ctx: &egui::Context, form: &mut Form) {
    let Some(mut state) = form.panels.catalogue_picker.take().filter(|_| form.editable) else { return };
    let open = sheets::modal(ctx, tr!("Hazard catalogue"), 680.0, |ui, height| {
        let search = search_box(ui, tr!("Search the catalogue"), &mut state.search, f32::INFINITY);
        let found = found(&state);
        let entered = search.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        let mut chosen = found.first().copied().filter(|_| entered && !state.search.trim().is_empty());
        if ui.memory(|memory| memory.focused().is_none()) {
            search.request_focus();
        }
        ui.horizontal_top(|ui| {
            ui.vertical(|ui| {
                ui.set_width(190.0);
                for (group, word) in Group::options_or(tr!("All")) {
                    if list_button(ui, state.group == group, &word).clicked() {
                        state.group = group;
                    }
                }
            });
            ui.vertical(|ui| {
                let area = ScrollArea::vertical().id_salt((&state.search, state.group)).auto_shrink(false);
                area.min_scrolled_height(height).max_height(height).show(ui, |ui| {
                    ui.spacing_mut().item_spacing.y = 0.0;
                    if found.is_empty() {
                        empty(ui, icon::MAGNIFYING_GLASS, tr!("Nothing matches the search."));
                    }
                    found.iter().filter(|entry| entry_tile(ui, form, entry)).for_each(|entry| chosen = Some(entry));
                });
            });
        });
        caption(
            ui,
            tr!("A choice fills in signs, a warning, requirements and suggested measures. Your own text stays."),
        );
        if let Some(entry) = chosen {
            let blank = Hazard::new(Text::default());
            let hazard = state.hazard.and_then(|id| form.revision.hazards.get(id)).unwrap_or(&blank);
            form.cx.out.edits.extend(fill_in(form.revision, hazard, entry));
            form.select(hazard.id);
            ui.close();
        }
    });
    form.panels.catalogue_picker = open.then_some(state);
}

fn entry_tile(ui: &mut egui::Ui, form: &mut Form, entry: &CatalogueHazard) -> bool {
    let name = entry.name.show(language());
    let tile = tile(ui, name, 46.0, false, |ui| {
        form.sign(ui, entry.signs.first().map_or("W001", String::as_str), 32.0);
        stacked(ui, |ui| {
            clipped(ui, RichText::new(name).strong());
            clipped(ui, RichText::new(entry.origin.show(language())).weak().size(12.0));
        });
    });
    tile.clicked()
}

/// Keeps what the engineer has written, and replaces only what an earlier choice put there and nobody has touched.
fn fill_in(revision: &PsiRevision, old: &Hazard, entry: &CatalogueHazard) -> Vec<Edit> {
    let earlier = Catalogue::get().hazard(&old.catalogue);
    let mut hazard = Hazard { group: Some(entry.group), catalogue: entry.key.clone(), ..old.clone() };
    let take = |text: &mut Text, pick: fn(&CatalogueHazard) -> &Text| {
        if text.is_empty() || earlier.is_some_and(|earlier| pick(earlier) == text) {
            text.clone_from(pick(entry));
        }
    };
    let take_list = |list: &mut Vec<String>, pick: fn(&CatalogueHazard) -> &Vec<String>| {
        if list.is_empty() || earlier.is_some_and(|earlier| pick(earlier) == list) {
            list.clone_from(pick(entry));
        }
    };
    if hazard.name.wordings().all(|name| name == tr!("New hazard") || name == "New hazard") {
        hazard.name = Text::default();
    }
    take(&mut hazard.name, |entry| &entry.name);
    take(&mut hazard.origin, |entry| &entry.origin);
    take(&mut hazard.consequences, |entry| &entry.consequences);
    take_list(&mut hazard.signs, |entry| &entry.signs);
    let mut edits = vec![Edit::put(hazard)];

    let blank = Situation { hazard: old.id, ..Situation::new(Text::default()) };
    let mut situation = revision.situations_of(old.id).next().cloned().unwrap_or(blank);
    take(&mut situation.harm, |entry| &entry.consequences);
    take_list(&mut situation.requirements, |entry| &entry.requirements);
    edits.push(Edit::put(situation));

    let blank = Warning { hazard: old.id, ..Warning::new(Text::default()) };
    let mut warning = revision.warnings.iter().find(|warning| warning.hazard == old.id).cloned().unwrap_or(blank);
    take(&mut warning.name, |entry| &entry.warning.hazard);
    take(&mut warning.consequence, |entry| &entry.warning.consequence);
    take(&mut warning.avoidance, |entry| &entry.warning.avoidance);
    take_list(&mut warning.signs, |entry| &entry.signs);
    edits.push(Edit::put(warning));

    let mut callout = hazard_signs::callout_of(revision, old.id);
    let as_suggested = earlier.is_some_and(|earlier| earlier.signs.get(..1) == Some(&callout.signs));
    if callout.signs.is_empty() || as_suggested {
        callout.signs = entry.signs.iter().take(1).cloned().collect();
        edits.push(Edit::put(callout));
    }

    let typical_of = |entry: &CatalogueHazard, name: &Text| entry.measures.iter().any(|one| one.name == *name);
    let measures: Vec<_> = revision.measures_of(old.id).collect();
    let stale = measures.iter().filter(|measure| {
        let unadopted = measure.status == MeasureStatus::Suggested && measure.hazards == [old.id];
        unadopted
            && earlier.is_some_and(|earlier| typical_of(earlier, &measure.name))
            && !typical_of(entry, &measure.name)
    });
    edits.extend(stale.map(|measure| Edit::Remove(measure.id)));
    let new = entry.measures.iter().filter(|typical| measures.iter().all(|measure| measure.name != typical.name));
    edits.extend(new.map(|typical| {
        let measure = Measure { kind: typical.kind, hazards: vec![old.id], ..Measure::new(typical.name.clone()) };
        Edit::put(Measure { status: MeasureStatus::Suggested, ..measure })
    }));
    edits
}
