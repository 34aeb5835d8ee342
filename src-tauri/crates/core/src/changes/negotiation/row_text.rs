//! A row on one line, whose values may hold the words that part it.

use super::change::RowDraft;
use super::merge;
use crate::base::text::nearest;
use crate::base::{Error, Result};
use crate::model::{AS, Attribute, Federation, Id, LIKE, Proposal, Subject};

const ARROWS: [&str; 2] = [" -> ", " → "];
const AND: &str = " and ";

impl std::str::FromStr for RowDraft {
    type Err = Error;

    /// Reads `role=officer and years>=5 -> function=director`. With no attributes to go by, a
    /// value that holds ` and ` or ` -> ` needs quotes; [`RowDraft::read`] mostly does without.
    fn from_str(text: &str) -> Result<Self> {
        split(text, &Side(Vec::new()), &Side(Vec::new()))
    }
}

impl RowDraft {
    /// Reads a row of the subject's table, such as `group=CN=Health and Safety -> function=clerk`.
    pub fn read(fed: &Federation, subject: Subject, text: &str) -> Result<Self> {
        let side = |owner: Option<Id>| Side(fed.attributes_of(owner).map(|(_, it)| it).collect());
        split(text, &side(Some(subject.domain)), &side(subject.provider))
    }

    /// The same, knowing also the attributes and values that the proposal brings along.
    pub fn read_in(fed: &Federation, proposal: Id, text: &str) -> Result<Self> {
        let proposal = fed.require::<Proposal>(proposal)?;
        Self::read(&merge::with_mentions(fed, proposal), proposal.subject, text)
    }
}

/// The attributes of one end of a row.
struct Side<'a>(Vec<&'a Attribute>);

impl Side<'_> {
    /// Whether the text is one condition for certain: an attribute, alone or with a listed value.
    fn is_whole(&self, text: &str) -> bool {
        let (name, value) =
            text.split_once('=').map_or((text, None), |(name, value)| (name, Some(value)));
        let mut named = self.0.iter().filter(|it| it.name == name.trim());
        named.any(|it| {
            value.is_none_or(|value| it.values.iter().flatten().any(|known| known == value))
        })
    }

    fn names(&self, text: &str) -> bool {
        let begins = |name: &str| {
            let rest = text.trim_start().strip_prefix(name);
            rest.is_some_and(|it| {
                it.trim().is_empty()
                    || [AND, LIKE, AS].iter().any(|word| it.starts_with(word))
                    || it.trim_start().starts_with(['=', '<', '>'])
            })
        };
        self.0.iter().any(|attribute| begins(&attribute.name))
    }

    /// A misspelled attribute must be refused, and never become the end of a value.
    fn may_name(&self, text: &str) -> bool {
        let piece = text.split(AND).next().unwrap_or(text);
        let name = piece.split(['=', '<', '>', '!']).next().unwrap_or(piece);
        let is_word = name.trim().chars().all(|c| c.is_alphanumeric() || "_-.".contains(c));
        let names = Vec::from_iter(self.0.iter().map(|it| it.name.as_str()));
        names.is_empty()
            || self.names(text)
            || (is_word && name != piece)
            || name.contains(LIKE)
            || nearest(name, &names).is_some()
    }
}

fn split(text: &str, from: &Side, to: &Side) -> Result<RowDraft> {
    let not_a_row = |hint: &str| Error::invalid(format!("`{text}` is not a row")).hint(hint);
    let mut arrows = Vec::from_iter(ARROWS.iter().flat_map(|arrow| {
        joints(text, arrow).map(|at| (text[..at].trim(), text[at + arrow.len()..].trim()))
    }));
    let tests: [&dyn Fn(&str) -> bool; 2] = [&|grant| to.names(grant), &|grant| to.is_whole(grant)];
    for test in tests {
        if arrows.iter().any(|(_, grant)| test(grant)) {
            arrows.retain(|(_, grant)| test(grant));
        }
    }
    match arrows[..] {
        [] => Err(not_a_row("Write it as in `role=officer and years>=5 -> function=director`.")),
        [("always", grant)] => Ok(RowDraft { when: Vec::new(), grant: unquoted(grant) }),
        [(when, grant)] => Ok(RowDraft { when: conditions(when, from), grant: unquoted(grant) }),
        _ => Err(not_a_row("Put a value that holds ` -> ` in double quotes: `step=\"a -> b\"`.")),
    }
}

fn conditions(mut text: &str, side: &Side) -> Vec<String> {
    let mut all = Vec::new();
    loop {
        let ends = Vec::from_iter(joints(text, AND).chain([text.len()]));
        let is_end = |&at: &usize| at == text.len() || side.may_name(&text[at + AND.len()..]);
        // Only a value goes on past an `and` that is followed by no attribute.
        let has_value = |&at: &usize| text[..at].contains('=') && !text[..at].ends_with('"');
        let is_in_name =
            |&at: &usize| side.0.iter().any(|it| it.name.len() > at && text.starts_with(&it.name));
        let end = (ends.iter().copied().rfind(|&at| side.is_whole(&text[..at]) && is_end(&at)))
            .or_else(|| {
                ends.iter().copied().find(|at| !is_in_name(at) && (is_end(at) || !has_value(at)))
            })
            .unwrap_or(text.len());
        all.push(unquoted(&text[..end]));
        let Some(rest) = text.get(end + AND.len()..) else { return all };
        text = rest;
    }
}

/// Where the word stands outside a quoted value or condition.
fn joints<'a>(text: &'a str, word: &'a str) -> impl Iterator<Item = usize> {
    let quotes = Vec::from_iter(text.match_indices('"').map(|(at, _)| at));
    let opens = |at: usize| at == 0 || text[..at].ends_with(['=', ' ']);
    let is_quoted = move |at: usize| {
        quotes.chunks_exact(2).any(|pair| opens(pair[0]) && (pair[0]..pair[1]).contains(&at))
    };
    text.match_indices(word).map(|(at, _)| at).filter(move |&at| !is_quoted(at))
}

/// Quotes are part of the value, unless it needed them.
fn unquoted(text: &str) -> String {
    let start = if text.starts_with('"') { 0 } else { text.find('=').map_or(0, |at| at + 1) };
    let inside = text[start..].strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    let needs_quotes =
        |inside: &&str| ARROWS.iter().chain([&AND]).any(|word| inside.contains(word));
    inside
        .filter(needs_quotes)
        .map_or(text.to_owned(), |inside| format!("{}{inside}", &text[..start]))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<String> {
        let unit =
            Attribute { values: Some(vec!["R and role=x".into()]), ..Attribute::new(None, "unit") };
        let own = ["group", "role", "terms and conditions"].map(|name| Attribute::new(None, name));
        let function = Attribute::new(None, "function");
        let row = split(text, &Side(own.iter().chain([&unit]).collect()), &Side(vec![&function]))?;
        Ok(format!("{} | {}", row.when.join(" & "), row.grant))
    }

    #[test]
    fn a_value_may_hold_the_words_that_part_a_row() {
        for (text, parts) in [
            (
                "group=CN=Health and Safety,OU=G and role=a -> function=b",
                "group=CN=Health and Safety,OU=G & role=a | function=b",
            ),
            (
                "group=a -> b and role → function=c -> d and e",
                "group=a -> b & role | function=c -> d and e",
            ),
            (
                "unit=R and role=x and terms and conditions=yes -> function",
                "unit=R and role=x & terms and conditions=yes | function",
            ),
            (
                "group=\"a and role=b\" -> function=\"c -> function=d\"",
                "group=a and role=b | function=c -> function=d",
            ),
            ("group=\"a\" -> function=b", "group=\"a\" | function=b"),
            ("always -> function=b", " | function=b"),
            // These are refused later, by the misspelled name.
            ("group=a and yaers>=5 -> function=b", "group=a & yaers>=5 | function=b"),
            ("group=a and rol -> function=b", "group=a & rol | function=b"),
        ] {
            assert_eq!(read(text).unwrap(), parts);
        }
        assert!(
            read("group=a -> function=b -> function=c")
                .unwrap_err()
                .hint
                .unwrap()
                .contains("quotes")
        );
    }
}
