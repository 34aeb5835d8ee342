//! From what a cell says to the attributes, values and conditions that it means.

use std::borrow::Cow;

use icu_normalizer::ComposingNormalizerBorrowed;

use super::builder::PlanBuilder;
use super::request::PlanEffect;
use crate::analysis::suggest::standard_name;
use crate::base::text::likeness;
use crate::base::{Error, Result};
use crate::formats::import::table::split_list;
use crate::formats::import::{Cell, DeclaredAttribute};
use crate::model::{Attribute, Bound, Condition, Id, LIKE, Test, ValueType, integer};

/// Marks an error that declaring what is missing would mend.
fn declarable(error: Error) -> Error {
    error.on("declare")
}

fn composed(text: &str) -> Cow<'_, str> {
    ComposingNormalizerBorrowed::new_nfc().normalize(text)
}

/// `text` as the attribute lists it, if they differ only in how accents are encoded. That depends
/// on the system on which a table was typed. A token's values are exact, and never come here.
pub(super) fn as_listed(attribute: &Attribute, text: &str) -> String {
    let is_in_doubt = !text.is_ascii() && !attribute.allows(text);
    let listed = attribute.values.as_deref().filter(|_| is_in_doubt).unwrap_or_default();
    let wanted = composed(text);
    listed.iter().find(|value| composed(value) == wanted).map_or(text, String::as_str).to_owned()
}

impl PlanBuilder {
    /// By name or URI. Or else the only one whose name, label or standard name, in that order,
    /// differs just by case and separators.
    pub(super) fn find_attribute(&self, owner: Option<Id>, text: &str) -> Option<Id> {
        type Naming = fn(&Attribute) -> Option<&str>;
        const NAMINGS: [Naming; 3] =
            [|it| Some(&it.name), |it| it.label.as_deref(), |it| standard_name(&it.uri)];
        let loose = |name: &str| likeness(&composed(name).replace(['-', '_'], ""));
        self.index.by_name(owner, text).or_else(|| self.index.by_uri(owner, text)).or_else(|| {
            let wanted = Some(loose(text)).filter(|it| !it.is_empty())?;
            let alike = |naming: Naming| {
                let all = self.fed.attributes_of(owner);
                Vec::from_iter(
                    all.filter(|(_, it)| naming(it).is_some_and(|it| loose(it) == wanted)),
                )
            };
            match NAMINGS.into_iter().map(alike).find(|found| !found.is_empty())?[..] {
                [(only, _)] => Some(only),
                _ => None,
            }
        })
    }

    pub(super) fn attribute(&mut self, owner: Option<Id>, text: &str) -> Result<Id> {
        if let Some(id) = self.find_attribute(owner, text) {
            return Ok(id);
        }
        let is_uri = text.contains(':');
        if !self.declare {
            let what = match owner {
                Some(domain) => format!("attribute of {}:", self.fed.name_of(domain)),
                None => "federated attribute".to_owned(),
            };
            let known = self.fed.attributes_of(owner);
            let known = known.map(|(_, it)| if is_uri { &*it.uri } else { &*it.name });
            return Err(declarable(Error::unknown(&what, text, known)));
        }
        let (uri, name) = if is_uri { (text, None) } else { ("", Some(text)) };
        let mut declared = DeclaredAttribute::new(uri, name);
        declared.name = self.free_name(owner, &declared.name, &declared.uri);
        Ok(self.add_attribute(owner, &declared))
    }

    /// `None` for an empty cell. A listed value is recognised even where the cell alone would
    /// leave doubt, or would be trimmed.
    pub(super) fn value_in(&mut self, attribute: Id, cell: &Cell) -> Result<Option<String>> {
        let listed = self.fed.require::<Attribute>(attribute)?.values.as_deref();
        let is_meant = |value: &&String| match cell.doubt {
            Some(_) => value.eq_ignore_ascii_case(&cell.raw),
            None => **value == cell.raw && value.trim() != *value && !value.starts_with('\''),
        };
        let mut meant = listed.unwrap_or_default().iter().filter(is_meant);
        if let (Some(value), None) = (meant.next(), meant.next()) {
            return Ok(Some(value.clone()));
        }
        let text = cell.text()?;
        (!text.is_empty()).then(|| self.typed_value(attribute, text)).transpose()
    }

    /// Says that what looks like a pattern is none.
    pub(super) fn note_pattern(&mut self, id: Id, text: &str) {
        let is_pattern = (text.contains('*') && text != "*")
            || text.starts_with(['^', '%'])
            || text.starts_with("(?")
            || text.ends_with("@%")
            || text.contains(".+");
        if is_pattern && self.noted.insert((id, "pattern")) {
            let name = self.fed.name_of(id);
            self.notes.push(format!(
                "`{text}` is an exact value of {name}. For a pattern, in which `*` is any text, write the attribute as `{name} like {}`.",
                if text.contains('*') { text } else { "app-*" }
            ));
        }
    }

    /// Says that what looks like a list is one value.
    pub(super) fn note_list(&mut self, id: Id, text: &str) {
        let is_list = text.contains([',', ';', '|']) && !text.contains('=');
        if is_list && self.noted.insert((id, "list")) {
            let name = self.fed.name_of(id);
            self.notes.push(format!(
                "“{text}” is one value of {name}, and no row for a part of it will match. If several are meant, have them sent as separate values."
            ));
        }
    }

    pub(super) fn typed_value(&mut self, id: Id, text: &str) -> Result<String> {
        self.note_pattern(id, text);
        self.value(id, &as_listed(self.fed.require::<Attribute>(id)?, text))
    }

    pub(super) fn value(&mut self, id: Id, text: &str) -> Result<String> {
        let attribute = self.fed.require::<Attribute>(id)?;
        let value = match attribute.value_type {
            // Scripts write a column of whole numbers with gaps as `7.0`.
            ValueType::Integer => integer(text.strip_suffix(".0").unwrap_or(text))?.to_string(),
            ValueType::Text => text.to_owned(),
        };
        attribute.check_form(&value)?;
        if !self.declare {
            attribute.check_value(&value).map_err(declarable)?;
        } else if !attribute.allows(&value) {
            let name = attribute.name.clone();
            self.fed.change::<Attribute>(id, |attribute| {
                attribute.values.get_or_insert_default().push(value.clone());
            })?;
            self.report(PlanEffect::Add, "value", &format!("{name}={value}"), "was not listed");
        }
        Ok(value)
    }

    /// A comparison such as `>=5`, which only an integer attribute can mean.
    pub(super) fn comparison(&self, attribute: Id, text: &str) -> Result<Option<Test>> {
        type Comparing = fn(Bound) -> Test;
        let tests: [(&str, Comparing); 4] =
            [("<=", Test::AtMost), (">=", Test::AtLeast), ("<", Test::Below), (">", Test::Above)];
        let found = tests.iter().find_map(|(sign, test)| Some((text.strip_prefix(sign)?, test)));
        let Some((digits, test)) = found else { return Ok(None) };
        self.fed.require::<Attribute>(attribute)?.check_comparable()?;
        Ok(Some(test(Bound(integer(digits)?))))
    }

    /// The conditions that a cell lists, parted by `;` or joined by `and`.
    pub(super) fn conditions(&mut self, owner: Option<Id>, text: &str) -> Result<Vec<Condition>> {
        let mut conditions = Vec::new();
        for (item, is_quoted) in split_list(text)? {
            let pieces = if is_quoted { vec![&*item] } else { self.conjuncts(owner, &item)? };
            for piece in pieces {
                conditions.push(self.condition(owner, piece, is_quoted)?);
            }
        }
        if text.contains('|') && conditions.len() > 1 && !text.contains('"') {
            return Err(Error::invalid("`|` may mean “or”, and all conditions of a row must hold")
                .hint("Part conditions with `;`. For “or”, write one row for each."));
        }
        Ok(conditions)
    }

    /// Parts `a=x and b=y`, but not `unit=Research and Development`.
    fn conjuncts<'a>(&self, owner: Option<Id>, text: &'a str) -> Result<Vec<&'a str>> {
        const JOINERS: [&str; 5] = [" and ", "&&", " & ", " or ", ", "];
        let lower = text.to_ascii_lowercase();
        let joints = || {
            let found = JOINERS.iter().flat_map(|joiner| lower.match_indices(joiner));
            let mut joints: Vec<(usize, &str)> = found.collect();
            joints.sort_unstable();
            joints
        };
        let (name, value) = text.split_once('=').unwrap_or((text, ""));
        let attribute = self.find_attribute(owner, name.trim());
        let listed = attribute.and_then(|id| self.fed.get::<Attribute>(id)?.values.as_ref());
        if listed.is_some_and(|values| values.iter().any(|known| known == value))
            || (attribute.is_some() && value.is_empty())
        {
            return Ok(vec![text]);
        }
        let (joints, mut pieces, mut start) = (joints(), Vec::new(), 0);
        for (position, &(at, joiner)) in joints.iter().enumerate().filter(|(_, it)| it.0 > 0) {
            let from = at + joiner.len();
            let end = joints.get(position + 1).map_or(text.len(), |next| next.0).max(from);
            let next = &text[from..end];
            let name = next.split(['=', '<', '>']).next().unwrap_or(next);
            let name = name.split_once(LIKE).map_or(name, |(name, _)| name);
            let is_known = self.find_attribute(owner, name.trim()).is_some();
            let is_and = !matches!(joiner, " or " | ", ");
            if at < start || !(is_known || (name != next && joiner != ", ")) {
                continue;
            }
            if !is_and {
                return Err(Error::invalid(format!("`{text}` may be one condition or several"))
                    .hint("Part conditions with `;`, or put one in quotes. For “or”, write one row for each."));
            }
            pieces.push(text[start..at].trim());
            start = from;
        }
        pieces.push(text[start..].trim());
        Ok(pieces)
    }

    fn condition(&mut self, owner: Option<Id>, text: &str, is_exact: bool) -> Result<Condition> {
        if let Some(pattern) = self.pattern(owner, text)? {
            return Ok(pattern);
        }
        let (name, rest) = text.split_at(text.find(['=', '<', '>']).unwrap_or(text.len()));
        if name.ends_with('!') || rest.starts_with("<>") {
            return Err(Error::invalid(format!("`{text}` is a negation"))
                .hint("There is no negation: list what is allowed, one row for each."));
        }
        let attribute = self.attribute(owner, name.trim())?;
        let test = match rest.strip_prefix('=') {
            Some(value) if is_exact => Test::Is(self.typed_value(attribute, value)?),
            Some(value) => Test::Is(self.typed_value(attribute, value.trim())?),
            None => self.comparison(attribute, rest)?.unwrap_or(Test::Any),
        };
        Ok(Condition { attribute, test })
    }
}
