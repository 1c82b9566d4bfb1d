//! A moment as people write it.

use std::fmt;
use std::str::FromStr;

use jiff::civil::{Date, DateTime};
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};
use serde::{Deserialize, Serialize};

/// Read from a date, or a date and time, which is in UTC unless it has an offset.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct When(pub Timestamp);

impl When {
    pub fn start_of(day: Date) -> Option<Self> {
        day.to_zoned(TimeZone::UTC).ok().map(|start| Self(start.timestamp()))
    }

    pub(crate) fn from_micros(micros: i64) -> Self {
        Self(Timestamp::from_microsecond(micros).unwrap_or_default())
    }

    pub(crate) fn micros(self) -> i64 {
        self.0.as_microsecond()
    }

    /// None past the end of the calendar.
    pub(crate) fn after_hours(self, hours: f64) -> Option<Self> {
        self.0.checked_add(SignedDuration::try_from_secs_f64(hours * 3600.0).ok()?).ok().map(Self)
    }
}

impl FromStr for When {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.trim();
        let in_utc = || text.parse::<DateTime>()?.to_zoned(TimeZone::UTC).map(|zoned| zoned.timestamp());
        let at = text.parse::<Timestamp>().or_else(|_| in_utc());
        at.map(Self).map_err(|_| format!("\"{text}\" is not a time such as 2030-12-31 or 2030-12-31 14:30"))
    }
}

impl TryFrom<String> for When {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<When> for String {
    fn from(when: When) -> Self {
        when.0.to_string()
    }
}

/// In UTC, to the minute. Midnight is left out.
impl fmt::Display for When {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let text = self.0.strftime("%Y-%m-%d %H:%M").to_string();
        f.write_str(text.strip_suffix(" 00:00").unwrap_or(&text))
    }
}
