//! A table of attributes: a row for each, or a row for each of its values.

use rustc_hash::FxHashMap;

use super::cell::split_list;
use super::columns::{Column, key};
use super::header::{Entry, HeadedSheet};
use crate::base::{Keyword, Result};
use crate::formats::import::part::DeclaredAttribute;
use crate::formats::import::sheet::{Cell, NO_VALUES};
use crate::model::AttributePurpose;

pub(crate) fn attributes(
    table: &HeadedSheet,
    notes: &mut Vec<String>,
) -> Result<Vec<DeclaredAttribute>> {
    // People also keep free text under this title.
    let is_mark = |entry: Entry, at| {
        AttributePurpose::from_word(&entry.cell(Some(at)).raw.trim().to_lowercase())
    };
    let is_it = |&(at, title): &(usize, &str)| {
        key(title) == "purpose" && table.entries().any(|it| is_mark(it, at).is_some())
    };
    let purposes = table.others().find(is_it).map(|(at, _)| at);
    let unread = table.others().filter(|&(at, _)| Some(at) != purposes);
    notes.extend(unread.map(|(_, title)| format!("The column “{title}” is not read.")));
    let mut all: Vec<DeclaredAttribute> = Vec::new();
    let mut positions: FxHashMap<(bool, String), usize> = FxHashMap::default();
    for entry in table.entries().filter(|entry| !entry.is_blank()) {
        let new = DeclaredAttribute {
            purpose: purposes.and_then(|at| is_mark(entry, at)),
            ..declared(entry, notes)?
        };
        let is_named = !entry.text(Column::Name)?.is_empty();
        let key = (is_named, if is_named { new.name.clone() } else { new.uri.clone() });
        let position = *positions.entry(key).or_insert(all.len());
        let Some(known) = all.get_mut(position) else {
            all.push(new);
            continue;
        };
        let uri =
            |declared: &DeclaredAttribute| Some(declared.uri.clone()).filter(|uri| !uri.is_empty());
        known.uri = agreed(entry, Column::Uri, uri(known), uri(&new))?.unwrap_or_default();
        known.value_type = agreed(entry, Column::Type, known.value_type, new.value_type)?;
        known.source = agreed(entry, Column::Source, known.source, new.source)?;
        known.scoped = agreed(entry, Column::Scoped, known.scoped, new.scoped)?;
        known.purpose = known.purpose.or(new.purpose);
        known.label = known.label.take().or(new.label);
        known.description = known.description.take().or(new.description);
        if let Some(more) = new.values {
            known.values.get_or_insert_default().extend(more);
        }
    }
    all.iter_mut().flat_map(|declared| &mut declared.values).for_each(crate::base::text::dedupe);
    Ok(all)
}

fn agreed<T: PartialEq>(
    entry: Entry,
    column: Column,
    earlier: Option<T>,
    now: Option<T>,
) -> Result<Option<T>> {
    if earlier.is_some() && now.is_some() && earlier != now {
        let message = "an earlier row says otherwise of the attribute of this name";
        return entry.refuse(column, message, "Make them agree, or rename one.");
    }
    Ok(earlier.or(now))
}

fn declared(entry: Entry, notes: &mut Vec<String>) -> Result<DeclaredAttribute> {
    let optional = |column| -> Result<Option<String>> {
        Ok(Some(entry.text(column)?.to_owned()).filter(|text| !text.is_empty()))
    };
    let (name, uri) = (entry.text(Column::Name)?, entry.text(Column::Uri)?);
    let base = match (name, uri) {
        ("", "") => {
            let hint = "Give its name or URI in every row.";
            return entry.refuse(Column::Name, "the attribute is not named", hint);
        }
        ("", uri) => DeclaredAttribute::new(uri, None),
        (uri, "") if uri.contains("://") || uri.starts_with("urn:") => {
            DeclaredAttribute::new(uri, None)
        }
        _ => DeclaredAttribute {
            name: name.to_owned(),
            uri: uri.to_owned(),
            ..DeclaredAttribute::default()
        },
    };
    let mut values = entry.read(Column::Values, |cell| {
        let items = split_list(cell.text()?)?;
        if let Some((item, _)) = items.iter().find(|(item, quoted)| !quoted && item.contains(',')) {
            notes.push(format!("“{item}” is one value of {}: only `;` parts values.", base.name));
        }
        Ok(match items.as_slice() {
            [] => None,
            [(only, false)] if only == NO_VALUES => Some(Vec::new()),
            _ => Some(items.into_iter().map(|(item, _)| item).collect()),
        })
    })?;
    if let Some(value) = optional(Column::Value)? {
        values.get_or_insert_default().push(value);
    }
    Ok(DeclaredAttribute {
        label: optional(Column::Label)?,
        description: optional(Column::Description)?,
        value_type: entry.read(Column::Type, |cell| keyword("type", cell))?,
        source: entry.read(Column::Source, |cell| keyword("source", cell))?,
        scoped: entry.read(Column::Scoped, Cell::yes_or_no)?,
        values,
        line: Some(entry.number()),
        ..base
    })
}

fn keyword<K: Keyword>(what: &str, cell: &Cell) -> Result<Option<K>> {
    let word = cell.text()?.to_lowercase();
    let word = match word.as_str() {
        "" => return Ok(None),
        "string" => "text",
        "int" => "integer",
        other => other,
    };
    K::parse(what, word).map(Some)
}
