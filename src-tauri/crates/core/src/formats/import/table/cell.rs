//! What a cell holds, and how text is written in one so that it comes back exactly.

use std::borrow::Cow;

use crate::base::{Error, Result};
use crate::formats::import::sheet::{ALWAYS, Cell, NO_VALUES};

impl Cell {
    pub fn of(raw: impl Into<String>) -> Self {
        Self { raw: raw.into(), doubt: None, is_struck: false }
    }

    pub fn is_empty(&self) -> bool {
        self.doubt.is_none() && self.raw.trim().is_empty()
    }

    /// `None` if it is empty.
    pub fn yes_or_no(&self) -> Result<Option<bool>> {
        let text = Some(self.raw.trim()).filter(|text| !text.is_empty());
        let neither = |text| {
            Error::invalid(format!("`{text}` is neither yes nor no"))
                .hint("Write `yes`, or leave it empty.")
        };
        text.map(|text| truth(text).ok_or_else(|| neither(text))).transpose()
    }

    /// Trimmed, unless an apostrophe guards it.
    pub fn text(&self) -> Result<&str> {
        if let Some(doubt) = self.doubt {
            let hint = match doubt {
                LOST_LIST => {
                    "Export it again with a row for each value, as the columns `user`, `attribute` and `value`."
                }
                _ => "Format the cell as text, and type the value as tokens carry it.",
            };
            return Err(Error::invalid(format!("the cell holds {doubt}")).hint(hint));
        }
        let guarded = self.raw.strip_prefix('\'').filter(|rest| needs_guard(rest));
        Ok(guarded.unwrap_or(self.raw.trim()))
    }
}

/// Yes or no, as programs and spreadsheets write it in the commonest languages.
pub(crate) fn truth(text: &str) -> Option<bool> {
    match text.trim().to_lowercase().as_str() {
        "true" | "$true" | "yes" | "y" | "1" | "x" | "wahr" | "vrai" | "verdadero" | "vero"
        | "waar" | "ja" | "oui" => Some(true),
        "false" | "$false" | "no" | "n" | "0" | "falsch" | "faux" | "falso" | "onwaar" | "nein"
        | "non" | "nee" => Some(false),
        _ => None,
    }
}

/// Whether a spreadsheet would run the text, or a reader trim or decode it.
fn needs_guard(text: &str) -> bool {
    let text = text.trim_start_matches('\'');
    text.trim() != text
        || is_special(text)
        || (text.starts_with(['=', '+', '-', '@']) && !is_negative_number(text))
}

fn is_negative_number(text: &str) -> bool {
    text.starts_with('-') && text.parse::<i64>().is_ok()
}

/// A cell of a workbook is typed as text, so there a formula needs no guard.
pub(super) fn guarded(text: &str, is_typed: bool) -> Cow<'_, str> {
    let is_safe = is_typed && !text.starts_with('\'') && text.trim() == text && !is_special(text);
    if needs_guard(text) && !is_safe { format!("'{text}").into() } else { text.into() }
}

/// The items of a list in one cell, each with whether it was in quotes. `;`, `|` and line breaks
/// part them; a comma never does.
pub(crate) fn split_list(mut text: &str) -> Result<Vec<(String, bool)>> {
    let is_separator = |c| matches!(c, ';' | '|' | '\n' | '\r');
    let mut items = Vec::new();
    loop {
        text = text.trim_start_matches(|c: char| c.is_whitespace() || is_separator(c));
        if text.is_empty() {
            return Ok(items);
        }
        let Some(mut rest) = text.strip_prefix('"') else {
            let (item, rest) = text.split_at(text.find(is_separator).unwrap_or(text.len()));
            items.push((item.trim_end().to_owned(), false));
            text = rest;
            continue;
        };
        let misquoted = || {
            Error::invalid("the quotes in this list do not pair up")
                .hint("Write `\"first; item\"; second`, and double a quote inside quotes.")
        };
        let mut item = String::new();
        loop {
            let (piece, after) = rest.split_once('"').ok_or_else(misquoted)?;
            item.push_str(piece);
            text = after;
            let Some(more) = after.strip_prefix('"') else { break };
            item.push('"');
            rest = more;
        }
        if !text.trim_start_matches(' ').chars().next().is_none_or(is_separator) {
            return Err(misquoted());
        }
        items.push((item, true));
    }
}

pub(super) fn join_list(items: impl IntoIterator<Item = String>) -> String {
    let quoted = |item: String| {
        let is_plain = item.trim() == item
            && !item.contains([';', '|', '\n', '\r', '"', '&'])
            && !item.contains(", ")
            && !item.split('=').skip(1).any(|value| value.starts_with(char::is_whitespace))
            && ![" and ", " or "].iter().any(|word| item.to_ascii_lowercase().contains(word))
            && ![ALWAYS, NO_VALUES].contains(&item.to_ascii_lowercase().as_str());
        if is_plain { item } else { format!("\"{}\"", item.replace('"', "\"\"")) }
    };
    items.into_iter().map(quoted).collect::<Vec<_>>().join("; ")
}

pub(super) const LOST_LIST: &str = "the name of a type: the export lost the list that was there";
pub(super) const BINARY: &str = "binary data";

/// Whether the text would be read as something else than itself.
pub(super) fn is_special(text: &str) -> bool {
    has_hex(text) || is_type_name(text.trim())
}

pub(super) fn has_hex(text: &str) -> bool {
    text.contains("X'") && text.split(';').any(|piece| hex_digits(piece).is_some())
}

/// `csvde` writes each value that is not ASCII as `X'…'`.
pub(super) fn hex_digits(piece: &str) -> Option<&str> {
    let digits = piece.trim().strip_prefix("X'")?.strip_suffix('\'')?;
    let is_hex = digits.len() % 2 == 0 && digits.bytes().all(|it| it.is_ascii_hexdigit());
    (is_hex && !digits.is_empty()).then_some(digits)
}

/// What PowerShell, Java and JavaScript print for a list or an object.
pub(super) fn is_type_name(text: &str) -> bool {
    const SPACES: [&str; 7] = [
        "System.Collections.",
        "Microsoft.ActiveDirectory.Management.",
        "Microsoft.Exchange.Data.",
        "Microsoft.Graph.PowerShell.Models.",
        "Microsoft.Open.AzureAD.Model.",
        "Microsoft.Online.Administration.",
        "System.DirectoryServices.",
    ];
    let name = text.strip_prefix("Deserialized.").unwrap_or(text);
    let is_dotnet = name.starts_with("System.") || name.starts_with("Microsoft.");
    (is_dotnet && (name.ends_with("[]") || name.contains("`1[") || name == "System.__ComObject"))
        || SPACES.iter().any(|space| name.starts_with(space))
        || text.starts_with("[Ljava.")
        || text.starts_with("[object Object]")
}
