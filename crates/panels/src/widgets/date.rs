use egui::{Response, Ui};
use hazmark_record::Stamp;
use jiff::civil::Date;

use super::{Parser, parsed_box};
use crate::tr;

/// `2027-03-31` or `31.3.2027`. The year must be whole, so that a half-typed date is never taken.
fn parse(text: &str) -> Option<Date> {
    let parts: Vec<&str> = text.trim().split(['-', '.']).collect();
    let [first, month, last] = parts[..] else { return None };
    let (year, day) = if text.contains('.') { (last, first) } else { (first, last) };
    Date::new(year.parse().ok().filter(|year| *year >= 1000)?, month.parse().ok()?, day.parse().ok()?).ok()
}

pub fn date_box(ui: &mut Ui, name: &str, date: &mut Option<Date>) -> Response {
    let (hint, complaint) = (tr!("YYYY-MM-DD"), tr!("Not a date, so not stored. Write it like 2027-03-31."));
    parsed_box(ui, name, date, Parser { hint, complaint, parse: &parse, word: &Date::to_string })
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
