//! Token services, scopes and certificates inside a proposal's file.

use jiff::civil::Date;

use crate::base::xml::Element;
use crate::base::xml::strict::{fault, known, needed, optional};
use crate::base::xml::write::{element, given, text};
use crate::base::{Keyword, Result};
use crate::model::{Amendment, Certificate, Purpose, Side};

fn name(listed: bool) -> &'static str {
    if listed { "after" } else { "before" }
}

pub(super) fn write_token_service(address: &str, listed: bool) -> String {
    element(name(listed), vec![("address", given(address))], String::new())
}

pub(super) fn write_scope(scope: &str, listed: bool) -> String {
    element(name(listed), vec![("scope", given(scope))], String::new())
}

pub(super) fn read_scope(own: Element) -> Result<Amendment> {
    let is_plain = |it: &String| it.trim() == it;
    let scope =
        needed(known(own, &["scope"], &[])?, "scope", |it| Some(it.to_owned()).filter(is_plain))?;
    Ok(Amendment::Scope { scope, listed: own.name() == name(true) })
}

pub(super) fn write_certificate(base64: &str, listed: bool, until: Option<Date>) -> String {
    text(name(listed), vec![("until", until.and_then(given))], base64)
}

pub(super) fn write_rollover(side: Side, next: &str, until: Date) -> String {
    text("after", vec![("of", given(side.word())), ("present-until", given(until))], next)
}

pub(super) fn read_token_service(own: Element) -> Result<Amendment> {
    let is_plain = |it: &String| !it.is_empty() && it.trim() == it;
    known(own, &["address"], &[])?;
    let address = needed(own, "address", |it| Some(it.to_owned()).filter(is_plain))?;
    Ok(Amendment::TokenService { address, listed: own.name() == name(true) })
}

pub(super) fn read_certificate(own: Element) -> Result<Amendment> {
    let until = optional(known(own, &["until"], &[])?, "until", day)?;
    Ok(Amendment::Certificate { base64: base64(own)?, listed: own.name() == name(true), until })
}

pub(super) fn read_rollover(own: Element) -> Result<Amendment> {
    let side = needed(known(own, &["of", "present-until"], &[])?, "of", Side::from_word)?;
    Ok(Amendment::Rollover { side, next: base64(own)?, until: needed(own, "present-until", day)? })
}

/// A description cannot spell a year before 0.
fn day(text: &str) -> Option<Date> {
    text.parse().ok().filter(|day: &Date| day.year() >= 0)
}

fn base64(own: Element) -> Result<String> {
    let certificate = Certificate::new(None, Purpose::Tokens, &own.text());
    certificate.map(|it| it.base64).map_err(|error| fault(own, error.message))
}
