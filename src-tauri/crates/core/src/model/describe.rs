//! Records in the user's words.

use super::claim::{Claim, Condition, Term};
use super::federation::Federation;
use super::proposal::{Side, Subject};
use super::record::Record;
use super::records::{Attribute, Caller, Conflict, Expectation, Loan, Row, Source, Table};
use crate::base::text::visible_join;
use crate::base::{Id, Keyword, visible};

impl Federation {
    /// A record's name; `DOMAIN/NAME` for users and services.
    pub fn name_of(&self, id: Id) -> String {
        match self.record(id) {
            Some(Record::Settings(settings)) => settings.name.clone(),
            Some(Record::Domain(domain)) => domain.name.clone(),
            Some(Record::Attribute(attribute)) => attribute.name.clone(),
            Some(Record::User(user)) => format!("{}/{}", self.name_of(user.domain), user.name),
            Some(Record::Service(service)) => {
                format!("{}/{}", self.name_of(service.domain), service.name)
            }
            _ => "?".to_owned(),
        }
    }

    pub(crate) fn claim_text(&self, claim: &Claim) -> String {
        format!("{}={}", self.name_of(claim.attribute), claim.value)
    }

    /// `role` or `role=chief`.
    pub fn term_text(&self, term: &Term) -> String {
        self.condition_text(&term.clone().into())
    }

    /// A term for a person to read, where [`term_text`](Self::term_text) is for parsing again.
    pub(crate) fn term_words(&self, term: &Term) -> String {
        visible(&self.term_text(term)).into_owned()
    }

    /// `role`, `role=chief` or `years>=5`.
    pub fn condition_text(&self, condition: &Condition) -> String {
        format!("{}{}", self.name_of(condition.attribute), condition.test)
    }

    /// `role=officer and years>=5`, or `always`.
    pub fn conditions_text(&self, conditions: &[Condition]) -> String {
        if conditions.is_empty() {
            return "always".to_owned();
        }
        visible_join(conditions.iter().map(|c| self.condition_text(c)), " and ")
    }

    /// `role=chief and years=7`; empty for none.
    pub fn claims_text(&self, claims: &[Claim]) -> String {
        visible_join(claims.iter().map(|claim| self.claim_text(claim)), " and ")
    }

    /// Request claims as [`parse_request`](Self::parse_request) reads them: with their domain
    /// only where another domain has a `request` attribute of the same name.
    pub(crate) fn request_texts(&self, claims: &[Claim]) -> Vec<String> {
        let text = |claim: &Claim| {
            let name = self.name_of(claim.attribute);
            let namesakes = self
                .all::<Attribute>()
                .filter(|(_, other)| other.source == Source::Request && other.name == name);
            match self.domain_of(claim.attribute).filter(|_| namesakes.count() > 1) {
                Some(domain) => format!("{}/{}", self.name_of(domain), self.claim_text(claim)),
                None => self.claim_text(claim),
            }
        };
        claims.iter().map(text).collect()
    }

    /// `role=officer → function=director`, without its table.
    pub fn row_text(&self, row: &Row) -> String {
        format!("{} → {}", self.conditions_text(&row.when), self.grant_words(row))
    }

    /// `function=director`, `mail`, or `mail as {}@north.example`.
    pub(crate) fn grant_words(&self, row: &Row) -> String {
        let value = row.value.as_ref().map(|value| format!(" as {value}")).unwrap_or_default();
        visible(&(self.term_text(&row.grant) + &value)).into_owned()
    }

    /// A row with its table, such as `inbound row a → b of IUG`.
    pub(crate) fn table_row_text(&self, row: &Row) -> String {
        let (text, holder) = (self.row_text(row), row.table.holder());
        match row.table {
            Table::Derive(_) => format!("derive row {text} of {}", self.name_of(holder)),
            Table::Outbound(_) => format!("outbound row {text} of {}", self.name_of(holder)),
            Table::Inbound(_) => format!("inbound row {text} of {}", self.name_of(holder)),
            Table::Agreement(_) => format!("row {text} in the {}", self.describe(holder)),
        }
    }

    /// A phrase that tells a record from all others, such as `inbound row a → b of IUG`.
    pub fn describe(&self, id: Id) -> String {
        let Some(record) = self.record(id) else { return "a removed record".to_owned() };
        let name = |id| self.name_of(id);
        match record {
            Record::Attribute(attribute) => match attribute.owner {
                Some(owner) => format!("attribute {} of {}", attribute.name, name(owner)),
                None => format!("federated attribute {}", attribute.name),
            },
            Record::Row(row) => self.table_row_text(row),
            Record::Conflict(Conflict { domain, claims }) => {
                format!("conflict {} of {}", self.claims_text(claims), name(*domain))
            }
            Record::Agreement(agreement) => {
                format!("agreement of {} from {}", name(agreement.domain), name(agreement.from))
            }
            Record::Authorization(rule) => {
                format!("authorize rule of {} for {}", name(rule.domain), name(rule.service))
            }
            Record::Loan(Loan { service, from, to, .. }) => {
                format!("loan of {} from {} to {}", name(*service), name(*from), name(*to))
            }
            Record::Expectation(Expectation { caller, service, .. }) => {
                format!("saved test of {} at {}", self.caller_text(caller), name(*service))
            }
            Record::Acceptance(own) => {
                format!("accepted {} finding for {}", own.code.word(), own.keys_text(&name))
            }
            Record::Certificate(own) => {
                let owner = name(own.owner.unwrap_or(Id::SETTINGS));
                format!("certificate of {owner} for {}", own.purpose.word())
            }
            Record::Proposal(proposal) => format!("proposal “{}”", proposal.title),
            Record::Offer(offer) => match self.publication(offer.publication) {
                Some(publication) => format!("published {publication}"),
                None => format!("publication of {}", name(offer.service)),
            },
            Record::Border(border) => format!("border summary of {}", name(border.domain)),
            Record::Departure(own) => format!("departure of {}", own.name),
            Record::Comment(_) => "comment".to_owned(),
            _ => format!("{} {}", record.noun(), name(id)),
        }
    }

    pub(crate) fn caller_text(&self, caller: &Caller) -> String {
        match caller {
            Caller::User { user } => self.name_of(*user),
            Caller::Holder { domain, holds } if holds.is_empty() => {
                format!("anyone in {}", self.name_of(*domain))
            }
            Caller::Holder { domain, holds } => {
                format!("someone in {} with {}", self.name_of(*domain), self.claims_text(holds))
            }
            Caller::Federated { holds } if holds.is_empty() => "anyone of any member".to_owned(),
            Caller::Federated { holds } => {
                format!("someone of any member with {}", self.claims_text(holds))
            }
        }
    }
}

/// The name of a side: a domain's, or the federation's.
pub(crate) fn party_name(fed: &Federation, subject: Subject, side: Side) -> String {
    fed.name_of(subject.party(side).unwrap_or(Id::SETTINGS))
}
