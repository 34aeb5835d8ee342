//! What names, addresses and values may be made of.

use crate::base::limits::NAME_CHARACTERS;
use crate::base::text::is_xml_character;
use crate::base::{Error, Result};
use crate::model::claim::integer;
use crate::model::pattern::Pattern;
use crate::model::records::{Attribute, ValueType};

pub(super) fn check_name(noun: &str, name: &str, forbidden: &str) -> Result<()> {
    let refuse = |fault: &str, hint: &str| {
        Err(Error::invalid(format!("the {noun} name `{}` {fault}", name.escape_debug())).hint(hint))
    };
    if name.trim().is_empty() {
        return Err(Error::invalid(format!("the {noun} has no name")).hint("Give it one."));
    }
    if name.chars().count() > NAME_CHARACTERS {
        let message = format!("the {noun} name is longer than {NAME_CHARACTERS} characters");
        return Err(Error::invalid(message).hint("Shorten it."));
    }
    if name.trim() != name {
        return refuse("begins or ends with a space", "Remove the space.");
    }
    match name.chars().find(|&c| c.is_control() || forbidden.contains(c)) {
        Some(c) => refuse(&format!("contains `{}`", c.escape_debug()), "Use `-` in its place."),
        None => Ok(()),
    }
}

/// Real issuers and claim types are often no valid URLs, so any one line of text will do.
pub(super) fn check_uri(noun: &str, uri: &str) -> Result<()> {
    if uri.is_empty() {
        return Err(Error::invalid(format!("the {noun} is empty"))
            .hint("Give a URI, such as `https://example.org/name`."));
    }
    if uri.contains(|c: char| c.is_control() || !is_xml_character(c)) {
        let message = format!("the {noun} `{}` contains a control character", uri.escape_debug());
        return Err(Error::invalid(message).hint("Type it again, on one line."));
    }
    Ok(())
}

pub(super) fn check_scope(scope: &str) -> Result<()> {
    let is_foreign = |c: char| "@*".contains(c) || c.is_whitespace() || !is_xml_character(c);
    if scope.is_empty() || scope.contains(is_foreign) {
        return Err(Error::invalid(format!("`{}` is no scope", scope.escape_debug()))
            .hint("Give what follows the `@`, such as `north.example`. List each one in full."));
    }
    Ok(())
}

/// A description cannot spell a year before 0.
pub(super) fn check_year(field: &'static str, day: jiff::civil::Date) -> Result<()> {
    if day.year() >= 0 {
        return Ok(());
    }
    Err(Error::invalid(format!("{day} is too early")).hint("Use a four-digit year.").on(field))
}

impl Attribute {
    /// Whether the value is one that this attribute could list.
    pub(crate) fn check_form(&self, value: &str) -> Result<()> {
        if value.is_empty() {
            return Err(Error::invalid(format!("a value of `{}` is empty", self.name))
                .hint(format!("Give a value, or write `{}` alone for any value.", self.name)));
        }
        if !value.chars().all(is_xml_character) {
            let message =
                format!("the value `{}` contains a control character", value.escape_debug());
            return Err(Error::invalid(message).hint("No token can carry it: type it again."));
        }
        if self.value_type == ValueType::Integer && integer(value)?.to_string() != value {
            return Err(Error::invalid(format!("`{value}` is not a plain whole number"))
                .hint("Write it without spaces, `+` or leading zeros."));
        }
        Ok(())
    }

    pub(crate) fn check_value(&self, value: &str) -> Result<()> {
        self.check_form(value)?;
        if self.allows(value) {
            return Ok(());
        }
        let known = self.values.iter().flatten().map(String::as_str);
        Err(Error::unknown(&format!("value of `{}`:", self.name), value, known))
    }

    pub(crate) fn check_pattern(&self, pattern: &Pattern) -> Result<()> {
        if self.value_type == ValueType::Text {
            return pattern.check();
        }
        Err(Error::invalid(format!("`{}` is an integer, and a pattern matches text", self.name))
            .hint("Compare it with `=`, `<` or `>`."))
    }

    pub(crate) fn check_comparable(&self) -> Result<()> {
        if self.value_type == ValueType::Integer {
            return Ok(());
        }
        Err(Error::invalid(format!("`{}` is text and cannot be compared with a number", self.name))
            .hint("Use `=`, or make the attribute an integer."))
    }
}
