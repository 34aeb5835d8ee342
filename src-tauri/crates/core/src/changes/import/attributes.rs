//! Planning attributes.

use rustc_hash::FxHashMap;

use super::builder::{PlanBuilder, THERE_ALREADY};
use super::request::PlanEffect;
use super::terms::as_listed;
use crate::base::text::{as_name, count, unique_name, visible_listing};
use crate::base::{Error, Keyword, Place, Result};
use crate::contract::short_name;
use crate::formats::import::{DeclaredAttribute, ImportPart};
use crate::model::{Attribute, Id, Source, ValueType};

impl PlanBuilder {
    /// A foreign file's attributes, and what their values imply.
    pub(super) fn take_declarations(&mut self, part: &ImportPart) -> Result<()> {
        let mut ids = FxHashMap::default();
        for declared in &part.attributes {
            ids.insert(declared.uri.as_str(), self.take_declared(declared)?);
        }
        if !part.implied.is_empty() {
            self.take_implied(&part.implied, &ids);
        }
        Ok(())
    }

    /// Another system's attribute only fills gaps: what the user has set here stays.
    pub(super) fn take_declared(&mut self, declared: &DeclaredAttribute) -> Result<Id> {
        let mut uris = [&declared.uri].into_iter().chain(&declared.aliases);
        let Some(id) = uris.find_map(|uri| self.index.by_uri(self.owner, uri)) else {
            let name = self.free_name(self.owner, &declared.name, &declared.uri);
            let renamed = DeclaredAttribute { name, ..declared.clone() };
            return Ok(self.add_attribute(self.owner, &renamed));
        };
        let mut next = self.fed.require::<Attribute>(id)?.clone();
        next.label = next.label.or_else(|| declared.label.clone());
        next.description = next.description.or_else(|| declared.description.clone());
        if let Some(values) = &mut next.values {
            values.extend(declared.values.iter().flatten().cloned());
        }
        self.replace_attribute(id, next, declared.line).map(|()| id)
    }

    /// A table is the user's own word: its cells replace what is here, and its values are added.
    pub(super) fn take_stated(&mut self, declared: &DeclaredAttribute) -> Result<()> {
        let by_name = self.index.by_name(self.owner, &declared.name);
        let by_uri = self.index.by_uri(self.owner, &declared.uri);
        let is_named = *declared.name != DeclaredAttribute::new(&declared.uri, None).name;
        let id = match (by_uri, by_name) {
            (Some(id), _) => id,
            (None, Some(id)) if declared.uri.is_empty() => id,
            (None, Some(id)) if is_named => {
                let (row, uri) =
                    (declared.line.unwrap_or(1), &self.fed.require::<Attribute>(id)?.uri);
                let message =
                    format!("row {row}: `{}` is there with the URI `{uri}`", declared.name);
                return Err(Error::invalid(message)
                    .hint("Give this one another name, or leave its URI empty to mean that one.")
                    .at(Place::line("", row)));
            }
            (None, Some(_)) => return self.take_declared(declared).map(drop),
            (None, None) => {
                self.add_attribute(self.owner, declared);
                return Ok(());
            }
        };
        let mut next = self.fed.require::<Attribute>(id)?.clone();
        if is_named && by_name.is_none() {
            next.name.clone_from(&declared.name);
        }
        next.label = declared.label.clone().or(next.label);
        next.description = declared.description.clone().or(next.description);
        next.value_type = declared.value_type.unwrap_or(next.value_type);
        next.scoped = declared.scoped.unwrap_or(next.scoped);
        next.purpose = declared.purpose.or(next.purpose);
        next.source = declared.source.unwrap_or(next.source);
        if let Some(values) = &declared.values {
            let values: Vec<String> = values.iter().map(|it| as_listed(&next, it)).collect();
            next.values.get_or_insert_default().extend(values);
        }
        self.replace_attribute(id, next, declared.line)
    }

    /// `wanted`; if that is taken, the end of the URI, or else a number after it.
    pub(super) fn free_name(&self, owner: Option<Id>, wanted: &str, uri: &str) -> String {
        let taken = |name: &str| self.index.by_name(owner, name).is_some();
        let other = as_name(short_name(uri), wanted);
        if taken(wanted) && !taken(&other) && other.starts_with(char::is_alphabetic) {
            return other;
        }
        unique_name(wanted, taken)
    }

    pub(super) fn add_attribute(&mut self, owner: Option<Id>, declared: &DeclaredAttribute) -> Id {
        let attribute = Attribute {
            uri: declared.uri.clone(),
            value_type: declared.value_type.unwrap_or(ValueType::Text),
            source: declared.source.unwrap_or(Source::User),
            values: declared.values.clone(),
            label: declared.label.clone(),
            description: declared.description.clone(),
            scoped: declared.scoped.unwrap_or(false),
            purpose: declared.purpose,
            ..Attribute::new(owner, &declared.name)
        };
        let id = self.add(attribute, declared.line);
        declared.values.iter().flatten().for_each(|value| self.note_pattern(id, value));
        let Some(added) = self.fed.get::<Attribute>(id) else { return id };
        self.index.insert(id, added);
        let values = added.values.as_ref().map(|all| format!(", {}", count(all.len(), "value")));
        let detail = format!("{}{}", added.uri, values.unwrap_or_default());
        let kind = if owner == self.owner { "attribute" } else { "federated attribute" };
        self.report(PlanEffect::Add, kind, &declared.name, detail);
        id
    }

    fn replace_attribute(&mut self, id: Id, next: Attribute, line: Option<u32>) -> Result<()> {
        let old = self.fed.require::<Attribute>(id)?.clone();
        self.fed.change(id, |attribute| *attribute = next)?;
        let new = self.fed.require::<Attribute>(id)?.clone();
        let changes = changes_between(&old, &new);
        if changes.is_empty() {
            self.skip("attribute", &old.name, THERE_ALREADY);
        } else {
            self.index.rename(id, &old, &new);
            self.lines.extend(line.map(|line| (id, line)));
            self.report(PlanEffect::Change, "attribute", &old.name, changes.join("; "));
        }
        Ok(())
    }
}

fn changes_between(old: &Attribute, new: &Attribute) -> Vec<String> {
    const LISTED: usize = 8;
    let listed = old.values.as_ref().map_or(0, Vec::len);
    let gained = visible_listing(new.values.iter().flatten().skip(listed), LISTED);
    let values = if old.values.is_some() { "gains the values" } else { "is limited to" };
    let changes = [
        (old.name != new.name, format!("is renamed to {}", new.name)),
        (old.value_type != new.value_type, format!("becomes {}", new.value_type.word())),
        (old.source != new.source, format!("its source becomes {}", new.source.word())),
        (old.values != new.values, format!("{values} {gained}")),
        (
            old.scoped != new.scoped,
            format!("is {} scoped", if new.scoped { "now" } else { "no longer" }),
        ),
        (old.purpose != new.purpose, "is an identity".to_owned()),
        (old.label != new.label, format!("is labelled “{}”", new.label.as_deref().unwrap_or(""))),
        (old.description != new.description, "has a new description".to_owned()),
    ];
    changes.into_iter().filter_map(|(differs, text)| differs.then_some(text)).collect()
}
