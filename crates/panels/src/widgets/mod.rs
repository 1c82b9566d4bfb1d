//! The few widgets that every panel is made of. They know nothing of the project.

mod buttons;
mod chip;
mod choice;
mod date;
mod layout;
mod listing;
mod text;

pub use buttons::*;
pub use chip::*;
pub use choice::*;
pub use date::*;
pub use egui_phosphor::regular as icon;
pub use layout::*;
pub use listing::*;
pub use text::*;

/// Gives a widget its name in the accessibility tree.
pub fn named(response: egui::Response, name: &str) -> egui::Response {
    response.ctx.accesskit_node_builder(response.id, |node| node.set_label(name));
    response
}
