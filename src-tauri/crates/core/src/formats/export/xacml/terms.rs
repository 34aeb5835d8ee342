//! An agreement's terms as a condition. XACML knows no weekdays, time zones or counts, so the
//! request brings those, and one that does not is denied.

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::TimeZone;

use super::expression::{ENVIRONMENT, all, any, compare, designator, of_call, one_of};
use crate::base::text::listing;
use crate::base::{Keyword, Result};
use crate::formats::export::builder::ExportBuilder;
use crate::formats::export::markup::Node;
use crate::model::{Agreement, Id};

/// The first moment after that day; `None` past the end of the calendar.
pub(super) fn end_of(day: Date, zone: &TimeZone) -> Option<Timestamp> {
    zone.to_timestamp(day.tomorrow().ok()?.into()).ok()
}

/// `start` is included, and `end` is not.
pub(super) fn between(start: Option<Timestamp>, end: Option<Timestamp>) -> Node {
    let now = || {
        let id = "urn:oasis:names:tc:xacml:1.0:environment:current-dateTime";
        designator(ENVIRONMENT, id, "dateTime")
    };
    let start = start.map(|start| compare("dateTime", start, "less-than-or-equal", now()));
    all(start.into_iter().chain(end.map(|end| compare("dateTime", end, "greater-than", now()))))
}

pub(super) fn hold(draft: &mut ExportBuilder, agreement: Id) -> Result<Node> {
    let terms = &draft.fed.require::<Agreement>(agreement)?.terms;
    let (zone, zone_name) = (terms.time_zone()?, terms.zone.as_deref().unwrap_or("UTC"));
    let mut parts = vec![between(None, terms.until.and_then(|day| end_of(day, &zone)))];
    let mut needed = Vec::new();
    let mut brought = |name: String, kind| {
        needed.push(format!("urn:entente:xacml:{name}"));
        of_call(&name, kind)
    };
    if let Some(days) = &terms.days {
        let days: Vec<&str> = days.iter().map(|day| day.word()).collect();
        parts.push(one_of("string", brought(format!("weekday:{zone_name}"), "string"), &days));
    }
    if let Some((start, end)) = terms.minutes()? {
        let minute = brought(format!("minute-of-day:{zone_name}"), "integer");
        let ends = [
            compare("integer", start, "less-than-or-equal", minute.clone()),
            compare("integer", end, "greater-than", minute),
        ];
        parts.push(if start < end { all(ends) } else { any(ends) });
    }
    if let Some(most) = terms.calls_per_day {
        let so_far = brought("earlier-calls-today".to_owned(), "integer");
        parts.push(compare("integer", most, "greater-than", so_far));
    }
    if !needed.is_empty() {
        draft.note(format!(
            "Requests under the {} must carry {}, for its terms.",
            draft.fed.describe(agreement),
            listing(needed, 3)
        ));
    }
    Ok(all(parts))
}
