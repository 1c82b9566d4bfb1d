use std::collections::BTreeSet;
use std::io::Cursor;
use std::sync::Arc;

use glam::DVec2;
use hazmark_figure::scene::Tint;
use hazmark_figure::signs::Format;
use hazmark_figure::{Illustrator, Look, Size, Style};
use hazmark_record::Classification::{External, Internal};
use hazmark_record::{Files, Id, View};
use hazmark_spatial::{Element, Index, Place};
use hazmark_step::Progress;
use resvg::usvg::roxmltree::Document;
use serde_json::{Value, json};

use crate::models::{CONVEYOR, case, load};
use crate::publications::{drawn, external, groups, lines_in, publish, record, texts};

const SMALL: Look = Look {
    size: Size::Pixels { width: 600, height: None },
    dpi: 300.0,
    transparent: false,
    style: Style::Shaded,
    legend: false,
    imprint: true,
};

/// Blocks of 40 x 30 x 20 at x = 0 and x = 100.
fn blocks() -> Arc<Index> {
    case("invisible-occurrence")
}

fn body(index: &Index, instance: usize) -> Value {
    json!(index.member(Place { instance, element: Element::Body }))
}

/// A hazard with its zone, callout and view, whose ids start with `id`.
fn hazard(id: &str, extent: Value, text: &str, class: &str) -> Vec<Value> {
    let zone = format!("{id}-zone");
    vec![
        json!({"zone": {"id": zone, "name": text, "classification": class, "mapping": {"extent": extent}}}),
        json!({"hazard": {"id": id, "name": text, "classification": class, "zones": [zone], "signs": ["W024"]}}),
        json!({"callout": {"id": format!("{id}-callout"), "name": id, "classification": class, "hazard": id, "signs": ["W024"], "text": text}}),
        json!({"view": {"id": format!("{id}-view"), "name": id, "classification": class, "hazards": [id]}}),
    ]
}

fn crushing(index: &Index, text: &str) -> Vec<Value> {
    hazard("crush", json!({"topology": [body(index, 0)]}), text, "external")
}

fn sticker(index: &Index, id: &str, sign: &str, at: [f64; 3], normal: [f64; 3]) -> Value {
    let sticking =
        json!({"anchor": {"on": body(index, 0), "at": at}, "normal": normal, "up": [0, 0, 1], "width_mm": 10});
    json!({"sticker": {"id": id, "name": id, "sign": sign, "sticking": sticking}})
}

/// Every kind of picture.
fn everything(illustrator: &Illustrator) -> Vec<Vec<u8>> {
    let mut plates = vec![illustrator.view(&View::default()), illustrator.hazard(Id::named("crush")).unwrap()];
    plates.extend(illustrator.zone_maps().into_iter().chain(illustrator.sign_maps()));
    let mut files = vec![illustrator.sheet(&plates[0], &SMALL).unwrap().bytes];
    for plate in &plates {
        files.push(illustrator.png(plate, &SMALL).unwrap());
        files.push(illustrator.png(plate, &Look { style: Style::LineArt, legend: true, ..SMALL }).unwrap());
        files.push(illustrator.svg(plate, &SMALL).unwrap().into_bytes());
    }
    let views = illustrator.views(None, Format::Svg, &SMALL, &Progress::default()).unwrap();
    files.extend(views.into_iter().flat_map(|file| [file.name.into_bytes(), file.bytes]));
    files
}

#[test]
fn the_same_project_gives_the_same_bytes_whatever_the_number_of_threads() {
    let index = load(CONVEYOR);
    let record = record(crushing(&index, "Crushing"));
    let [first, second, third] = [1, 3, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| everything(&external(&record, &index)))
    });
    assert!(first == second && second == third);
}

#[test]
fn an_internal_hazard_changes_no_external_picture() {
    let index = blocks();
    let solid =
        json!({"solid": {"solid": {"sphere": {"radius_mm": 900}}, "centre": [500, 0, 0], "rotation": [0, 0, 0, 1]}});
    let plain = [crushing(&index, "Crushing"), vec![sticker(&index, "s", "W001", [20.0, 0.0, 10.0], [0.0, -1.0, 0.0])]]
        .concat();
    let mut secret = sticker(&index, "t", "W012", [20.0, 30.0, 10.0], [0.0, 1.0, 0.0]);
    secret["sticker"]["classification"] = json!("internal");
    let more = [plain.clone(), hazard("secret", solid, "Secret", "internal"), vec![secret]].concat();
    let pictures = |items: &Vec<Value>, class| {
        everything(&publish(&record(items.clone()), &Files::default(), &index, class).1.tinted(Tint::InitialRisk))
    };
    assert!(pictures(&plain, External) == pictures(&more, External));
    assert!(pictures(&plain, Internal)[1] != pictures(&more, Internal)[1]);
    assert!(pictures(&plain, External) == everything(&external(&record(plain), &index)), "no risk colours");
}

#[test]
fn a_png_has_its_size_its_dpi_and_its_imprint() {
    let illustrator = external(&record([]), &blocks());
    let look = Look { size: Size::Millimetres { width: 50.8, height: Some(25.4) }, dpi: 254.0, ..SMALL };
    let plate = illustrator.view(&View::default());
    let reader = png::Decoder::new(Cursor::new(illustrator.png(&plate, &look).unwrap())).read_info().unwrap();
    let (info, density) = (reader.info(), reader.info().pixel_dims.unwrap());
    assert_eq!(
        (info.width, info.height, density.xppu, density.yppu, density.unit),
        (508, 254, 10_000, 10_000, png::Unit::Meter)
    );
    let title = info.utf8_text[0].get_text().unwrap();
    assert!(title.starts_with("Press") && title.ends_with("PSI 1 · Draft"), "{title}");
    assert!(illustrator.svg(&plate, &look).unwrap().contains(r#"width="50.8mm" height="25.4mm""#));
    let foot_is_blank = |imprint| {
        let image = illustrator.picture(&plate, &Look { imprint, ..SMALL }).unwrap().image;
        image.rows().skip(388).flatten().all(|pixel| pixel.0 == [255; 4])
    };
    assert_eq!([false, true].map(foot_is_blank), [true, false]);
}

#[test]
fn impossible_sizes_are_refused_and_odd_ones_drawn() {
    let illustrator = external(&record(crushing(&blocks(), "Crushing")), &blocks());
    let plate = illustrator.view(&View::default());
    let works = |look: Look| {
        let look = Look { legend: true, style: Style::LineArt, ..look };
        [illustrator.png(&plate, &look).is_ok(), illustrator.svg(&plate, &look).is_ok()]
    };
    let sized = |width, height| works(Look { size: Size::Pixels { width, height: Some(height) }, ..SMALL });
    assert_eq!([sized(1, 1), sized(900, 3), sized(3, 900)], [[true; 2]; 3]);
    assert_eq!([sized(0, 9), sized(20_000, 9), works(Look { dpi: f64::NAN, ..SMALL })], [[false; 2]; 3]);
}

#[test]
fn each_style_keeps_the_background_transparent_and_grey_has_no_colour() {
    let illustrator = external(&record(crushing(&blocks(), "Crushing")), &blocks());
    let plate = illustrator.view(&View::default());
    for style in [Style::Shaded, Style::LineArt, Style::Greyscale] {
        let look = Look { style, transparent: true, ..SMALL };
        let png = image::load_from_memory(&illustrator.png(&plate, &look).unwrap()).unwrap().into_rgba8();
        for image in [png, drawn(&illustrator.svg(&plate, &look).unwrap(), 600)] {
            assert!(image[(0, 0)][3] == 0 && image.pixels().filter(|pixel| pixel[3] == 255).count() > 10_000);
            assert_eq!(image.pixels().all(|pixel| pixel[0].abs_diff(pixel[2]) < 3), style == Style::Greyscale);
        }
    }
}

#[test]
fn users_text_stays_text_and_a_long_one_goes_whole_into_the_legend() {
    let marked_up = r#"=1+1 <script>alert("x")</script> &amp; ]]> \n {0}"#;
    for text in [
        marked_up,
        "first\nsecond\u{1}\u{ffff}",
        "注意：挤压危险，请勿将手伸入机器内部的任何部位",
        &"0123456789 ".repeat(455),
        &"x".repeat(5000),
    ] {
        let (publication, illustrator) =
            publish(&record(crushing(&blocks(), text)), &Files::default(), &blocks(), External);
        let plate = illustrator.view(&View::default());
        let sheet = String::from_utf8(illustrator.sheet(&plate, &SMALL).unwrap().bytes).unwrap();
        for svg in [illustrator.svg(&plate, &Look::default()).unwrap(), sheet] {
            let (svg, text) = (Document::parse(&svg).unwrap(), text.replace(['\u{1}', '\u{ffff}'], ""));
            let unspaced = |text: &str| text.split_whitespace().collect::<String>();
            assert!(unspaced(&texts(svg.root()).concat()).contains(&unspaced(&text)), "{text}");
            assert!(svg.descendants().any(|node| node.has_tag_name("title") && node.text() == Some(&text)));
            assert!(!svg.descendants().any(|node| node.has_tag_name("script")));
        }
        assert!(
            publication.warnings().iter().all(|warning| warning.contains("no font")),
            "{:?}",
            publication.warnings()
        );
    }
}

#[test]
fn embedded_signs_keep_their_own_ids_and_lose_their_scripts() {
    let (index, mut files) = (blocks(), Files::default());
    let mut items = crushing(&index, "Crushing");
    items[2]["callout"]["signs"] = json!(["A", "B", "C"]);
    let mut record = record(items);
    for (code, colour) in [("A", "#f0f"), ("B", "#0ff")] {
        let svg = format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><script>alert(1)</script><linearGradient id="g"><stop stop-color="{colour}"/><stop offset="1" stop-color="{colour}"/></linearGradient><rect id="clip1" width="9" height="9" fill="url(#g)"/></svg>"#
        );
        record.artwork.insert(code.into(), files.add(svg.into_bytes(), "sign.svg"));
    }
    let png = hazmark_figure::picture::png(&image::RgbaImage::from_pixel(4, 4, [0, 255, 0, 255].into())).unwrap();
    record.artwork.insert("C".into(), files.add(png, "sign.png"));
    let illustrator = publish(&record, &files, &index, External).1;
    let svg = illustrator.svg(&illustrator.view(&View::default()), &SMALL).unwrap();
    let document = Document::parse(&svg).unwrap();
    let ids: Vec<_> = document.descendants().filter_map(|node| node.attribute("id")).collect();
    assert_eq!(ids.len(), BTreeSet::from_iter(&ids).len());
    assert!(!svg.contains("alert") && svg.contains("data:image/png;base64,"));
    let image = drawn(&svg, 600);
    for colour in [[255, 0, 255, 255], [0, 255, 255, 255]] {
        assert!(image.pixels().filter(|pixel| pixel.0 == colour).count() > 300);
    }
}

#[test]
fn the_maps_number_every_zone_and_show_every_sign_from_a_side_where_it_is_seen() {
    let index = blocks();
    let mut items = crushing(&index, "Crushing");
    items.extend(hazard("cut", json!({"topology": [body(&index, 2)]}), "Cutting", "external"));
    items.extend(hazard("noise", Value::Null, "Noise", "external"));
    items.push(sticker(&index, "front", "W001", [20.0, 0.0, 10.0], [0.0, -1.0, 0.0]));
    items.push(sticker(&index, "back", "W012", [20.0, 30.0, 10.0], [0.0, 1.0, 0.0]));
    let (publication, illustrator) = publish(&record(items), &Files::default(), &index, External);
    let (zones, signs) = (illustrator.zone_maps(), illustrator.sign_maps());
    let legend = |plates: &[hazmark_figure::Plate]| {
        let entries = plates.iter().flat_map(|plate| &plate.legend);
        entries.map(|entry| format!("{} {} {}", entry.number, entry.signs.concat(), entry.text)).collect::<Vec<_>>()
    };
    assert_eq!(legend(&zones), ["1 W024 Crushing", "2 W024 Cutting"]);
    assert_eq!(legend(&signs), ["1 W001 front", "2 W012 back"]);
    assert_eq!((zones.len(), signs.len()), (1, 2));
    for plate in zones.iter().chain(&signs) {
        let layout = illustrator.picture(plate, &SMALL).unwrap().layout;
        assert_eq!(layout.callouts.len(), plate.legend.len());
        assert!(layout.callouts.iter().all(|callout| !callout.leaders[0].hidden));
    }
    assert_eq!(publication.warnings(), ["Z-3 has no place on the model, so no map shows it"]);
    assert!(illustrator.hazard(Id::named("noise")).is_none());
}

#[test]
fn a_hazard_without_a_view_or_a_callout_still_gets_a_picture_with_its_sign() {
    let illustrator = external(&record(crushing(&blocks(), "Crushing").into_iter().take(2)), &blocks());
    let picture = illustrator.picture(&illustrator.hazard(Id::named("crush")).unwrap(), &SMALL).unwrap();
    let callout = &picture.layout.callouts[0];
    assert!(callout.signs.len() == 1 && callout.lines[0].text == "H-1" && !callout.leaders[0].hidden);
    assert!(illustrator.views(None, Format::Png, &SMALL, &Progress::default()).is_err());
}

#[test]
fn a_hazards_picture_is_not_the_view_of_a_guard_check() {
    let picture_with = |more: Vec<Value>| {
        let record = record(crushing(&blocks(), "Crushing").into_iter().take(2).chain(more));
        let illustrator = publish(&record, &Default::default(), &blocks(), hazmark_record::Classification::Internal).1;
        illustrator.png(&illustrator.hazard(Id::named("crush")).unwrap(), &SMALL).unwrap()
    };
    let zone = crushing(&blocks(), "Crushing")[0]["zone"]["id"].clone();
    let check = json!({"guard_check": {"id": "check", "zone": zone}});
    let view = |check: Value| json!({"view": {"id": "view", "hazards": ["crush"], "guard_check": check, "staging": {"explosion": 1}}});
    assert!(picture_with(vec![check, view("check".into())]) == picture_with(Vec::new()));
    assert!(picture_with(vec![view(Value::Null)]) != picture_with(Vec::new()));
}

#[test]
fn a_picture_says_itself_that_a_decision_is_open() {
    let mut items = crushing(&blocks(), "Crushing");
    items[2]["callout"]["recheck"] = json!(["moved"]);
    let illustrator = publish(&record(items), &Files::default(), &blocks(), Internal).1;
    let [png, svg] = [Format::Png, Format::Svg]
        .map(|format| illustrator.views(None, format, &SMALL, &Progress::default()).unwrap().remove(0));
    assert_eq!([&png.name, &svg.name], ["view-01-en-internal.png", "view-01-en-internal.svg"]);
    assert_eq!(
        image::load_from_memory(&png.bytes).unwrap().into_rgba8()[(599, 1)].0,
        hazmark_figure::style::OPEN_DECISIONS
    );
    assert!(String::from_utf8(svg.bytes).unwrap().contains("Not confirmed since a design change (1)"));
}

#[test]
fn a_sheet_has_aligned_views_at_the_scale_that_its_title_block_gives() {
    let illustrator = external(&record(crushing(&blocks(), "Crushing")), &blocks());
    let svg = String::from_utf8(illustrator.sheet(&illustrator.view(&View::default()), &SMALL).unwrap().bytes).unwrap();
    let svg = Document::parse(&svg).unwrap();
    let root = svg.root_element();
    assert_eq!([root.attribute("width"), root.attribute("height")], [Some("420mm"), Some("297mm")]);
    let units_a_mm = root.attribute("viewBox").unwrap().split(' ').nth(2).unwrap().parse::<f64>().unwrap() / 420.0;
    let extent_mm = |view: resvg::usvg::roxmltree::Node| {
        let shift = view.attribute("transform").unwrap().trim_start_matches("translate(").trim_end_matches(')');
        let shift = DVec2::from_slice(&shift.split(' ').map(|number| number.parse().unwrap()).collect::<Vec<_>>());
        let edges = view.descendants().filter(|node| node.attribute("class") == Some("edges"));
        let points = edges.flat_map(lines_in).flatten().map(|point| (point + shift) / units_a_mm);
        assert!(view.descendants().any(|node| node.has_tag_name("use")), "each view has the sign");
        points.fold([DVec2::MAX, DVec2::MIN], |[low, high], point| [low.min(point), high.max(point)])
    };
    let [front, left, top, _] = groups(&svg, "view").map(extent_mm).collect::<Vec<_>>()[..] else { panic!("not four") };
    assert!(texts(groups(&svg, "title-block").next().unwrap()).contains(&"1:1"));
    for ([low, high], size) in [(front, [140.0, 20.0]), (left, [30.0, 20.0]), (top, [140.0, 30.0])] {
        assert!((high - low).abs_diff_eq(size.into(), 0.05), "{low} {high}");
    }
    assert!((front[0].x - top[0].x).abs() < 0.05 && (front[0].y - left[0].y).abs() < 0.05);
    assert!(left[0].x > front[1].x && top[0].y > front[1].y);
}

#[test]
fn the_imprint_does_not_move_the_machine_or_let_the_paper_show_through() {
    let illustrator = external(&record([]), &blocks());
    let plate = illustrator.view(&View::default());
    let [plain, printed] =
        [false, true].map(|imprint| illustrator.picture(&plate, &Look { imprint, ..SMALL }).unwrap());
    assert!(plain.image.rows().zip(printed.image.rows()).take(380).all(|(a, b)| a.eq(b)));
    assert!(printed.image.pixels().all(|pixel| pixel[3] == 255));
}
