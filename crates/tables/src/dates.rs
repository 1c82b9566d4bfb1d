//! Dates and times as people write them, in English and German.

use jiff::civil::{Date, DateTime, Time};
use jiff::tz::Offset;
use jiff::{SignedDuration, Timestamp};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
    YearFirst,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Moment {
    pub civil: DateTime,
    pub offset: Option<Offset>,
}

const MONTHS: [&[&str]; 12] = [
    &["january", "januar", "jänner"],
    &["february", "februar"],
    &["march", "märz", "maerz", "mrz"],
    &["april"],
    &["may", "mai"],
    &["june", "juni"],
    &["july", "juli"],
    &["august"],
    &["september"],
    &["october", "oktober"],
    &["november"],
    &["december", "dezember"],
];
const WEEKDAYS: [&str; 14] = [
    "monday",
    "tuesday",
    "wednesday",
    "thursday",
    "friday",
    "saturday",
    "sunday",
    "montag",
    "dienstag",
    "mittwoch",
    "donnerstag",
    "freitag",
    "samstag",
    "sonntag",
];

/// `order` counts only where the spelling leaves it open.
pub(crate) fn moment(text: &str, order: DateOrder) -> Option<Moment> {
    if let Some(counted) = counted(text) {
        return Some(counted);
    }
    let Some(colon) = text.find(':') else {
        return Some(Moment { civil: date(text, order)?.into(), offset: None });
    };
    let start = text[..colon].trim_end_matches(|c: char| c.is_ascii_digit()).len();
    let (time, offset) = time(&text[start..])?;
    let day = text[..start].trim_end_matches([' ', ',', 'T', 't', '_', '-']);
    Some(Moment { civil: date(day, order)?.to_datetime(time), offset })
}

/// A spreadsheet's count of days from 1954 to 2118, Unix seconds or milliseconds from 2001 on, or `20260304T101500Z`.
fn counted(text: &str) -> Option<Moment> {
    let whole_digits = text.bytes().take_while(u8::is_ascii_digit).count();
    let count = || text.replace(',', ".").parse::<f64>().ok();
    let unix = |milliseconds: f64| {
        let at = Timestamp::from_millisecond(milliseconds.round() as i64).ok()?;
        Some(Moment { civil: Offset::UTC.to_datetime(at), offset: Some(Offset::UTC) })
    };
    match whole_digits {
        5 => {
            let days = count().filter(|days| (20_000.0..80_000.0).contains(days))?;
            let since = SignedDuration::from_secs((days * 86_400.0).round() as i64);
            Some(Moment { civil: DateTime::constant(1899, 12, 30, 0, 0, 0, 0).checked_add(since).ok()?, offset: None })
        }
        8 => match text.parse::<Timestamp>() {
            Ok(at) => unix(at.as_millisecond() as f64),
            Err(_) => {
                Some(Moment { civil: text.parse().ok().filter(|at: &DateTime| at.year() >= 1900)?, offset: None })
            }
        },
        10 if text.starts_with('1') => unix(count()? * 1000.0),
        13 if text.starts_with('1') => unix(count()?),
        _ => None,
    }
}

fn date(text: &str, order: DateOrder) -> Option<Date> {
    let (mut numbers, mut count, mut month) = ([""; 3], 0, None);
    let mut rest = text;
    while let Some(start) = rest.find(char::is_alphanumeric) {
        let numeric = rest.as_bytes()[start].is_ascii_digit();
        let ends = |c: char| if numeric { !c.is_ascii_digit() } else { !c.is_alphabetic() };
        let (token, after) = rest[start..].split_at(rest[start..].find(ends).unwrap_or(rest.len() - start));
        rest = after;
        if numeric {
            *numbers.get_mut(count)? = token;
            count += 1;
            continue;
        }
        let word = token.to_lowercase();
        let begins = |names: &[&str], least| word.len() >= least && names.iter().any(|name| name.starts_with(&word));
        match MONTHS.iter().position(|names| begins(names, 3)) {
            Some(found) if month.is_none() => month = Some(found as i8 + 1),
            _ if begins(&WEEKDAYS, 2) || ["st", "nd", "rd", "th", "of", "at", "um", "den"].contains(&&*word) => {}
            _ => return None,
        }
    }
    let [a, b, c] = numbers;
    let (year, month, day) = match (month, count) {
        (Some(month), 2) if a.len() == 4 => (a, month, b),
        (Some(month), 2) => (b, month, a),
        (None, 3) => {
            let (year, month, day) = match order {
                _ if a.len() == 4 => (a, b, c),
                DateOrder::YearFirst if c.len() != 4 => (a, b, c),
                DateOrder::YearFirst => return None,
                DateOrder::DayFirst => (c, b, a),
                DateOrder::MonthFirst => (c, a, b),
            };
            (year, month.parse().ok()?, day)
        }
        _ => return None,
    };
    let year = match (year.len(), year.parse::<i16>().ok()?) {
        (4, year @ 1900..) => year,
        // As POSIX has it.
        (2, year @ 69..) => 1900 + year,
        (2, year) => 2000 + year,
        _ => return None,
    };
    Date::new(year, month, day.parse().ok()?).ok()
}

/// Such as `9:05`, `09:05:30,5`, `9:05 PM` or `09:05+01:00`.
pub(crate) fn time(text: &str) -> Option<(Time, Option<Offset>)> {
    let (clock, rest) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit() && !":.,".contains(c)).unwrap_or(text.len()));
    let (clock, fraction) = clock.split_once(['.', ',']).unwrap_or((clock, ""));
    let mut parts = clock.split(':').map(|part| part.parse::<i8>().ok());
    let (mut hour, minute, second) = (parts.next()??, parts.next()??, parts.next().unwrap_or(Some(0))?);
    let nanoseconds = if fraction.is_empty() { 0 } else { format!("{fraction:0<9.9}").parse().ok()? };
    let mut offset = None;
    for word in rest.split_whitespace().filter(|_| rest != "Z") {
        match word.to_lowercase().replace('.', "").as_str() {
            half @ ("am" | "pm") if (1..=12).contains(&hour) => hour = hour % 12 + if half == "pm" { 12 } else { 0 },
            "uhr" | "h" => {}
            zone => offset = Some(zone_offset(zone)?),
        }
    }
    let offset = if rest == "Z" { Some(Offset::UTC) } else { offset };
    Some((Time::new(hour, minute, second, nanoseconds).ok().filter(|_| parts.next().is_none())?, offset))
}

/// From lower case. Abbreviations that mean several zones, such as CST, are not taken.
pub(crate) fn zone_offset(zone: &str) -> Option<Offset> {
    let signed = match zone {
        "z" | "utc" | "gmt" => "+0",
        "cet" | "mez" => "+1",
        "cest" | "mesz" => "+2",
        _ => zone.trim_start_matches("utc").trim_start_matches("gmt"),
    };
    let digits = signed.strip_prefix(['+', '-'])?.replace(':', "");
    let (hours, minutes) = if digits.len() > 2 { digits.split_at_checked(digits.len() - 2)? } else { (&*digits, "0") };
    let (hours, minutes) = (hours.parse::<u8>().ok()?, minutes.parse::<u8>().ok().filter(|minutes| *minutes < 60)?);
    let seconds = i32::from(hours) * 3600 + i32::from(minutes) * 60;
    Offset::from_seconds(if signed.starts_with('-') { -seconds } else { seconds }).ok()
}

/// The order that all the dates of a column allow, or else the first date that each order would read differently.
pub(crate) fn date_order<'a, P>(dates: impl Iterator<Item = (P, &'a str)>) -> Result<DateOrder, (P, &'a str)> {
    const ORDERS: [DateOrder; 3] = [DateOrder::DayFirst, DateOrder::MonthFirst, DateOrder::YearFirst];
    let (mut allowed, mut doubtful, mut last_day) = ([true; 3], None, "");
    for (place, text) in dates.filter(|(_, text)| !text.bytes().take(4).all(|byte| byte.is_ascii_digit())) {
        // A log has many rows a day.
        let day = text.split(':').next().unwrap_or_default();
        if std::mem::replace(&mut last_day, day) == day {
            continue;
        }
        let mut read = ORDERS.map(|order| moment(text, order));
        // Where dates have dots, the day comes first.
        if day.matches('.').count() >= 2 && read[0].is_some() {
            read = [read[0], None, None];
        }
        if read.iter().any(Option::is_some) {
            allowed = [0, 1, 2].map(|order| allowed[order] && read[order].is_some());
        }
        let possible = || read.iter().flatten();
        if doubtful.is_none() && possible().any(|one| possible().any(|other| one != other)) {
            doubtful = Some((place, text));
        } else if allowed == [false; 3] {
            return Err(doubtful.unwrap_or((place, text)));
        }
    }
    let mut orders = ORDERS.into_iter().zip(allowed).filter(|(_, allowed)| *allowed).map(|(order, _)| order);
    match (orders.next(), orders.next(), doubtful) {
        (Some(order), None, _) | (Some(order), _, None) => Ok(order),
        (_, _, doubtful) => doubtful.map_or(Ok(DateOrder::DayFirst), Err),
    }
}
