use std::io::Read;
use std::path::Path;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use hazmark_exchange::html::{Options, export};
use hazmark_figure::{File, Publication, Signs};
use hazmark_record::spatial::Extent;
use hazmark_record::{
    Audience, Classification, Edit, Files, Hazard, Measure, Product, Project, Published, Rating, SignalWord, Situation,
    Text, Warning,
};
use hazmark_step::Progress;
use serde_json::{Value, json};

use crate::machine::{Machine, awkward, case, contains, long};
use crate::readers::Written;

fn html(publication: &Publication, options: Options) -> Vec<File> {
    export(publication, &options, &Progress::default()).unwrap()
}

fn both(english: &str, german: &str) -> Text {
    let mut text = Text::from(english);
    text.set("de", german);
    text
}

/// H-1 is on a block, with a warning, a measure and a rating. H-2 is on a pin, and has awkward texts in English only.
fn press() -> Machine {
    let mut machine = Machine::new(&case("assembly-nested-reuse.step"));
    let product = Product { languages: vec!["en".into(), "de".into()], ..Product::new(both("Press", "Presse")) };
    let [block, pin] = ["block", "pin"].map(|part| machine.part(machine.instances(part)[0]));
    let hazard = machine.mark(both("Crushing", "Quetschen"), Extent::Topology(vec![block]));
    machine.mark_awkwardly(Extent::Topology(vec![pin]));
    let factors = [("S", "S2"), ("F", "F2"), ("O", "O3"), ("A", "A2")].map(|(key, level)| (key.into(), level.into()));
    let initial = Some(Rating { method: "iso-14121-graph".into(), factors: factors.into(), ..Rating::default() });
    let avoidance = both("Keep out.\nLock the switch.", "Abstand halten.\nSchalter abschließen.");
    let warning = Warning::new(both("Closing tool", "Schließendes Werkzeug"));
    let measure = Measure::new(both("Light curtain", "Lichtvorhang"));
    machine.apply(vec![
        Edit::SetProduct(product.into()),
        Edit::put(Warning { hazard, signal_word: Some(SignalWord::Danger), avoidance, ..warning }),
        Edit::put(Measure { hazards: vec![hazard], owner: "SECRET owner".into(), ..measure }),
        Edit::put(Situation { hazard, initial, decision_reason: "SECRET reason".into(), ..Situation::new("") }),
    ]);
    machine
}

/// The JSON header of the packed model, if the page has one.
fn packed(files: &[File]) -> Option<Value> {
    let page = std::str::from_utf8(&files[0].bytes).unwrap();
    let base64 = page.split_once("type=\"application/gzip\">").unwrap().1.split('<').next().unwrap();
    let mut bytes = Vec::new();
    flate2::read::GzDecoder::new(&BASE64_STANDARD.decode(base64).unwrap()[..]).read_to_end(&mut bytes).ok()?;
    let length = u32::from_le_bytes(*bytes.first_chunk()?) as usize;
    Some(serde_json::from_slice(&bytes[4..4 + length]).unwrap())
}

/// Of a screenshot, in the strong orange of zones and right of the lists.
fn zone_pixels(shot: &Path) -> usize {
    let image = image::open(shot).unwrap().into_rgb8();
    let is_zone = |pixel: &image::Rgb<u8>| pixel[0] > 150 && pixel[1] < 100 && pixel[2] < 70;
    image.enumerate_pixels().filter(|(x, _, pixel)| *x > 450 && is_zone(pixel)).count()
}

#[test]
fn the_page_shows_hazards_in_3d_searches_and_switches_language_without_a_network() {
    let publication = press().external();
    let files = html(&publication, Options::default());
    assert_eq!(files[0].name, "viewer-en.html");
    assert!(publication.warnings().iter().any(|warning| warning.starts_with("H-2 has no text in \"de\"")));
    let page = Written::new(&files);
    let shots = ["hazard", "turned", "closer"].map(|name| page.beside(&format!("{name}.png")));
    let found = page.browse(&json!({"steps": [
        ["texts", "all", "[data-shows=model] summary .name"],
        ["click", "[data-item=H-1] summary"],
        ["texts", "warning", ".word, .message li, .note h4"],
        ["texts", "callouts", ".callout b"],
        ["shot", shots[0]],
        ["click", "[data-item=H-1] summary"],
        ["clickAt", ".leaders circle"],
        ["texts", "picked", "[open] .label"],
        ["drag", ".surface", 30, 10],
        ["shot", shots[1]],
        ["press", ".surface", "+"],
        ["shot", shots[2]],
        ["fill", "input", "挤压 INCLUDE"],
        ["texts", "searched", "summary .label"],
        ["press", "summary", "Enter"],
        ["texts", "origin", "[open] dd"],
        ["fill", "input", ""],
        ["choose", ".language", "de"],
        ["click", "[data-item=H-1] summary"],
        ["texts", "german", "h1, [data-tab=hazards], [open] .name, .word, .callout .words span"],
    ]}));
    assert_eq!(found["all"], json!(["Crushing", awkward()]));
    assert_eq!(found["warning"], json!(["DANGER", "Keep out.", "Lock the switch.", "Light curtain"]));
    assert_eq!([&found["callouts"], &found["picked"]], [&json!(["H-1"]); 2]);
    let [hazard, turned, closer] = shots.map(|shot| zone_pixels(&shot));
    assert!(hazard > 2000 && turned != hazard && closer * 10 > turned * 14, "{hazard} {turned} {closer}");
    assert_eq!((&found["searched"], &found["origin"]), (&json!(["H-2"]), &json!([long()])));
    assert_eq!(found["german"], json!(["Presse", "Quetschen", "Gefährdungen2\n", "Quetschen", "GEFAHR"]));
}

#[test]
fn a_phone_gets_all_of_it_within_its_width_and_zooms_with_two_fingers() {
    let page = Written::new(&html(&press().external(), Options::default()));
    let shots = ["before", "after"].map(|name| page.beside(&format!("{name}.png")));
    let context = json!({"viewport": {"width": 390, "height": 844}, "isMobile": true, "hasTouch": true});
    let found = page.browse(&json!({"context": context, "steps": [
        ["click", "[data-callout=C-2]"],
        ["texts", "open", "[open] .label"],
        ["width", "width"],
        ["shot", shots[0]],
        ["pinch", ".surface", 60, 120],
        ["shot", shots[1]],
    ]}));
    assert_eq!((&found["open"], &found["width"]), (&json!(["H-2"]), &json!(390)));
    let [before, after] = shots.map(|shot| {
        let image = image::open(shot).unwrap().into_rgb8();
        image.pixels().filter(|pixel| pixel[0] > 150 && pixel[1] < 100 && pixel[2] < 70).count()
    });
    assert!(after > 2 * before, "{before} {after}");
}

#[test]
fn without_webgl_the_pictures_stand_in_and_print_has_every_hazard() {
    let page = Written::new(&html(&press().publish(Classification::Internal), Options::default()));
    let (shot, pdf) = (page.beside("page.png"), page.beside("page.pdf"));
    let found = page.browse(&json!({"webgl": false, "steps": [
        ["choose", ".language", "de"],
        ["shot", shot],
        ["choose", ".language", "en"],
        ["click", "[data-item=H-1] summary"],
        ["texts", "risk", "[data-shows=pictures] [data-risk]"],
        ["fill", "input", "crushing"],
        ["print", pdf],
    ]}));
    assert!(zone_pixels(&shot) > 500);
    assert_eq!(found["risk"], json!(["High (6)"]));
    let printed = std::process::Command::new("pdftotext").arg(&pdf).arg("-").output().expect("run scripts/test").stdout;
    assert!(
        ["Whole machine", "Lock the switch.", "=1+1 <script>", "Origin"].iter().all(|text| contains(&printed, text))
    );
    assert!(!contains(&printed, "Quetschen") && contains(&std::fs::read(pdf).unwrap(), "/Width 1200"));
}

#[test]
fn an_external_page_has_no_rating_and_an_internal_hazard_changes_no_byte_of_it() {
    let mut machine = press();
    let files = html(&machine.external(), Options::default());
    assert!(["SECRET", "High (6)", "Risk before", "Planned"].iter().all(|text| !contains(&files[0].bytes, text)));
    machine.mark_as(Classification::Internal, "SECRET", Extent::Topology(vec![machine.face(5, 0)]));
    assert!(html(&machine.external(), Options::default()) == files);
}

#[test]
fn a_part_that_is_left_out_has_no_effect_on_the_file() {
    let leave_out = || Options { leave_out: vec!["pin".into()], ..Options::default() };
    let publication = press().external();
    let files = html(&publication, leave_out());
    let model = packed(&files).unwrap();
    let blocks = Machine::new(&case("assembly-nested-reuse.step")).instances("block").len();
    assert_eq!([&model["meshes"], &model["instances"]].map(|list| list.as_array().unwrap().len()), [1, blocks]);
    assert!(
        publication.warnings().iter().any(|one| one.starts_with("Z-2") && one.ends_with("a part that is left out"))
    );
    assert!(contains(&files[0].bytes, "Not marked on the model shown here."));

    // Pins of another name and shape give the very same bytes, pictures included.
    let mut other = press();
    let (mut model, pin) = (other.model().clone(), other.model().instances[other.instances("pin")[0]].body);
    model.bodies[pin as usize].vertices.iter_mut().for_each(|vertex| vertex.position[0] *= 3.0);
    model.occurrences.iter_mut().filter(|one| one.part == "pin").for_each(|one| one.part = "nail".into());
    other.index = hazmark_spatial::Index::new(model.into());
    assert!(html(&other.external(), Options { leave_out: vec!["nail".into()], ..leave_out() }) == files);
}

#[test]
fn pictures_only_holds_no_geometry_and_reads_without_a_script() {
    let files = html(&press().external(), Options { pictures_only: true, ..Options::default() });
    assert!(packed(&files).is_none());
    let found = Written::new(&files).browse(&json!({"context": {"javaScriptEnabled": false}, "steps": [
        ["click", "[data-item=H-1] summary"],
        ["texts", "read", "figure:has(img[src]) b, .word"],
    ]}));
    assert_eq!(found["read"], json!(["Whole machine", "DANGER"]));
}

#[test]
fn a_product_without_a_model_still_lists_its_hazards() {
    let mut editor = hazmark_record::Editor::new(Project::new(Product::new("Concept")), Files::default());
    let author = hazmark_record::Author::engineer("A");
    editor.apply(vec![Edit::put(Hazard::new("Noise"))], &author, jiff::Timestamp::now()).unwrap();
    let audience = Audience::everyone(Classification::External);
    let published = Published::for_export(editor.project(), editor.files(), editor.current(), &audience).unwrap();
    let files = html(&Publication::new(published, None, &Signs::default(), "en").unwrap(), Options::default());
    let found =
        Written::new(&files).browse(&json!({"steps": [["click", "summary"], ["texts", "open", "[open] .name"]]}));
    assert_eq!(found["open"], json!(["Noise"]));
}
