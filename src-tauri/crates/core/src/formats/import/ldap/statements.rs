//! From a schema's lines to whole statements, in LDIF and in the style of `slapd.conf`.

use base64::prelude::{BASE64_STANDARD, Engine};

use crate::base::Result;
use crate::formats::import::errors::malformed;

const ATTRIBUTE_KEYS: [&str; 4] =
    ["attributetype", "attributetypes", "olcattributetypes", "attribute"];
const MACRO_KEYS: [&str; 2] = ["objectidentifier", "olcobjectidentifier"];
const OTHER_DIRECTIVES: [&str; 5] =
    ["objectclass", "objectclasses", "ldapsyntax", "ditcontentrule", "matchingrule"];

pub(super) struct Statement {
    /// In lower case.
    pub key: String,
    pub value: String,
    pub line: u32,
}

impl Statement {
    pub fn defines_attribute(&self) -> bool {
        ATTRIBUTE_KEYS.contains(&self.key.as_str())
    }

    pub fn defines_macro(&self) -> bool {
        MACRO_KEYS.contains(&self.key.as_str())
    }
}

pub(super) enum Dialect {
    Ldif,
    Directives,
}

pub(super) fn numbered(text: &str) -> impl Iterator<Item = (u32, &str)> {
    let end = if text.contains('\n') { '\n' } else { '\r' };
    (1..).zip(text.split(end).map(|line| line.trim_end_matches('\r')))
}

/// A line's first word, in lower case, and what follows it.
fn first_word(line: &str) -> (String, &str) {
    let line = line.trim_start();
    let end = line.find(|c: char| !c.is_ascii_alphanumeric() && c != '-').unwrap_or(line.len());
    (line[..end].to_ascii_lowercase(), line[end..].trim_start())
}

/// A line that begins a directive, as its key and the rest.
fn directive(line: &str) -> Option<(String, &str)> {
    let (key, rest) = first_word(line);
    let is_definition =
        ATTRIBUTE_KEYS.contains(&key.as_str()) || OTHER_DIRECTIVES.contains(&key.as_str());
    // `attribute` alone may be a table's header, or a word of a wrapped description.
    let opens = rest.starts_with('(') || (rest.is_empty() && key != "attribute");
    let is_macro = key == MACRO_KEYS[0] && rest.starts_with(char::is_alphabetic);
    ((is_definition && opens) || is_macro).then_some((key, rest))
}

pub(super) fn dialect(text: &str) -> Option<Dialect> {
    numbered(text).find_map(|(_, line)| {
        let (key, rest) = first_word(line);
        let is_ldif = ["dn", "attributetypes", "olcattributetypes", "attributeid", MACRO_KEYS[1]];
        if is_ldif.contains(&key.as_str()) && rest.starts_with(':') {
            return Some(Dialect::Ldif);
        }
        let is_table_header = key == "attribute" && !rest.contains(|c: char| c.is_ascii_digit());
        directive(line).filter(|_| !is_table_header).map(|_| Dialect::Directives)
    })
}

/// The statements of each LDIF entry. Directives count as one entry.
pub(super) fn entries(text: &str) -> Result<Vec<Vec<Statement>>> {
    match dialect(text) {
        Some(Dialect::Ldif) => ldif(text),
        _ => Ok(vec![directives(text)]),
    }
}

fn directives(text: &str) -> Vec<Statement> {
    let mut statements: Vec<Statement> = Vec::new();
    for (number, line) in numbered(text).filter(|(_, line)| !line.trim_start().starts_with('#')) {
        match (directive(line), statements.last_mut()) {
            (Some((key, rest)), _) => {
                statements.push(Statement { key, value: rest.to_owned(), line: number });
            }
            (None, Some(last)) => last.value.extend([" ", line]),
            (None, None) => {}
        }
    }
    statements
}

fn ldif(text: &str) -> Result<Vec<Vec<Statement>>> {
    let mut entries = vec![Vec::new()];
    let mut is_removal = false;
    // Microsoft publishes its schema as entries with no `dn`, parted only by empty lines.
    let has_names = numbered(text).any(|(_, line)| first_word(line).0 == "dn");
    for (number, line) in unfolded(text, !has_names) {
        let statement = statement(&line, number)?;
        let key = statement.as_ref().map_or("", |statement| statement.key.as_str());
        if key == "dn" || line.is_empty() {
            entries.push(Vec::new());
        }
        if ["dn", "add", "replace", "delete"].contains(&key) || line.trim() == "-" {
            is_removal = key == "delete";
        }
        if let Some(entry) = entries.last_mut().filter(|_| !is_removal) {
            entry.extend(statement);
        }
    }
    Ok(entries)
}

/// Whole lines, without comments. A line that begins with a space goes on from the one before.
fn unfolded(text: &str, keep_empty: bool) -> Vec<(u32, String)> {
    let mut lines: Vec<(u32, String)> = Vec::new();
    let mut in_comment = false;
    for (number, line) in numbered(text).filter(|(_, line)| keep_empty || !line.is_empty()) {
        let (key, rest) = first_word(line);
        // A definition that was indented or unindented by hand still means what it says.
        let is_definition = key.ends_with("attributetypes") && rest.starts_with(':');
        let is_open = |last: &str| {
            first_word(last).0.ends_with("attributetypes")
                && last.matches('(').count() > last.matches(')').count()
        };
        match (line.strip_prefix([' ', '\t']).filter(|_| !is_definition), lines.last_mut()) {
            _ if line.starts_with('#') => in_comment = true,
            // A comment folds too, unless it interrupts a definition.
            (Some(_), last) if in_comment && last.as_ref().is_none_or(|it| !is_open(&it.1)) => {}
            (Some(more), Some((_, last))) => last.push_str(more),
            (None, Some((_, last))) if !rest.starts_with(':') && is_open(last) => {
                last.extend([" ", line]);
            }
            _ => {
                in_comment = false;
                lines.push((number, line.trim_start().to_owned()));
            }
        }
    }
    lines
}

fn statement(line: &str, number: u32) -> Result<Option<Statement>> {
    let Some((key, value)) = line.split_once(':') else { return Ok(None) };
    let key = key.split(';').next().unwrap_or(key).trim().to_ascii_lowercase();
    let value = match value.strip_prefix(':') {
        Some(encoded) => {
            let bytes = decoded(encoded, &key, number, "Export the schema again.");
            // GUIDs and the like are not read, so a placeholder there does no harm.
            let bytes = if key.ends_with("guid") { bytes.unwrap_or_default() } else { bytes? };
            String::from_utf8_lossy(&bytes).into_owned()
        }
        None => value.to_owned(),
    };
    // OpenLDAP numbers the values that it keeps in order: `{0}`.
    let numbered = value.trim_start().strip_prefix('{').and_then(|rest| rest.split_once('}'));
    let value = numbered.map_or(value.as_str(), |(_, rest)| rest).to_owned();
    Ok(Some(Statement { key, value, line: number }))
}

/// A value that follows `::`.
pub(super) fn decoded(encoded: &str, key: &str, line: u32, hint: &str) -> Result<Vec<u8>> {
    let bytes = BASE64_STANDARD.decode(String::from_iter(encoded.split_whitespace()));
    bytes.map_err(|_| malformed(line, format!("the value of `{key}` is not base64"), hint))
}
