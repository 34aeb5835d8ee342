//! Between a workspace's rows, which use ids, and a proposal's, which use URIs.

use std::fmt;

use super::certificate::{Certificate, Purpose};
use super::claim::{Condition, Test};
use super::federation::Federation;
use super::proposal::{
    Amendment, AttributeDefinition, PortableRow, PortableTerm, Side, Subject, SubjectKind,
};
use super::records::{Agreement, Attribute, Row, Table};
use crate::base::text::{listing, unique_name, visible_listing};
use crate::base::{Id, Keyword, visible};

impl Subject {
    /// `None` for a subject that has no rows, and for an agreement that does not exist yet.
    pub(crate) fn table(self, fed: &Federation) -> Option<Table> {
        match self.kind {
            SubjectKind::Outbound => Some(Table::Outbound(self.domain)),
            SubjectKind::Agreement => self.agreement(fed).map(|(id, _)| Table::Agreement(id)),
            _ => None,
        }
    }

    pub(crate) fn agreement(self, fed: &Federation) -> Option<(Id, &Agreement)> {
        fed.all::<Agreement>().find(|(_, agreement)| {
            (Some(agreement.domain), agreement.from) == (self.provider, self.domain)
        })
    }

    pub(crate) fn rows(self, fed: &Federation) -> impl Iterator<Item = (Id, PortableRow)> {
        let table = self.table(fed);
        fed.all::<Row>()
            .filter(move |(_, row)| Some(row.table) == table)
            .filter_map(|(id, row)| Some((id, PortableRow::of(fed, row)?)))
    }

    pub(crate) fn text(self, fed: &Federation) -> String {
        let domain = fed.name_of(self.domain);
        match (self.kind, self.provider) {
            (SubjectKind::Attributes, _) => "the federated attributes".to_owned(),
            (SubjectKind::Contracts, _) => format!("{domain}'s promoted contracts"),
            (SubjectKind::Border, _) => format!("{domain}'s border summary"),
            (SubjectKind::TokenServices, _) => format!("{domain}'s token services"),
            (SubjectKind::Rollover, _) => "the keys that sign proposals".to_owned(),
            (_, Some(provider)) => format!("{}'s agreement from {domain}", fed.name_of(provider)),
            _ => format!("{domain}'s outbound table"),
        }
    }
}

impl AttributeDefinition {
    pub(crate) fn of(attribute: &Attribute) -> Self {
        let Attribute {
            name, uri, value_type, values, label, description, scoped, purpose, ..
        } = attribute.clone();
        Self { name, uri, value_type, values, label, description, scoped, purpose }
    }

    pub(crate) fn is_marked(&self) -> bool {
        self.scoped || self.purpose.is_some()
    }

    pub(crate) fn find(&self, fed: &Federation, owner: Option<Id>) -> Option<Id> {
        fed.attribute_by_uri(owner, &self.uri)
    }

    /// How the other side derives an attribute is not sent, so any of its users may hold it.
    pub(crate) fn declared(&self, fed: &Federation, owner: Option<Id>) -> Attribute {
        let Self { name, uri, value_type, values, label, description, scoped, purpose } =
            self.clone();
        let name = unique_name(&name, |name| {
            fed.attributes_of(owner).any(|(_, other)| other.name == name)
        });
        Attribute {
            uri,
            value_type,
            values,
            label,
            description,
            scoped,
            purpose,
            ..Attribute::new(owner, name)
        }
    }
}

impl PortableTerm {
    /// Of a closed attribute, only the values that the condition admits leave the workspace.
    fn of(fed: &Federation, Condition { attribute, test }: &Condition) -> Option<Self> {
        let Attribute { name, uri, value_type, values, scoped, .. } = fed.get(*attribute)?;
        let admitted = |values: &Vec<String>| match test {
            Test::Is(value) => vec![value.clone()],
            _ => values.iter().filter(|value| test.passes(value)).cloned().collect(),
        };
        let attribute = AttributeDefinition {
            name: name.clone(),
            uri: uri.clone(),
            value_type: *value_type,
            values: values.as_ref().map(admitted),
            label: None,
            description: None,
            scoped: *scoped,
            purpose: None,
        };
        Some(Self { attribute, test: test.clone() })
    }

    fn key(&self) -> String {
        format!("{:?}{}", self.attribute.uri, self.test)
    }
}

impl PortableRow {
    pub(crate) fn of(fed: &Federation, row: &Row) -> Option<Self> {
        let when = row.when.iter().map(|it| PortableTerm::of(fed, it)).collect::<Option<_>>()?;
        Some(Self {
            when,
            grant: PortableTerm::of(fed, &row.grant.clone().into())?,
            value: row.value.clone(),
        })
    }

    /// Each mention, with the side whose attribute it is.
    pub(crate) fn mentions(&self) -> impl Iterator<Item = (Side, &PortableTerm)> {
        self.when.iter().map(|mention| (Side::Domain, mention)).chain([(Side::Host, &self.grant)])
    }

    /// What rows that answer the same question have in common: their conditions and the
    /// attribute that they grant.
    pub(crate) fn question(&self) -> String {
        let mut when: Vec<String> = self.when.iter().map(PortableTerm::key).collect();
        let copied = usize::from(self.grant.test == Test::Any).min(when.len());
        when[copied..].sort();
        format!("{when:?} {:?}", self.grant.attribute.uri)
    }

    /// The same for the same row in any workspace, whatever names it has there.
    pub(crate) fn key(&self) -> String {
        format!("{}{}{}", self.question(), self.grant.test, self.value_text())
    }

    pub(crate) fn value_text(&self) -> String {
        self.value.as_ref().map(|value| format!(" as {value}")).unwrap_or_default()
    }
}

impl fmt::Display for PortableTerm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&visible(&format!("{}{}", self.attribute.name, self.test)))
    }
}

impl fmt::Display for PortableRow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let when = self.when.iter().map(PortableTerm::to_string).collect::<Vec<_>>().join(" and ");
        write!(
            f,
            "{} → {}{}",
            if when.is_empty() { "always" } else { &when },
            self.grant,
            self.value_text()
        )
    }
}

impl fmt::Display for AttributeDefinition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let values = self.values.as_ref().map_or_else(
            || format!("any {}", self.value_type.word()),
            |values| visible_listing(values, usize::MAX - 1),
        );
        let marks = [self.scoped.then_some(", scoped"), self.purpose.map(|_| ", an identity")];
        write!(
            f,
            "{} <{}>: {values}{}",
            self.name,
            self.uri,
            String::from_iter(marks.into_iter().flatten())
        )
    }
}

impl fmt::Display for Amendment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Row { before: Some(before), after: Some(after) } => {
                write!(f, "Change the row {before} to {after}")
            }
            Self::Row { after: Some(row), .. } => write!(f, "Add the row {row}"),
            Self::Row { before: Some(row), .. } => write!(f, "Remove the row {row}"),
            Self::Attribute { before: Some(before), after: Some(after) } => {
                let differences = definition_differences(before, after).join("; ");
                write!(f, "Change the attribute {}: {differences}", before.name)
            }
            Self::Attribute { after: Some(attribute), .. } => {
                write!(f, "Add the attribute {attribute}")
            }
            Self::Attribute { before: Some(attribute), .. } => {
                write!(f, "Remove the attribute {} <{}>", attribute.name, attribute.uri)
            }
            Self::Entrust { service, entrusted: true } => write!(f, "Entrust {service}"),
            Self::Entrust { service, .. } => write!(f, "No longer entrust {service}"),
            Self::Contract { service, contract: Some(contract) } => {
                let files = listing(contract.files.iter().map(|file| &file.path), 6);
                write!(f, "Offer {service} to the federation, with the contract {files}")
            }
            Self::Contract { service, .. } => write!(f, "No longer offer {service}"),
            Self::Border { summary, .. } => {
                let more =
                    if summary.admits.is_some() { ", with whom its actions admit" } else { "" };
                write!(f, "Share this border summary with all members{more}")
            }
            Self::TokenService { address, listed } => {
                write!(f, "{} the token service {address}", if *listed { "Add" } else { "Remove" })
            }
            Self::Scope { scope, listed } => {
                write!(f, "{} the scope {scope}", if *listed { "Add" } else { "Remove" })
            }
            Self::Certificate { base64, listed: true, until } => {
                let end = until.map(|day| format!(" until {day}")).unwrap_or_default();
                write!(f, "Trust{end} the tokens of {}", certificate_text(base64))
            }
            Self::Certificate { base64, .. } => {
                write!(f, "No longer trust the tokens of {}", certificate_text(base64))
            }
            Self::Rollover { next, until, .. } => {
                let next = certificate_text(next);
                write!(
                    f,
                    "Sign proposals with {next}; the present certificate counts until {until}"
                )
            }
            Self::Terms { before, after } => write!(f, "Change the terms from {before} to {after}"),
            _ => f.write_str("Change nothing"),
        }
    }
}

fn certificate_text(base64: &str) -> String {
    match Certificate::new(None, Purpose::Tokens, base64).and_then(|it| it.facts()) {
        Ok(it) => {
            let day = it.expires.strftime("%Y-%m-%d");
            format!("the certificate {} (expires {day}, {})", it.subject, it.fingerprint)
        }
        Err(_) => "a certificate that cannot be read".to_owned(),
    }
}

pub(crate) fn definition_differences(
    before: &AttributeDefinition,
    after: &AttributeDefinition,
) -> Vec<String> {
    let field = |what: &str, old: &str, new: &str| {
        (old != new).then(|| format!("its {what} becomes \"{new}\""))
    };
    let optional = |what, old: &Option<String>, new: &Option<String>| {
        field(what, old.as_deref().unwrap_or(""), new.as_deref().unwrap_or(""))
    };
    let only = |verb: &str, a: &[String], b: &[String]| {
        Some(visible_listing(a.iter().filter(|value| !b.contains(value)), usize::MAX - 1))
            .filter(|list| !list.is_empty())
            .map(|list| format!("it {verb} {list}"))
    };
    let values = match (&before.values, &after.values) {
        (Some(old), Some(new)) => [only("gains", new, old), only("loses", old, new)],
        (None, Some(new)) => {
            [Some(format!("it takes only {}", listing(new, usize::MAX - 1))), None]
        }
        (old, None) => [old.as_ref().map(|_| "it takes any value".to_owned()), None],
    };
    let fields = [
        field("name", &before.name, &after.name),
        field("URI", &before.uri, &after.uri),
        field("type", before.value_type.word(), after.value_type.word()),
        optional("label", &before.label, &after.label),
        optional("description", &before.description, &after.description),
        (before.scoped != after.scoped)
            .then(|| format!("it is {} scoped", if after.scoped { "now" } else { "no longer" })),
        field(
            "purpose",
            before.purpose.map_or("", Keyword::word),
            after.purpose.map_or("", Keyword::word),
        ),
    ];
    fields.into_iter().chain(values).flatten().collect()
}
