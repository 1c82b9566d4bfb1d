use egui::{Response, Ui};
use hazmark_record::Stamp;
use jiff::civil::Date;

use super::{Lines, text_box, with_draft};
use crate::tr;

/// `2027-03-31` or `31.3.2027`. The year must be whole, so that a half-typed date is never taken.
fn parse(text: &str) -> Option<Date> {
    let parts: Vec<&str> = text.trim().split(['-', '.']).collect();
    let [first, month, last] = parts[..] else { return None };
    let (year, day) = if text.contains('.') { (last, first) } else { (first, last) };
    Date::new(year.parse().ok().filter(|year| *year >= 1000)?, month.parse().ok()?, day.parse().ok()?).ok()
}

/// Text that is no date stays in the field, with a note, and leaves the value alone.
pub fn date_box(ui: &mut Ui, name: &str, date: &mut Option<Date>) -> Response {
    let id = ui.make_persistent_id(name);
    with_draft(ui, id, |ui, typed: &mut Option<String>| {
        let mut text = typed.take().unwrap_or_else(|| date.map(|date| date.to_string()).unwrap_or_default());
        let response = text_box(ui, id, name, &mut text, tr!("YYYY-MM-DD"), Lines::One);
        let valid = text.trim().is_empty() || parse(&text).is_some();
        if valid && response.changed() {
            *date = parse(&text);
        }
        if !valid && !response.has_focus() {
            ui.colored_label(ui.visuals().error_fg_color, tr!("Not a date, so not stored. Write it like 2027-03-31."));
        }
        *typed = (!valid || response.has_focus()).then_some(text);
        response
    })
}

/// Who and when, in local time.
pub fn stamp_text(stamp: &Stamp) -> String {
    format!("{} · {}", stamp.by, stamp.at.to_zoned(jiff::tz::TimeZone::system()).strftime("%Y-%m-%d %H:%M"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_both_orders_and_refuses_what_is_no_date() {
        assert_eq!(parse("2027-03-31"), Some(jiff::civil::date(2027, 3, 31)));
        assert_eq!(parse(" 1.2.2027"), Some(jiff::civil::date(2027, 2, 1)));
        for text in ["2027-02-30", "1.2.20", "2027-03", "soon", ""] {
            assert_eq!(parse(text), None, "{text}");
        }
    }
}
