//! The bar above the table.

use egui::Ui;
use hazmark_record::*;

use crate::tr;
use crate::widgets::*;

pub fn show(ui: &mut Ui, query: &mut Query, count: usize) {
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        search_box(ui, tr!("Search the table"), &mut query.text, 170.0);
        ui.add_space(4.0);
        let mut scope: Vec<_> = query.category_wide.into_iter().collect();
        let scopes = [(false, tr!("This product only").into()), (true, tr!("The whole product category").into())];
        filter(ui, tr!("Product"), &mut scope, &scopes);
        query.category_wide = one_of_two(&scope, query.category_wide);
        filter(ui, tr!("Group"), &mut query.groups, &Group::options());
        filter(ui, tr!("Risk before"), &mut query.initial, &RiskLevel::options_or(tr!("Not rated")));
        filter(ui, tr!("Risk after"), &mut query.residual, &RiskLevel::options_or(tr!("Not rated")));
        filter(ui, tr!("Life phases"), &mut query.phases, &Phase::options());
        filter(ui, tr!("Receivers"), &mut query.receivers, &Receiver::options());
        filter(ui, tr!("Measure type"), &mut query.measure_kinds, &MeasureKind::options());
        let mut statuses = MeasureStatus::options();
        statuses.retain(|status| status.0 != MeasureStatus::Suggested);
        filter(ui, tr!("Status"), &mut query.measure_statuses, &statuses);
        filter(ui, tr!("Decision"), &mut query.decisions, &Decision::options());
        let mut classes: Vec<_> = query.classification.into_iter().collect();
        filter(ui, tr!("Classification"), &mut classes, &Classification::options());
        query.classification = one_of_two(&classes, query.classification);
        let unfiltered = Query { sort: query.sort, descending: query.descending, ..Query::default() };
        if *query != unfiltered && icon_button(ui, icon::FUNNEL_X, tr!("Clear the filters")).clicked() {
            *query = unfiltered;
        }
        ui.add_space(4.0);
        ui.add(egui::Label::new(egui::RichText::new(tr!("Rows: {count}", count = count)).weak().size(12.0)).extend());
    });
}

/// Ticking the other value exchanges them.
fn one_of_two<T: Copy + PartialEq>(ticked: &[T], before: Option<T>) -> Option<T> {
    ticked.iter().copied().find(|value| ticked.len() == 1 || Some(*value) != before)
}

fn filter<T: Clone + PartialEq>(ui: &mut Ui, name: &str, values: &mut Vec<T>, options: &[(T, String)]) {
    let text = match values.len() {
        0 => format!("{name} {}", icon::CARET_DOWN),
        count => format!("{name} ({count}) {}", icon::CARET_DOWN),
    };
    let button = ui.selectable_label(!values.is_empty(), egui::RichText::new(text).size(12.0));
    popover(&named(button, &tr!("Filter by {name}", name = name)), 240.0, |ui| check_list(ui, values, options));
}
