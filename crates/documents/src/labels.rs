//! Print sheets with each stuck-on sign and each warning at true size, and a list of where they go.

use hazmark_figure::signs::Source;
use hazmark_figure::{File, Publication, RgbaImage, say};
use hazmark_record::{AnyItem, Sticker};
use hazmark_step::Progress;
use jiff::civil::Date;
use serde::Serialize;

use crate::outline::{Art, Cell, Front, Image, Span, Table, Warning};
use crate::typeset::{Manuscript, Pages};
use crate::wording::{self, join};
use crate::{Design, Error};

/// The typst source that sets the sheets, for users to start their own from.
pub const LABELS_TEMPLATE: &str = include_str!("../../../assets/templates/labels.typ");

/// For artwork that is not vectors: 300 dots an inch at 100 mm.
const SIGN_PX: u32 = 1200;
/// For a sign that is not placed yet, and so has no size.
const USUAL_WIDTH_MM: f64 = 100.0;

/// How a label with a signal word and a message is laid out.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum LabelLayout {
    Iso,
    Ansi,
    #[default]
    Both,
}

#[derive(Serialize)]
struct Sheets {
    #[serde(flatten)]
    front: Front,
    scale_check: String,
    notes: Vec<String>,
    list: Table,
    labels: Vec<Label>,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
enum Label {
    Sign { caption: String, image: Image },
    Iso { caption: String, warning: Warning },
    Ansi { caption: String, warning: Warning },
}

/// One PDF: the list of which label goes where, and then the sheets.
pub fn labels(
    publication: &Publication,
    today: Date,
    layout: LabelLayout,
    design: &Design,
    progress: &Progress,
) -> Result<Vec<File>, Error> {
    let bytes = set(publication, today, layout, design, progress)?.pdf()?;
    Ok(vec![File { name: publication.file_name("labels", "pdf"), bytes }])
}

/// The first pages of [`labels`], as opaque pictures.
pub fn labels_preview(
    publication: &Publication,
    today: Date,
    layout: LabelLayout,
    design: &Design,
    page_count: usize,
    width_px: u32,
    progress: &Progress,
) -> Result<Vec<RgbaImage>, Error> {
    set(publication, today, layout, design, progress)?.preview(page_count, width_px)
}

fn set(
    p: &Publication,
    today: Date,
    layout: LabelLayout,
    design: &Design,
    progress: &Progress,
) -> Result<Pages, Error> {
    Error::if_cancelled(progress)?;
    let (record, art) = (p.published().revision(), Art::new(p, SIGN_PX)?);
    let applies = |hazard| record.hazards.get(hazard).is_some_and(|hazard| hazard.dismissed.is_none());
    let warnings: Vec<_> = record.warnings.iter().filter(|warning| applies(warning.hazard)).collect();
    let stickers: Vec<_> = record.stickers.iter().filter(|sticker| sticker.hazard.is_none_or(applies)).collect();
    if warnings.is_empty() && stickers.is_empty() {
        return Err(Error::NoLabels);
    }

    let (mut labels, mut rows) = (Vec::new(), Vec::new());
    for sticker in &stickers {
        let (label, row) = sign_label(p, &art, sticker);
        labels.push(label);
        rows.push(row);
    }
    let caption = |warning: &hazmark_record::Warning, standard: &str| format!("{} · {standard}", warning.label());
    for warning in warnings.iter().filter(|_| layout != LabelLayout::Ansi) {
        labels.push(Label::Iso { caption: caption(warning, "ISO 3864-2"), warning: art.warning(warning) });
    }
    for warning in warnings.iter().filter(|_| layout != LabelLayout::Iso) {
        labels.push(Label::Ansi { caption: caption(warning, "ANSI Z535.4"), warning: art.warning(warning) });
    }
    rows.extend(warnings.iter().map(|warning| warning_row(p, &art, warning, &stickers)));

    let mut notes = vec![say!(
        p,
        "Print the sheets at 100 %, with no fitting to the page, and measure the bar at the foot of each. Cut at the marks."
    )];
    let mut redrawn = Vec::new();
    for code in record.signs_in_use() {
        redrawn.extend((p.signs().artwork(code)?.source == Source::Ours).then_some(code));
    }
    if !redrawn.is_empty() {
        notes.push(say!(
            p,
            "These signs are redrawings: {codes}. For labels on a real machine, install the licensed originals.",
            codes = redrawn.join(", ")
        ));
    }
    let columns = [(say!(p, "No."), 8), (say!(p, "Signs"), 15), (say!(p, "Label"), 37), (say!(p, "Place"), 40)];
    let sheets = Sheets {
        front: Front::new(p, say!(p, "Safety labels"), today),
        scale_check: say!(p, "This bar must be 100 mm long."),
        notes,
        list: Table::new(say!(p, "Which label goes where"), columns, rows),
        labels,
    };
    let manuscript = Manuscript { default_template: LABELS_TEMPLATE, data: &sheets, bitmaps: art.bitmaps, today };
    Pages::set(p, manuscript, design, progress)
}

fn sign_label(p: &Publication, art: &Art, sticker: &Sticker) -> (Label, [Cell; 4]) {
    let width_mm = sticker.sticking.as_ref().map(|sticking| sticking.width_mm).unwrap_or_else(|| {
        p.warn(format!(
            "{} is not placed, so it has no size, and is printed {USUAL_WIDTH_MM} mm wide",
            sticker.label()
        ));
        USUAL_WIDTH_MM
    });
    let size = join([&sticker.sign, &wording::millimetres(p, width_mm)], " · ");
    let row = [
        Span::strong(sticker.label()).into(),
        Span::Sign(art.sign(&sticker.sign, 9.0)).into(),
        Cell::detailed(art.meaning(&sticker.sign), &size),
        Cell::detailed(p.name(sticker.head()), wording::place(p, sticker)),
    ];
    let caption = wording::one_line(&join([sticker.label(), size], " · "), 40);
    (Label::Sign { caption, image: art.sign(&sticker.sign, width_mm) }, row)
}

fn warning_row(p: &Publication, art: &Art, warning: &hazmark_record::Warning, stickers: &[&Sticker]) -> [Cell; 4] {
    let message = art.warning(warning);
    let beside = join(stickers.iter().filter(|one| one.hazard == Some(warning.hazard)).map(|one| one.label()), ", ");
    let beside = if beside.is_empty() { beside } else { say!(p, "Beside or in place of {labels}", labels = beside) };
    [
        Span::strong(warning.label()).into(),
        Cell::line(warning.signs.iter().map(|code| Span::Sign(art.sign(code, 9.0)))),
        Cell::detailed(message.hazard, message.panel.word),
        Cell::detailed(message.place, beside),
    ]
}
