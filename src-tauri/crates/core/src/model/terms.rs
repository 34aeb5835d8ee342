//! When an agreement applies.

use jiff::civil::Date;
use jiff::tz::TimeZone;
use serde::{Deserialize, Serialize};

use crate::base::{Error, Keyword, Result};

/// Every term is optional, and read in `zone`.
#[derive(Debug, Clone, PartialEq, Eq, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Terms {
    /// The last day, included.
    #[cfg_attr(feature = "typescript", ts(type = "string | null"))]
    pub until: Option<Date>,
    pub days: Option<Vec<Day>>,
    /// `08:00-18:00`; the end is excluded, and an end before the start runs past midnight.
    pub hours: Option<String>,
    /// An IANA name; `None` for UTC.
    pub zone: Option<String>,
    pub calls_per_day: Option<u32>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum Day {
    Mon,
    Tue,
    Wed,
    Thu,
    Fri,
    Sat,
    Sun,
}

/// Reads `2027-03-01T10:00:00Z`. With no offset it is UTC, and with no time, midnight.
pub fn parse_moment(text: &str) -> Result<jiff::Timestamp> {
    let text = text.trim();
    let in_utc =
        || TimeZone::UTC.to_timestamp(text.parse().ok().filter(|_| !text.contains('['))?).ok();
    text.parse().ok().or_else(in_utc).ok_or_else(|| {
        Error::invalid(format!("`{text}` is not a date and time"))
            .hint("Write it as in `2027-03-01T10:00:00Z` or `2027-03-01T11:00:00+01:00`.")
    })
}

impl Terms {
    pub(crate) fn time_zone(&self) -> Result<TimeZone> {
        let Some(name) = &self.zone else { return Ok(TimeZone::UTC) };
        TimeZone::get(name).map_err(|_| {
            let zones: Vec<String> = jiff::tz::db().available().map(|z| z.to_string()).collect();
            Error::unknown("time zone", name, zones.iter().map(String::as_str))
        })
    }

    /// Why the terms do not hold at that moment, if they do not. Calls per day are not counted here.
    pub(crate) fn breach(&self, at: jiff::Timestamp) -> Option<String> {
        let (Ok(zone), Ok(hours)) = (self.time_zone(), self.minutes()) else {
            return Some("its terms cannot be read".to_owned());
        };
        let now = zone.to_datetime(at);
        let there = format!("in {}", self.zone.as_deref().unwrap_or("UTC"));
        let (day, word) = Day::WORDS[now.weekday().to_monday_zero_offset() as usize];
        let minute = now.hour() as u32 * 60 + now.minute() as u32;
        let is_within = |(start, end)| {
            if start < end {
                (start..end).contains(&minute)
            } else {
                !(end..start).contains(&minute)
            }
        };
        if self.calls_per_day == Some(0) {
            Some("it allows no calls".to_owned())
        } else if let Some(until) = self.until.filter(|&until| now.date() > until) {
            Some(format!("it ended on {until}"))
        } else if let Some(days) = self.days.as_ref().filter(|days| !days.contains(&day)) {
            let days: Vec<&str> = days.iter().map(|day| day.word()).collect();
            Some(format!("it holds on {} only, and it is {word} {there}", days.join(", ")))
        } else {
            let hours = self.hours.as_ref().filter(|_| !hours.is_none_or(is_within))?;
            Some(format!("it holds at {hours} only, and it is {} {there}", now.strftime("%H:%M")))
        }
    }

    /// Whether its last day is over. In a zone that this system does not know, it is.
    pub(crate) fn has_ended(&self, at: jiff::Timestamp) -> bool {
        let is_over =
            |until| !self.time_zone().is_ok_and(|zone| zone.to_datetime(at).date() <= until);
        self.until.is_some_and(is_over)
    }

    /// Whether there is a moment at which they do not hold.
    pub(crate) fn can_lapse(&self) -> bool {
        self.until.is_some()
            || self.days.is_some()
            || self.hours.is_some()
            || self.calls_per_day.is_some()
    }

    /// The start and the end of `hours`, in minutes after midnight.
    pub(crate) fn minutes(&self) -> Result<Option<(u32, u32)>> {
        const DAY: u32 = 24 * 60;
        let Some(hours) = &self.hours else { return Ok(None) };
        let minute = |time: &str| {
            let (hour, minute) = time.trim().split_once(':')?;
            let (hour, minute) = (hour.parse::<u8>().ok()?, minute.parse::<u8>().ok()?);
            let total = u32::from(hour) * 60 + u32::from(minute);
            (minute < 60 && total <= DAY).then_some(total)
        };
        let span = hours.split_once(['-', '–']).and_then(|(a, b)| minute(a).zip(minute(b)));
        match span {
            Some((start, end)) if start != end && start < DAY => Ok(Some((start, end))),
            _ => Err(Error::invalid(format!("`{hours}` is not a span of hours"))
                .hint("Write two different times of day, such as `08:00-18:00`.")),
        }
    }
}

impl std::fmt::Display for Terms {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { until, days, hours, zone, calls_per_day } = self;
        let days =
            days.as_ref().map(|days| Vec::from_iter(days.iter().map(|day| day.word())).join(" "));
        let until = until.map(|until| format!("until {until}"));
        let calls = calls_per_day.map(|calls| format!("{calls} calls a day"));
        let parts =
            Vec::from_iter([until, days, hours.clone(), zone.clone(), calls].into_iter().flatten());
        f.write_str(&if parts.is_empty() { "no terms".to_owned() } else { parts.join(", ") })
    }
}
