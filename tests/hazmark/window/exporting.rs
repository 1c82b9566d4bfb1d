use super::driver::Window;
use crate::run::{Desk, YELLOW, count};
use crate::unpack::holds;

#[test]
fn a_picture_goes_to_the_clipboard_and_the_german_chapter_is_previewed_and_written() {
    let desk = Desk::with_example();
    let window = Window::open(&desk, &["p.psi"]);
    window.click("Export…");
    window.expect("Preview 5");
    window.click("Copy the picture");
    window.expect("on the clipboard");
    let copied = window.clipboard_picture();
    assert!(copied.width() == 2400 && count(&copied, YELLOW) > 1000);

    window.click("Export…");
    window.choose("Format", "Tables (Excel)");
    window.choose("Language", "Deutsch");
    window.expect("Gefährdung");
    window.choose("Format", "Document (PDF)");
    window.expect("Preview 6");
    window.click("Export as…");
    window.expect("Export to");
    window.click("Save");
    window.expect("Exported to");
    let pdf = std::fs::read(desk.path("safety-chapter-de.pdf")).unwrap();
    assert!(holds(&pdf, "Einzugsgefahr am laufenden Förderer"));
}
