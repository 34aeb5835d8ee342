//! Conditions that match values by pattern, and copies that change the values they take.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::base::limits::{PATTERN_CHARACTERS, PATTERN_ITEMS};
use crate::base::pattern::{Glob, Piece, Rewrite, TextSet};
use crate::base::text::is_xml_character;
use crate::base::{Error, Result};

/// The values of a text attribute that a condition takes. In each item `*` is any run of
/// characters, `\*` a star and `\\` a backslash, and the whole value must match.
#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Pattern {
    /// A value must match one of these.
    pub like: Vec<String>,
    /// A value that matches one of these does not count. Another of the same holder still may.
    #[serde(default)]
    pub except: Vec<String>,
    /// Whether both lists match under Unicode simple case folding.
    #[serde(default)]
    pub ignore_case: bool,
}

/// Between an attribute's name and its pattern.
pub(crate) const LIKE: &str = " like ";
/// Between a granted attribute and its template.
pub(crate) const AS: &str = " as ";
const EXCEPT: &str = " except ";
const IGNORING_CASE: &str = " ignoring case";

impl Pattern {
    /// With no exception, and minding case.
    pub fn like(items: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self {
            like: items.into_iter().map(Into::into).collect(),
            except: Vec::new(),
            ignore_case: false,
        }
    }

    /// An item that matches this text alone.
    pub fn escaped(text: &str) -> String {
        text.replace('\\', "\\\\").replace('*', "\\*")
    }

    /// Whether the value counts.
    pub fn matches(&self, value: &str) -> bool {
        let some_match = |items| self.globs(items).iter().any(|glob| glob.matches(value));
        some_match(&self.like) && !some_match(&self.except)
    }

    pub(crate) fn texts(&self) -> TextSet {
        TextSet::new(self.globs(&self.like), self.globs(&self.except))
    }

    fn globs(&self, items: &[String]) -> Vec<Glob> {
        items.iter().map(|item| Glob::parse(item, self.ignore_case)).collect()
    }

    /// Patterns that one value must all match to be in the set. `None` if the set minds the case
    /// of only some letters of a list.
    pub(crate) fn spelling(set: &TextSet) -> Option<Vec<Self>> {
        let any = [Glob::any()];
        let spell = |like: &[Glob], except: &[Glob]| {
            [false, true].into_iter().find_map(|ignore_case| {
                let items = |globs: &[Glob]| {
                    globs.iter().map(|glob| glob.spelled(ignore_case)).collect::<Option<_>>()
                };
                Some(Self { like: items(like)?, except: items(except)?, ignore_case })
            })
        };
        let mut lists = set.required().iter();
        let first = lists.next().map_or(&any[..], Vec::as_slice);
        let mut patterns = match spell(first, set.excepted()) {
            Some(both) => vec![both],
            None => {
                let each = set.excepted().iter().map(|it| spell(&any, std::slice::from_ref(it)));
                [spell(first, &[])].into_iter().chain(each).collect::<Option<_>>()?
            }
        };
        for list in lists {
            patterns.push(spell(list, &[])?);
        }
        Some(patterns)
    }

    pub(crate) fn check(&self) -> Result<()> {
        if self.like.is_empty() {
            return Err(Error::invalid("this pattern has nothing to match")
                .hint("Give at least one, such as `app-*`."));
        }
        if self.like.len() + self.except.len() > PATTERN_ITEMS {
            let message = format!("a condition has at most {PATTERN_ITEMS} patterns");
            return Err(Error::invalid(message).hint("Split the list between several rows."));
        }
        self.like.iter().chain(&self.except).try_for_each(|item| check_text("pattern", item))
    }

    /// What follows the word `like`.
    pub(crate) fn items_text(&self) -> String {
        let except = (!self.except.is_empty()).then(|| [EXCEPT, &list_text(&self.except)].concat());
        list_text(&self.like)
            + &except.unwrap_or_default()
            + if self.ignore_case { IGNORING_CASE } else { "" }
    }

    /// Reads what [`items_text`](Self::items_text) writes.
    pub(crate) fn parse(text: &str) -> Result<Self> {
        let bare = text.strip_suffix(IGNORING_CASE);
        let mut rest = bare.unwrap_or(text);
        let like = read_items(&mut rest)?;
        let except = match rest.strip_prefix(EXCEPT) {
            Some(after) => {
                rest = after;
                read_items(&mut rest)?
            }
            None => Vec::new(),
        };
        if !rest.is_empty() {
            return Err(Error::invalid(format!(
                "`{}` does not belong in this pattern",
                rest.trim()
            ))
            .hint(r#"Write it as in `like "a*", "b*" except "guests" ignoring case`."#));
        }
        let pattern = Self { like, except, ignore_case: bare.is_some() };
        pattern.check().map(|()| pattern)
    }
}

/// One item without quotes, or several with.
fn read_items(rest: &mut &str) -> Result<Vec<String>> {
    if !rest.starts_with('"') {
        let only;
        (only, *rest) = rest.split_at(rest.find(EXCEPT).unwrap_or(rest.len()));
        return Ok(vec![only.trim().to_owned()]);
    }
    let mut items = Vec::new();
    loop {
        let mut parts = Vec::new();
        while let Some(opened) = rest.strip_prefix('"') {
            let unclosed = || {
                Error::invalid("a quote in this pattern is not closed")
                    .hint("Close it. Inside quotes, write a quote twice.")
            };
            let part;
            (part, *rest) = opened.split_once('"').ok_or_else(unclosed)?;
            parts.push(part);
        }
        items.push(parts.join("\""));
        match rest.strip_prefix(',').map(str::trim_start).filter(|it| it.starts_with('"')) {
            Some(next) => *rest = next,
            None => return Ok(items),
        }
    }
}

fn list_text(items: &[String]) -> String {
    match items {
        [only] if !only.starts_with('"') && !only.contains(char::is_whitespace) => only.clone(),
        _ => {
            let quoted = items.iter().map(|item| format!("\"{}\"", item.replace('"', "\"\"")));
            Vec::from_iter(quoted).join(", ")
        }
    }
}

/// Such as `like CN=*`, or `like "a*", "b*" except guests ignoring case`.
impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "like {}", self.items_text())
    }
}

fn check_text(noun: &str, text: &str) -> Result<()> {
    if text.is_empty() {
        return Err(Error::invalid(format!("a {noun} is empty")).hint("Fill it in, or remove it."));
    }
    if text.chars().count() > PATTERN_CHARACTERS {
        let message = format!("a {noun} is longer than {PATTERN_CHARACTERS} characters");
        return Err(Error::invalid(message).hint("Shorten it."));
    }
    if !text.chars().all(is_xml_character) {
        let message = format!("the {noun} `{}` contains a control character", text.escape_debug());
        return Err(Error::invalid(message).hint("No token can carry it: type it again."));
    }
    Ok(())
}

/// What a copy makes of each value, such as `{}@north.example`. `{}` is the value, and `{*}` what
/// the only star of the copied pattern matched. It has one of the two, once.
#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Template(pub String);

impl Template {
    pub(crate) const VALUE: &str = "{}";
    pub(crate) const STAR: &str = "{*}";

    pub(crate) fn is_one(text: &str) -> bool {
        text.contains(Self::VALUE) || text.contains(Self::STAR)
    }

    /// What it does to the values that `copied` takes; with none, to any value.
    pub(crate) fn rewrite(&self, copied: Option<&Pattern>) -> Result<Rewrite> {
        let text = &self.0;
        check_text("value", text)?;
        let mut places = text.match_indices(Self::VALUE).chain(text.match_indices(Self::STAR));
        let (Some((at, mark)), None) = (places.next(), places.next()) else {
            return Err(Error::invalid(format!(
                "the value `{text}` must have one `{{}}` or `{{*}}`"
            ))
            .hint("`{}` stands for the copied value. For a fixed one, grant `attribute=value`."));
        };
        let adds = [&text[..at], &text[at + mark.len()..]].map(str::to_owned);
        if mark == Self::VALUE {
            return Ok(Rewrite { strips: Default::default(), adds });
        }
        let globs = copied.map(|it| it.globs(&it.like)).unwrap_or_default();
        match &globs[..] {
            [only] if only.stars() == 1 => {
                let mut ends = only.pieces().split(|&piece| piece == Piece::Star);
                Ok(Rewrite {
                    strips: [(); 2].map(|()| ends.next().unwrap_or_default().to_vec()),
                    adds,
                })
            }
            _ => {
                Err(Error::invalid(format!("`{{*}}` in `{text}` needs one pattern with one star"))
                    .hint("Make the first condition such a pattern, as in `app-*`, or write `{}`."))
            }
        }
    }
}

impl fmt::Display for Template {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stars_escapes_exceptions_and_case() {
        let takes = |text: &str, value| Pattern::parse(text).unwrap().matches(value);
        assert!(takes("CN=*,OU=Finance,*", "CN=a,b,OU=Finance,") && !takes("CN=*", "xCN=a"));
        assert!(takes(r"a\*", "a*") && !takes(r"a\*", "ab"));
        assert!(takes(r"CORP\staff", r"CORP\staff") && takes(r"CORP\\*", r"CORP\x"));
        assert!(takes("* except tmp-*", "tmp") && !takes("* except tmp-*", "tmp-1"));
        assert!(
            takes("straße-k ignoring case", "STRAẞE-\u{212A}") && !takes("ß ignoring case", "ss")
        );
        assert!(!takes("* except Guests ignoring case", "guests") && takes("*", "a\nb"));
    }

    #[test]
    fn any_pattern_reads_back_from_its_text() {
        let awkward =
            ["a b", "\"", "x except y", "z ignoring case", " a", "a\", \"b", "except", "ignoring"];
        for (index, item) in awkward.into_iter().enumerate() {
            for like in [vec![item], vec![item, "*"]] {
                let except = awkward[..index % 3].iter().map(|&it| it.to_owned()).collect();
                let pattern =
                    Pattern { except, ignore_case: index % 2 == 1, ..Pattern::like(like) };
                assert_eq!(Pattern::parse(&pattern.items_text()), Ok(pattern));
            }
        }
    }
}
