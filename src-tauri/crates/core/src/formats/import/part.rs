//! What every reader produces: attributes, and what else a file says of its owner.

use jiff::Timestamp;
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::sheet::Sheet;
use crate::base::text::{as_name, dedupe, unique_name};
use crate::base::xml::Element;
use crate::contract::short_name;
use crate::model::{AttributePurpose, Domain, Federation, Id, Source, ValueType};

/// An attribute as a foreign file declares it. `None` is what the file does not say.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct DeclaredAttribute {
    /// Empty only in a table that gives none.
    pub uri: String,
    /// What to call it in the workspace.
    pub name: String,
    /// Its name for people.
    pub label: Option<String>,
    /// What it means, in the file's words.
    pub description: Option<String>,
    /// Whether its values are text or integers.
    #[serde(rename = "type")]
    pub value_type: Option<ValueType>,
    /// Where its values come from.
    pub source: Option<Source>,
    /// The values that the file lists for it.
    pub values: Option<Vec<String>>,
    /// Whether a domain may send only values in its own scopes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scoped: Option<bool>,
    /// What its claims are for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub purpose: Option<AttributePurpose>,
    /// Other URIs by which the file may mean the same attribute.
    pub aliases: Vec<String>,
    /// Its line, or its row in a table.
    pub line: Option<u32>,
}

impl DeclaredAttribute {
    /// With no `name`, it is called what the standards or its URI call it.
    pub(crate) fn new(uri: &str, name: Option<&str>) -> Self {
        let uri = uri.trim();
        let standard =
            || uri.starts_with("urn:oid:").then(|| crate::analysis::suggest::standard_name(uri))?;
        let name = name.filter(|name| !name.trim().is_empty()).or_else(standard);
        let name = as_name(name.unwrap_or_else(|| short_name(uri)), "attribute");
        Self { uri: uri.to_owned(), name, ..Self::default() }
    }

    pub(crate) fn at(self, element: Element) -> Self {
        Self { line: Some(element.line()), ..self }
    }

    pub(super) fn described(self, label: Option<String>, description: Option<String>) -> Self {
        let tidy = |text: Option<String>| {
            let words = text?.split_whitespace().collect::<Vec<_>>().join(" ");
            (!words.is_empty()).then_some(words)
        };
        Self { label: tidy(label), description: tidy(description), ..self }
    }
}

/// Whoever holds one claim holds another. Each is a URI and a value.
#[derive(Debug)]
pub(crate) struct Implied {
    pub holding: (String, String),
    pub brings: (String, String),
}

/// One entity, dialect, realm, subject or sheet of a file.
#[derive(Debug, Default)]
pub struct ImportPart {
    /// What chooses it.
    pub id: String,
    /// Its name for people; its `id` if the file gives none.
    pub title: String,
    /// When its metadata expires, if it says so.
    pub valid_until: Option<Timestamp>,
    /// The addresses and entity ids by which it issues tokens.
    pub token_services: Vec<String>,
    /// Who issued it, if it is a token.
    pub(crate) issuer: Option<String>,
    /// For each key that signs its tokens, its certificates as text.
    pub(crate) keys: Vec<String>,
    pub(crate) implied: Vec<Implied>,
    /// The people of a directory.
    pub(crate) accounts: Vec<Account>,
    /// Whether it is a token that says that it lacks some claims.
    pub(crate) is_incomplete: bool,
    /// The entries, addresses and keys that are not taken, each with the reason.
    pub(crate) left_out: Vec<(String, String)>,
    /// What to say if it is chosen.
    pub(crate) notes: Vec<String>,
    pub(crate) attributes: Vec<DeclaredAttribute>,
    /// What a token's subject holds: a URI of `attributes`, and a value.
    pub(crate) claims: Vec<(String, String)>,
    pub(crate) sheet: Option<Sheet>,
    positions: FxHashMap<String, usize>,
}

impl ImportPart {
    pub(crate) fn named(id: impl Into<String>) -> Self {
        let id = id.into();
        Self { title: id.clone(), id, ..Self::default() }
    }

    pub(super) fn of_sheet(id: &str, sheet: Sheet) -> Self {
        Self { sheet: Some(sheet), ..Self::named(id) }
    }

    /// How many attributes it declares, or how many rows its sheet has.
    pub fn size(&self) -> usize {
        self.sheet.as_ref().map_or(self.attributes.len() + self.accounts.len(), Sheet::len)
    }

    /// The titles of its sheet's columns. An untitled column has an empty one.
    pub fn columns(&self) -> Vec<String> {
        self.sheet.as_ref().map(Sheet::titles).unwrap_or_default()
    }

    /// A name for the domain that it describes, if it names a token service.
    pub fn domain_name(&self) -> Option<String> {
        (!self.token_services.is_empty()).then(|| as_name(&self.title, "domain"))
    }

    /// [`Self::domain_name`], unless a domain of that name has another token service: tenants of
    /// one host often have the same name.
    pub fn domain_name_in(&self, fed: &Federation) -> Option<String> {
        let own = self.domain_in(fed);
        let is_taken = |name: &str| {
            let mut others = fed.all::<Domain>().filter(|&(id, _)| Some(id) != own);
            others
                .any(|(_, it)| it.name.eq_ignore_ascii_case(name) && !it.token_services.is_empty())
        };
        self.domain_name().map(|name| unique_name(&name, is_taken))
    }

    /// The domain that has one of its token services already, or that issued it.
    pub fn domain_in(&self, fed: &Federation) -> Option<Id> {
        let named = || self.token_services.iter().chain(&self.issuer);
        let has_one = |it: &Domain| named().any(|address| it.token_services.contains(address));
        let sharing = || fed.all::<Domain>().filter(|(_, domain)| has_one(domain));
        // Tenants may share an endpoint, but never an entity id.
        let found = sharing().find(|(_, domain)| domain.token_services.contains(&self.id));
        found.or_else(|| sharing().find(|(_, it)| self.other_tenant(it).is_none())).map(|it| it.0)
    }

    /// A token service of the domain that is on this entity's host, and is not this entity.
    pub(crate) fn other_tenant<'a>(&self, domain: &'a Domain) -> Option<&'a String> {
        if !self.token_services.contains(&self.id) || domain.token_services.contains(&self.id) {
            return None;
        }
        let mut others =
            domain.token_services.iter().filter(|it| !self.token_services.contains(it));
        others.find(|other| host_of(other) == host_of(&self.id))
    }

    /// Adds an attribute. One that is listed again only fills in what was not said yet.
    pub(crate) fn declare(&mut self, new: DeclaredAttribute) {
        let key = if new.uri.is_empty() { format!(" {}", new.name) } else { new.uri.clone() };
        let position = *self.positions.entry(key).or_insert(self.attributes.len());
        let Some(known) = self.attributes.get_mut(position) else {
            return self.attributes.push(new);
        };
        known.label = known.label.take().or(new.label);
        known.description = known.description.take().or(new.description);
        known.value_type = known.value_type.or(new.value_type);
        known.values = known.values.take().zip(new.values).map(|(mut values, more)| {
            values.extend(more);
            dedupe(&mut values);
            values
        });
    }
}

pub(crate) fn host_of(id: &str) -> String {
    let host = url::Url::parse(id).ok().and_then(|url| url.host_str().map(str::to_owned));
    host.unwrap_or_else(|| id.to_owned())
}

/// The trimmed text of the first child of this name, in any namespace.
pub(super) fn child_text(element: Element, name: &str) -> Option<String> {
    let child = element.children().find(|child| child.name().eq_ignore_ascii_case(name))?;
    Some(child.text().trim().to_owned()).filter(|text| !text.is_empty())
}

/// The elements that `is_wanted` takes, this one included, without those inside them.
pub(super) fn outermost<'a>(
    element: Element<'a>,
    is_wanted: impl Fn(Element) -> bool,
) -> Vec<Element<'a>> {
    let mut found = Vec::new();
    element.walk(|inner| {
        let wanted = is_wanted(inner);
        found.extend(wanted.then_some(inner));
        !wanted
    });
    found
}

/// An XML attribute without which the element declares nothing.
pub(super) fn required(element: Element, attribute: &str) -> crate::base::Result<String> {
    element.get(attribute).filter(|value| !value.is_empty()).ok_or_else(|| {
        let message = format!("this `{}` has no `{attribute}`", element.name());
        super::errors::malformed(element.line(), message, "Give it one, or remove the element.")
    })
}

#[derive(Debug)]
pub(crate) struct Account {
    pub name: String,
    pub line: u32,
    /// Each attribute with one value and its line. A binary value, or one kept elsewhere, is none.
    pub fields: Vec<Field>,
}

pub(super) type Field = (String, Option<String>, u32);
