//! A shortcut through tags that are written the usual way, which are most of a contract.
//!
//! quick-xml passes over each tag three times, and that was a quarter of a promotion. Whatever is
//! unusual or wrong is still left to it.

use smallvec::SmallVec;

use super::text::is_space;

pub(super) struct StartTag<'a> {
    pub name: &'a str,
    /// Names, and values without their quotes.
    pub attributes: SmallVec<[(&'a str, &'a str); 8]>,
    pub is_empty: bool,
    pub length: usize,
}

/// By byte: whether a prefix or a local name may hold it.
pub(super) static IS_IN_NAME: [bool; 256] = {
    let (mut table, mut byte) = ([true; 256], 0u8);
    while byte.is_ascii() {
        table[byte as usize] = byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.');
        byte += 1;
    }
    table
};

/// The tag that `text` begins with, if it has no space around an `=` and few attributes.
pub(super) fn start_tag(text: &str) -> Option<StartTag<'_>> {
    const MOST_ATTRIBUTES: usize = 64;
    let (name, mut rest) = split_name(text.strip_prefix('<')?)?;
    let mut attributes = SmallVec::new();
    while attributes.len() < MOST_ATTRIBUTES {
        let spaces = rest.bytes().take_while(|&byte| is_space(byte.into())).count();
        rest = &rest[spaces..];
        if let [b'>', ..] | [b'/', b'>', ..] = rest.as_bytes() {
            let is_empty = rest.starts_with('/');
            let length = text.len() - rest.len() + 1 + usize::from(is_empty);
            return Some(StartTag { name, attributes, is_empty, length });
        }
        let (key, after) = split_name(rest).filter(|_| spaces > 0)?;
        let [b'=', quote @ (b'"' | b'\''), value @ ..] = after.as_bytes() else { return None };
        let end = 2 + memchr::memchr(*quote, value)?;
        attributes.push((key, &after[2..end]));
        rest = &after[end + 1..];
    }
    None
}

/// The length of `</name>`, if `text` begins with it.
pub(super) fn end_tag(text: &str, name: &str) -> Option<usize> {
    text.strip_prefix("</")?.strip_prefix(name)?.starts_with('>').then_some(name.len() + 3)
}

fn split_name(text: &str) -> Option<(&str, &str)> {
    let end = text.bytes().position(|byte| !IS_IN_NAME[usize::from(byte)] && byte != b':')?;
    (end > 0).then(|| text.split_at(end))
}

#[cfg(test)]
mod tests {
    use quick_xml::events::Event;

    use super::*;

    #[test]
    fn a_tag_is_read_as_quick_xml_reads_it_or_not_at_all() {
        let pieces = [" ", "\n", "a", ":", "=", "\"", "'", ">", "/", " b=\"é>\"", " c='\"'"];
        let mut taken = 0;
        for mut number in 0..pieces.len().pow(5) {
            let mut text = "<t".to_owned();
            for _ in 0..5 {
                text += pieces[number % pieces.len()];
                number /= pieces.len();
            }
            let Some(ours) = start_tag(&text) else { continue };
            let mut reader = quick_xml::Reader::from_str(&text);
            let event = reader.read_event().unwrap();
            assert_eq!(matches!(event, Event::Empty(_)), ours.is_empty, "{text}");
            let (Event::Start(tag) | Event::Empty(tag)) = event else { panic!("{text}") };
            let mut theirs = tag.attributes();
            let theirs = Vec::from_iter(theirs.with_checks(false).map(Result::unwrap));
            let theirs = Vec::from_iter(theirs.iter().map(|it| (it.key.0, &*it.value)));
            assert_eq!((tag.name().0, &theirs[..]), (ours.name, &ours.attributes[..]), "{text}");
            assert_eq!(reader.buffer_position() as usize, ours.length, "{text}");
            taken += 1;
        }
        assert!(taken > 10_000);
    }
}
