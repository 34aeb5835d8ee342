//! Small text helpers: positions, lists and near misses.

use std::fmt::Display;

use super::visible::{SPACE, is_invisible, visible};

/// The start of every line. A line ends at LF, CRLF or a lone CR, as in XML.
#[derive(Debug)]
pub(crate) struct Lines(Vec<usize>);

impl Lines {
    pub fn of(text: &str) -> Self {
        let bytes = text.as_bytes();
        let ends = memchr::memchr2_iter(b'\n', b'\r', bytes)
            .filter(|&at| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n'));
        Self(std::iter::once(0).chain(ends.map(|at| at + 1)).collect())
    }

    /// The line of a byte offset, from 1.
    pub fn line(&self, offset: usize) -> u32 {
        self.0.partition_point(|&start| start <= offset) as u32
    }

    /// The line (from 1) and the column (from 0, in UTF-16 units, as editors count).
    pub fn position(&self, text: &str, offset: usize) -> (u32, u32) {
        let offset = text.floor_char_boundary(offset);
        let line = self.line(offset);
        let before = &text[self.0[line as usize - 1]..offset];
        let column = if before.is_ascii() { before.len() } else { before.encode_utf16().count() };
        (line, column as u32)
    }
}

/// The candidate that `name` is most likely a slip for.
pub(crate) fn nearest<'a>(name: &str, candidates: &[&'a str]) -> Option<&'a str> {
    const LONGEST: usize = 300;
    if name.len() > LONGEST {
        return None;
    }
    let wanted = name.trim().to_lowercase();
    let tolerance = (wanted.chars().count() / 3).max(1);
    candidates
        .iter()
        .filter(|candidate| candidate.len() <= LONGEST)
        .map(|&candidate| (strsim::osa_distance(&wanted, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= tolerance)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

/// A value without what a reader would overlook: case, spacing and invisible characters.
pub(crate) fn likeness(value: &str) -> String {
    value
        .chars()
        .filter(|&c| !c.is_whitespace() && c != SPACE && !is_invisible(c))
        .flat_map(char::to_lowercase)
        .collect()
}

/// `a`, `a and b`, `a, b and c`; past `most`, `a, b and 3 more`.
pub(crate) fn listing(items: impl IntoIterator<Item = impl Display>, most: usize) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    if items.len() > most + 1 {
        let rest = items.drain(most..).count();
        items.push(format!("{rest} more"));
    }
    match items.split_last() {
        Some((last, first)) if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        _ => items.concat(),
    }
}

/// A [`listing`] of values or claims, each made [`visible`].
pub(crate) fn visible_listing(
    items: impl IntoIterator<Item = impl AsRef<str>>,
    most: usize,
) -> String {
    listing(items.into_iter().map(|item| visible(item.as_ref()).into_owned()), most)
}

/// Values or claims, each made [`visible`], with `separator` between them.
pub(crate) fn visible_join(
    items: impl IntoIterator<Item = impl AsRef<str>>,
    separator: &str,
) -> String {
    Vec::from_iter(items.into_iter().map(|item| visible(item.as_ref()).into_owned()))
        .join(separator)
}

pub(crate) fn quoted_list(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| format!("`{item}`")).collect::<Vec<_>>().join(", ")
}

/// `1 row`, `2 rows`.
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// `wanted`, or the first of `wanted-2`, `wanted-3`, … that is not `taken`.
pub(crate) fn unique_name(wanted: &str, taken: impl Fn(&str) -> bool) -> String {
    let mut name = wanted.to_owned();
    let mut number = 1;
    while taken(&name) {
        number += 1;
        name = format!("{wanted}-{number}");
    }
    name
}

/// Foreign text as a name that any record may have.
pub(crate) fn as_name(text: &str, fallback: &str) -> String {
    let name: String = (text.chars().take(super::limits::NAME_CHARACTERS / 2))
        .map(|c| if "=<>/".contains(c) || c.is_control() { '-' } else { c })
        .collect();
    if name.trim().is_empty() { fallback } else { name.trim() }.to_owned()
}

/// Drops repeats and keeps the first of each, in order.
pub(crate) fn dedupe<T: Clone + Eq + std::hash::Hash>(items: &mut Vec<T>) {
    dedupe_by(items, T::clone);
}

pub(crate) fn dedupe_by<T, K: Eq + std::hash::Hash>(items: &mut Vec<T>, key: impl Fn(&T) -> K) {
    if items.len() > 1 {
        let mut seen = rustc_hash::FxHashSet::default();
        seen.reserve(items.len().min(64));
        items.retain(|item| seen.insert(key(item)));
    }
}

/// Whether an address is `base`, or continues it past a `/`, `?` or `#` and never climbs out.
pub(crate) fn lies_under(address: &str, base: &str) -> bool {
    let base = base.trim_end_matches('/');
    address.strip_prefix(base).filter(|_| !base.is_empty()).is_some_and(|rest| {
        let climbs = percent_encoding::percent_decode_str(rest).decode_utf8_lossy().contains("..");
        (rest.is_empty() || rest.starts_with(['/', '?', '#'])) && !climbs
    })
}

/// ``the namespace `urn:a` ``, or `no namespace`.
pub(crate) fn namespace_words(namespace: &str) -> String {
    match namespace {
        "" => "no namespace".to_owned(),
        named => format!("the namespace `{named}`"),
    }
}

pub(crate) fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

pub(crate) fn is_xml_character(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_line_end_counts_once() {
        let text = "a\r\nb\rc\né𝄞x";
        let lines = Lines::of(text);
        assert_eq!([0, 2, 3, 5].map(|offset| lines.line(offset)), [1, 1, 2, 3]);
        assert_eq!(lines.position(text, text.len() - 1), (4, 3));
    }

    #[test]
    fn suggests_only_what_is_close() {
        assert_eq!(nearest("rloe", &["rank", "role"]), Some("role"));
        assert_eq!(nearest("ADMIN ", &["admin"]), Some("admin"));
        assert_eq!(nearest("country", &["role"]), None);
    }
}
