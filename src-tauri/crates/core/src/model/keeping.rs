//! Which domains are kept in this workspace, and what it knows of the others.

use rustc_hash::{FxHashMap, FxHashSet};

use super::border::{Border, BorderSummary, FederatedValues, RelayRow, SentOption, ValueSet};
use super::certificate::Purpose;
use super::claim::Bound;
use super::federation::Federation;
use super::record::Record;
use super::records::{Domain, Table, ValueType};
use crate::base::text::{hex, listing, visible_join};
use crate::base::{Id, visible};

impl Federation {
    /// The domains whose inbound table, rules and users are in someone else's workspace: those that
    /// are known here only from a bundle or a proposal. Entering any of those here takes one off.
    pub fn domains_kept_elsewhere(&self) -> Vec<Id> {
        let [mut ours, mut theirs, mut described, mut mapped]: [FxHashSet<Id>; 4] =
            Default::default();
        for (&id, record) in &self.records {
            match &**record {
                Record::Domain(domain) if domain.kept_here => _ = ours.insert(id),
                Record::Row(row) => match row.table {
                    Table::Inbound(domain) | Table::Derive(domain) => _ = ours.insert(domain),
                    Table::Outbound(domain) => _ = mapped.insert(domain),
                    _ => {}
                },
                Record::User(user) => _ = ours.insert(user.domain),
                Record::Attribute(attribute) => described.extend(attribute.owner),
                Record::Service(own) if own.imported.is_some() => _ = theirs.insert(own.domain),
                Record::Service(own) if !own.is_placeholder() => _ = ours.insert(own.domain),
                Record::Border(border) if border.is_own => _ = ours.insert(border.domain),
                Record::Border(border) => _ = theirs.insert(border.domain),
                // Only the other side's are on record, and a description keeps them.
                Record::Certificate(own) if own.purpose == Purpose::Proposals => {
                    theirs.extend(own.owner)
                }
                Record::Proposal(own) if own.round > 0 => {
                    ours.extend(own.subject.party(own.side));
                    theirs.extend(own.subject.party(own.side.other()));
                }
                _ => {}
            }
        }
        // Beside a domain that is surely ours, attributes alone are a partner's, typed for an agreement.
        let is_begun = |id: &Id| mapped.contains(id) || (ours.is_empty() && described.contains(id));
        let is_listed = |id: &Id| self.settings().bundle_date.is_some() && !is_begun(id);
        let domains = self.all::<Domain>().map(|(id, _)| id);
        domains.filter(|id| !ours.contains(id) && (theirs.contains(id) || is_listed(id))).collect()
    }

    /// The sentence that must stand beside a check's result, if some domains are kept elsewhere.
    pub fn checked_elsewhere(&self) -> Option<String> {
        let names =
            listing(self.domains_kept_elsewhere().into_iter().map(|id| self.name_of(id)), 5);
        (!names.is_empty()).then(|| {
            format!(
                "Not checked here: escalations and duty conflicts in {names}. Each member finds its own, in its own workspace."
            )
        })
    }

    /// Those of [`domains_kept_elsewhere`](Self::domains_kept_elsewhere) that have no border
    /// summary, or one that was made for other federated attributes.
    pub(crate) fn domains_not_summed_up(&self) -> Vec<Id> {
        let vocabulary = self.vocabulary_digest();
        let current = self.all::<Border>().filter(|(_, it)| it.summary.vocabulary == vocabulary);
        let current = FxHashSet::from_iter(current.map(|(_, border)| border.domain));
        self.domains_kept_elsewhere().into_iter().filter(|id| !current.contains(id)).collect()
    }

    /// A domain's border summary, if the federation has accepted one.
    pub fn border_of(&self, domain: Id) -> Option<(Id, &Border)> {
        self.all::<Border>().find(|(_, border)| border.domain == domain)
    }

    /// Puts a summary in the place of the domain's last one.
    pub(crate) fn put_border(&mut self, border: Border) {
        match self.border_of(border.domain) {
            Some((id, _)) => self.put(id, border.into()),
            None => _ = self.add(border),
        }
    }

    /// Changes with the URI, type, values or scoping of any federated attribute, and so with all that can
    /// change what a summary would say of the same tables.
    pub(crate) fn vocabulary_digest(&self) -> String {
        let mut attributes = Vec::from_iter(self.attributes_of(None).map(|(_, it)| {
            let values = it.values.as_ref().map(std::collections::BTreeSet::from_iter);
            (&it.uri, it.value_type == ValueType::Integer, values, it.scoped)
        }));
        attributes.sort_unstable();
        let text = serde_json::to_vec(&attributes).unwrap_or_default();
        hex(&crate::base::signing::digest_of(&text))
    }
}

/// Puts a summary into words, with this workspace's names for the federated attributes.
pub(crate) struct SummaryWords<'a>(FxHashMap<&'a str, &'a str>);

impl<'a> SummaryWords<'a> {
    pub fn of(fed: &'a Federation) -> Self {
        Self(fed.attributes_of(None).map(|(_, it)| (&*it.uri, &*it.name)).collect())
    }

    /// All that it says, a statement to a line.
    pub fn lines(&self, summary: &BorderSummary) -> Vec<String> {
        let BorderSummary { vocabulary: _, relay, sends, admits, agreements } = summary;
        let mut lines = Vec::from_iter(relay.iter().map(|it| format!("Relays {}", self.row(it))));
        lines.extend(sends.always.iter().map(|it| format!("Sends {}", self.values(it))));
        for options in &sends.choices {
            let options = Vec::from_iter(options.iter().map(|option| self.option(option)));
            lines.push(format!("Sends to one holder either {}", options.join("; or ")));
        }
        let exceptions = sends.exceptions.iter().map(|token| self.all(token, "nothing"));
        lines.extend(exceptions.map(|token| format!("Sends as an exception {token}")));
        for admission in admits.iter().flatten() {
            let ways = Vec::from_iter(admission.any_of.iter().map(|it| self.all(it, "any member")));
            let whom = if ways.is_empty() { "nobody".to_owned() } else { ways.join("; or ") };
            lines.push(format!("Admits to {}.{} {whom}", admission.service, admission.action));
        }
        lines.extend(agreements.iter().map(|partner| format!("Has an agreement with {partner}")));
        lines
    }

    pub fn row(&self, RelayRow { when, grant, value }: &RelayRow) -> String {
        let value = value.as_ref().map(|value| format!("={}", visible(value))).unwrap_or_default();
        format!("{} → {}{value}", self.all(when, "any token"), self.name(grant))
    }

    pub fn all(&self, all: &[FederatedValues], none: &str) -> String {
        let each = Vec::from_iter(all.iter().map(|values| self.values(values)));
        if each.is_empty() { none.to_owned() } else { each.join(" and ") }
    }

    pub fn values(&self, FederatedValues { attribute, values }: &FederatedValues) -> String {
        let name = self.name(attribute);
        match values {
            ValueSet::AllBut(none) if none.is_empty() => name.to_owned(),
            ValueSet::AllBut(some) => format!("{name} (any but {})", visible_join(some, ", ")),
            ValueSet::OneOf(only) if only.len() == 1 => format!("{name}={}", visible(&only[0])),
            ValueSet::OneOf(several) => format!("{name} ({})", visible_join(several, ", ")),
            ValueSet::Range(low, high) => range(name, *low, *high),
        }
    }

    fn option(&self, SentOption { claims, numbers }: &SentOption) -> String {
        let numbers = numbers.iter().map(|number| {
            let names = Vec::from_iter(number.attributes.iter().map(|uri| self.name(uri)));
            format!("one {}", range(&names.join(" = "), number.low, number.high))
        });
        Vec::from_iter(claims.iter().map(|it| self.values(it)).chain(numbers)).join(" and ")
    }

    fn name<'b>(&'b self, uri: &'b str) -> &'b str {
        self.0.get(uri).copied().unwrap_or(uri)
    }
}

fn range(name: &str, Bound(low): Bound, Bound(high): Bound) -> String {
    match (low, high) {
        (i64::MIN, i64::MAX) => name.to_owned(),
        (i64::MIN, _) => format!("{name}<={high}"),
        (_, i64::MAX) => format!("{name}>={low}"),
        _ if low == high => format!("{name}={low}"),
        _ => format!("{name} from {low} to {high}"),
    }
}

impl BorderSummary {
    /// All that it says, a statement to a line, with `fed`'s names for the federated attributes.
    pub fn lines(&self, fed: &Federation) -> Vec<String> {
        SummaryWords::of(fed).lines(self)
    }
}
