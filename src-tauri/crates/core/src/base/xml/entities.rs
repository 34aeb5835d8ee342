//! References, and the little of a DOCTYPE that is honoured: internal entities of plain text.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::text::is_space;
use crate::base::error::{Error, ErrorCode, Result};
use crate::base::limits::{ENTITY_BYTES, ENTITY_DEPTH, MIB};
use crate::base::text::is_xml_character;

/// By name; `None` for an external entity.
#[derive(Debug, Default)]
pub(super) struct Entities(FxHashMap<String, Option<String>>);

/// What a DOCTYPE declares.
pub(super) struct Doctype {
    pub entities: Entities,
    /// Whether it could give attributes to elements that do not show them.
    pub has_defaults: bool,
}

impl Doctype {
    pub fn read(text: &str) -> Self {
        let mut doctype = Self { entities: Entities::default(), has_defaults: false };
        let mut rest = text.get(1..).unwrap_or_default();
        while let Some((_, markup)) = rest.split_once("<!") {
            if let Some(comment) = markup.strip_prefix("--") {
                rest = comment.split_once("-->").map_or("", |(_, after)| after);
                continue;
            }
            let declaration;
            (declaration, rest) = markup.split_at(declaration_end(markup));
            if let Some(entity) = declaration.strip_prefix("ENTITY") {
                doctype.entities.declare(entity);
            }
            doctype.has_defaults |=
                declaration.starts_with("ATTLIST") && declaration.contains(['"', '\'']);
        }
        doctype
    }
}

fn declaration_end(markup: &str) -> usize {
    let mut quote = None;
    let closes = |c| {
        match quote {
            Some(open) if open == c => quote = None,
            None if c == '"' || c == '\'' => quote = Some(c),
            _ => {}
        }
        quote.is_none() && c == '>'
    };
    markup.find(closes).unwrap_or(markup.len())
}

impl Entities {
    fn declare(&mut self, declaration: &str) {
        let Some((name, definition)) = declaration.trim().split_once(is_space) else { return };
        let definition = definition.trim();
        let quoted = |quote| definition.strip_prefix(quote)?.strip_suffix(quote);
        let value = quoted('"').or_else(|| quoted('\'')).map(str::to_owned);
        self.0.entry(name.to_owned()).or_insert(value);
    }

    /// An attribute's value, with its white space normalized as XML prescribes.
    pub fn attribute<'a>(&self, raw: &'a str) -> Result<Cow<'a, str>> {
        // Folding with no early exit lets the compiler test many bytes at once.
        if !raw.bytes().fold(false, |found, byte| found | (byte == b'&') | (byte < b' ')) {
            return Ok(raw.into());
        }
        self.expand(&raw.replace("\r\n", " ").replace(is_space, " ")).map(Cow::Owned)
    }

    pub fn expand(&self, raw: &str) -> Result<String> {
        self.expand_within(raw, &mut { ENTITY_BYTES })
    }

    /// Takes the text that declared entities stand for out of `budget`.
    pub fn expand_within(&self, raw: &str, budget: &mut usize) -> Result<String> {
        let mut text = String::new();
        self.append(raw, 0, budget, &mut text).map(|()| text)
    }

    fn append(
        &self,
        mut raw: &str,
        depth: usize,
        budget: &mut usize,
        text: &mut String,
    ) -> Result<()> {
        while let Some((before, reference)) = raw.split_once('&') {
            text.push_str(before);
            let name;
            (name, raw) = reference.split_once(';').ok_or_else(|| unknown("&"))?;
            if let Some(c) = character(name) {
                text.push(c);
                continue;
            }
            let value = self.replacement(name)?;
            *budget = budget.checked_sub(value.len() + 1).filter(|_| depth < ENTITY_DEPTH).ok_or_else(|| {
                let message = format!(
                    "the entity `&{name};` expands past the limit of {} MiB or {ENTITY_DEPTH} levels",
                    ENTITY_BYTES as u64 / MIB
                );
                Error::new(ErrorCode::TooLarge, message).hint("Write its text in place.")
            })?;
            self.append(value, depth + 1, budget, text)?;
        }
        text.push_str(raw);
        Ok(())
    }

    fn replacement(&self, name: &str) -> Result<&str> {
        let holds_markup = |value: &str| {
            let spelled =
                |reference: &str| reference.split_once(';').and_then(|(name, _)| character(name));
            value.contains('<')
                || value
                    .split('&')
                    .filter(|part| part.starts_with('#'))
                    .any(|part| matches!(spelled(part), Some('<' | '&')))
        };
        let fault = match self.0.get(name) {
            Some(Some(value)) if !holds_markup(value) => return Ok(value),
            Some(Some(_)) => "holds markup, which could hide a requirement",
            Some(None) => "is external, and Entente never resolves external entities",
            None => {
                return Err(unknown(&format!("&{};", name.chars().take(30).collect::<String>())));
            }
        };
        Err(Error::new(ErrorCode::Malformed, format!("the entity `&{name};` {fault}"))
            .hint("Write its content in place."))
    }
}

fn character(name: &str) -> Option<char> {
    let Some(number) = name.strip_prefix('#') else {
        return quick_xml::escape::resolve_xml_entity(name)?.chars().next();
    };
    let (digits, radix) = number.strip_prefix('x').map_or((number, 10), |digits| (digits, 16));
    let code = u32::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+'))?;
    char::from_u32(code).filter(|&c| is_xml_character(c))
}

fn unknown(reference: &str) -> Error {
    Error::new(ErrorCode::Malformed, format!("`{reference}` is not a known entity or character"))
        .hint("Write a plain `&` as `&amp;`.")
}
