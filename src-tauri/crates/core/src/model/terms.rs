//! When an agreement applies.

use jiff::civil::Date;
use jiff::tz::TimeZone;
use serde::{Deserialize, Serialize};

use crate::{Error, Result};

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
