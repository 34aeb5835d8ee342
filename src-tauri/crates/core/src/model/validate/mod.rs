//! Every rule of the model, checked in one place for files, forms and scripts alike.

mod checker;
mod departures;
mod deprecations;
mod loans;
mod proposal;
mod service;
mod spelling;
mod vocabulary;

use self::checker::{Checker, field, refuse};
use self::spelling::{check_name, check_uri};
use self::vocabulary::Vocabulary;
use super::claim::Claim;
use super::federation::Federation;
use super::finding::{Acceptance, FindingCode, Scope};
use super::record::Record;
use super::records::{
    Agreement, Attribute, Caller, Conflict, Domain, Expectation, Loan, Row, Settings, Source, User,
    ValueType,
};
use super::service::Service;
use crate::base::text::quoted_list;
use crate::base::{Error, ErrorCode, Id, Keyword, Result};

/// The first record that breaks a rule, and how.
pub(crate) fn validate(federation: &Federation) -> Result<(), (Id, Error)> {
    let mut checker = Checker::new(federation, Vocabulary::of(federation));
    // Attributes first, so that a bad one is blamed rather than the rows that use it.
    let is_attribute = |record: &Record| matches!(record, Record::Attribute(_));
    for attributes in [true, false] {
        for (&id, record) in &federation.records {
            if is_attribute(record) == attributes {
                checker.record(id, record).map_err(|error| (id, error))?;
            }
        }
    }
    departures::check(federation)
}

impl Federation {
    /// Whether a caller and the claims of their request fit this federation.
    pub(crate) fn check_call(&self, caller: &Caller, with: &[Claim]) -> Result<()> {
        let vocabulary = Vocabulary::unindexed(self);
        vocabulary.caller(caller)?;
        vocabulary.request(with)
    }

    /// Whether one person of the domain could have these claims, conflicts aside.
    pub(crate) fn check_holder(&self, domain: Id, holds: &[Claim]) -> Result<()> {
        Vocabulary::unindexed(self).holder(domain, holds)
    }
}

impl<'a> Checker<'a> {
    fn new(fed: &'a Federation, vocabulary: Vocabulary<'a>) -> Self {
        let (names, uris, partners, rows) = Default::default();
        Self { fed, vocabulary, names, uris, partners, rows }
    }

    fn record(&mut self, id: Id, record: &'a Record) -> Result<()> {
        if let Some((owner, name)) = record.scoped_name() {
            field("name", self.name(record, owner, name))?;
        }
        match record {
            Record::Settings(settings) => settings_of(id, settings),
            Record::Domain(Domain { token_services, scopes, .. }) => {
                field("scopes", scopes.iter().try_for_each(|scope| spelling::check_scope(scope)))?;
                field(
                    "token_services",
                    token_services.iter().try_for_each(|uri| check_uri("token service", uri)),
                )
            }
            Record::Attribute(attribute) => self.attribute(attribute),
            Record::Row(row) => self.row(row),
            Record::Conflict(conflict) => self.conflict(conflict),
            Record::User(user) => field("holds", self.vocabulary.holder(user.domain, &user.holds)),
            Record::Agreement(agreement) => self.agreement(agreement),
            Record::Service(service) => self.service(id, service),
            Record::Authorization(rule) => {
                self.partners_action(rule.domain, rule.service, rule.action.as_deref())?;
                field("when", self.vocabulary.conditions(Some(rule.domain), &rule.when))
            }
            Record::Loan(loan) => self.loan(loan),
            Record::Expectation(test) => self.expectation(test),
            Record::Acceptance(accepted) => self.acceptance(accepted),
            Record::Certificate(certificate) => {
                certificate.owner.map(|domain| self.fed.require::<Domain>(domain)).transpose()?;
                certificate.until.map_or(Ok(()), |day| spelling::check_year("until", day))?;
                field("base64", certificate.facts()).map(drop)
            }
            Record::Proposal(own) => proposal::check(self.fed, own),
            Record::Offer(offer) => {
                self.fed.require::<Service>(offer.service)?;
                match self.fed.publication(offer.publication) {
                    Some(publication) if publication.service == offer.service => Ok(()),
                    _ => Err(Error::invalid("the service has no such published version")),
                }
            }
            Record::Border(border) => self.fed.require::<Domain>(border.domain).map(drop),
            Record::Departure(own) => field("name", check_name("domain", &own.name, "/")),
            Record::Comment(comment) => {
                let one_line = !comment.text.contains(|c: char| c.is_control() && c != '\t');
                if one_line && self.fed.record(comment.about).is_some() {
                    return Ok(());
                }
                refuse("text", "a comment is one line about a record", "Remove the line breaks.")
            }
        }
    }

    fn name(&mut self, record: &Record, owner: Option<Id>, name: &'a str) -> Result<()> {
        let forbidden = if matches!(record, Record::Attribute(_)) { "=<>/" } else { "/" };
        check_name(record.noun(), name, forbidden)?;
        owner.map(|domain| self.fed.require::<Domain>(domain)).transpose()?;
        if self.names.insert((record.noun(), owner, name)) {
            return Ok(());
        }
        let scope = self.fed.name_of(owner.unwrap_or(Id::SETTINGS));
        let message = format!("the {} `{name}` exists already in {scope}", record.noun());
        Err(Error::new(ErrorCode::AlreadyExists, message).hint("Choose another name."))
    }

    fn attribute(&mut self, attribute: &'a Attribute) -> Result<()> {
        field("uri", check_uri("URI", &attribute.uri))?;
        if attribute.owner.is_none() && attribute.source == Source::Request {
            let message = "a federated attribute cannot come with the request";
            let hint = "Declare it in the domain whose permit rules use it.";
            return refuse("source", message, hint);
        }
        if !self.uris.insert((attribute.owner, &attribute.uri)) {
            let message = format!("another attribute has the URI `{}`", attribute.uri);
            return refuse("uri", message, "Give each attribute its own URI.");
        }
        if attribute.scoped
            && (attribute.owner.is_some() || attribute.value_type != ValueType::Text)
        {
            let message = "only a federated text attribute can be scoped";
            return refuse("scoped", message, "Mark the federated attribute that it is sent as.");
        }
        deprecations::check(self.fed, attribute)?;
        field("values", attribute.values.iter().flatten().try_for_each(|v| attribute.check_form(v)))
    }

    fn row(&mut self, row: &Row) -> Result<()> {
        self.row_form(row)?;
        if !self.rows.insert(row.canonical()) {
            let message = format!("the row {} exists already", self.fed.row_text(row));
            return Err(Error::new(ErrorCode::AlreadyExists, message).hint("Keep one of the two."));
        }
        Ok(())
    }

    fn row_form(&self, row: &Row) -> Result<()> {
        let (from, to) = self.fed.vocabularies(row.table)?;
        field("when", self.vocabulary.conditions(from, &row.when))?;
        let granted = field("grant", self.vocabulary.term(to, &row.grant))?;
        if row.value.is_some()
            && (row.grant.value.is_some() || granted.value_type != ValueType::Text)
        {
            let hint = "Grant a text attribute with no `=`, or leave `value` out.";
            return refuse("value", "only a copy of text can change its values", hint);
        }
        if row.grant.value.is_none() {
            let name = &granted.name;
            let Some(first) = row.when.first().filter(|first| first.test.can_be_copied()) else {
                return refuse(
                    "grant",
                    format!("this row grants `{name}` with no value, and has no values to copy"),
                    format!(
                        "Grant `{name}=value`, or make the first condition a bare attribute or a pattern."
                    ),
                );
            };
            field(
                "value",
                row.value.as_ref().map(|it| it.rewrite(first.test.pattern())).transpose(),
            )?;
            let copied = self.fed.require::<Attribute>(first.attribute)?;
            if copied.value_type != granted.value_type {
                let (from, to) = (copied.value_type.word(), granted.value_type.word());
                let copied = &copied.name;
                let message =
                    format!("`{copied}` is {from} and cannot be copied to `{name}`, which is {to}");
                return refuse(
                    "grant",
                    message,
                    "Give both the same type, or map them value by value.",
                );
            }
        }
        Ok(())
    }

    fn conflict(&self, conflict: &Conflict) -> Result<()> {
        self.fed.require::<Domain>(conflict.domain)?;
        if conflict.claims.len() < 2 {
            let hint = "List, in one list, the claims that nobody may hold together.";
            return refuse("claims", "a conflict needs at least two claims", hint);
        }
        field("claims", self.vocabulary.claims(conflict.domain, &conflict.claims))
    }

    fn agreement(&mut self, agreement: &Agreement) -> Result<()> {
        let provider = &self.fed.require::<Domain>(agreement.domain)?.name;
        let partner = &field("from", self.fed.require::<Domain>(agreement.from))?.name;
        if agreement.from == agreement.domain {
            let message = format!("{provider} cannot have an agreement with itself");
            return refuse("from", message, "Use `derive` rows inside one domain.");
        }
        if !self.partners.insert((agreement.domain, agreement.from)) {
            let message = format!("{provider} has an agreement from {partner} already");
            return refuse("from", message, "Put all its rows and terms in that one.");
        }
        for &service in &agreement.entrusts {
            if field("entrusts", self.fed.require::<Service>(service))?.domain != agreement.domain {
                let message =
                    format!("{} is not {provider}'s to entrust", self.fed.name_of(service));
                return refuse("entrusts", message, "A domain entrusts only its own services.");
            }
        }
        field("zone", agreement.terms.time_zone())?;
        field("hours", agreement.terms.minutes())?;
        if agreement.terms.days.as_ref().is_some_and(Vec::is_empty) {
            return refuse("days", "no day is listed", "List at least one, or leave `days` out.");
        }
        agreement.terms.until.map_or(Ok(()), |day| spelling::check_year("until", day))
    }

    fn partners_action(&self, domain: Id, service: Id, action: Option<&str>) -> Result<()> {
        let name = &self.fed.require::<Domain>(domain)?.name;
        if field("service", self.fed.require::<Service>(service))?.domain == domain {
            return refuse(
                "service",
                format!("{} is {name}'s own service", self.fed.name_of(service)),
                "Authorize rules and loans are for services that a partner entrusts. Use a permit rule.",
            );
        }
        field("action", self.fed.action_of(service, action)).map(drop)
    }

    fn loan(&self, loan: &Loan) -> Result<()> {
        let lender = field("from", self.fed.require::<User>(loan.from))?;
        let borrower = field("to", self.fed.require::<User>(loan.to))?;
        if loan.from == loan.to || lender.domain != borrower.domain {
            let message = "a loan goes from one user to another of the same domain";
            return refuse("to", message, "Choose another borrower.");
        }
        spelling::check_year("until", loan.until)?;
        self.partners_action(lender.domain, loan.service, loan.action.as_deref())
    }

    fn expectation(&self, test: &Expectation) -> Result<()> {
        self.vocabulary.caller(&test.caller)?;
        if matches!(test.caller, Caller::Federated { .. }) && self.fed.find_domain("*").is_ok() {
            let message = "a saved test's `*` is any member, so no domain can have that name";
            return refuse("name", message, "Rename the domain.");
        }
        field("action", self.fed.action_of(test.service, test.action.as_deref()))?;
        if let Some(at) = test.at {
            spelling::check_year("at", jiff::tz::TimeZone::UTC.to_datetime(at).date())?;
        }
        field("with", self.vocabulary.request(&test.with))
    }

    fn acceptance(&self, accepted: &Acceptance) -> Result<()> {
        let code = accepted.code.word();
        let needed: &[&str] = match accepted.code {
            FindingCode::Incomplete => {
                let hint = "Simplify what the finding names, so that the check can finish.";
                return refuse("code", "an incomplete check cannot be accepted", hint);
            }
            FindingCode::Escalation => &["domain", "claim"],
            FindingCode::DutyConflict => &["domain", "origin"],
            FindingCode::Unmapped => &["service", "claim"],
            FindingCode::IndirectDenial => &["origin", "service"],
            FindingCode::Expectation
            | FindingCode::Unreachable
            | FindingCode::CallCycle
            | FindingCode::Blocked
            | FindingCode::Closed
            | FindingCode::Open
            | FindingCode::Withdrawn
            | FindingCode::Undecided => &["service"],
            FindingCode::DelegationCycle | FindingCode::DeadRow | FindingCode::ForeignScope => {
                &["domain"]
            }
            FindingCode::Ended | FindingCode::Ending | FindingCode::PointlessCondition => {
                &["domain"]
            }
            FindingCode::NotAgreed | FindingCode::StaleSummary => &["domain"],
            FindingCode::CertificateEnding | FindingCode::CertificateEnded => &[],
            FindingCode::NearMiss | FindingCode::Unseen | FindingCode::Deprecated => &[],
        };
        let given = |key: &&str| match *key {
            "domain" => accepted.domain.is_some(),
            "origin" => accepted.origin.is_some(),
            "service" => accepted.service.is_some(),
            _ => accepted.claim.is_some() || accepted.claim_uri.is_some(),
        };
        if !needed.iter().all(given) {
            let message = format!("this does not say which {code} finding is accepted");
            return refuse("code", message, format!("Give {}.", quoted_list(needed)));
        }
        if accepted.claim_uri.is_some() && (accepted.claim.is_some() || code != "unmapped") {
            let message = "only an unmapped finding names its claim by URI";
            return refuse("claim", message, "Name the claim by its attribute.");
        }
        for &domain in accepted.domain.iter().chain(&accepted.origin) {
            self.fed.require::<Domain>(domain)?;
        }
        accepted.user.map(|user| self.fed.require::<User>(user)).transpose()?;
        let service = accepted.service.map(|id| self.fed.require::<Service>(id)).transpose()?;
        if let (Some(service), Some(action)) = (accepted.service, &accepted.action) {
            field("action", self.fed.action_of(service, Some(action)))?;
        }
        let owner = accepted.domain.or(service.map(|service| service.domain));
        if let Some(claim) = &accepted.claim {
            field("claim", self.vocabulary.term(owner, claim))?;
        }
        field("covers", accepted.covers.iter().try_for_each(|it| self.scope(accepted.home(), it)))?;
        field("conflict", self.vocabulary.claims(owner.unwrap_or(Id::SETTINGS), &accepted.conflict))
    }

    fn scope(&self, home: Option<Id>, scope: &Scope) -> Result<()> {
        scope.holders.iter().try_for_each(|all| self.vocabulary.conditions(home, all))?;
        scope.rows.iter().try_for_each(|row| self.row_form(row))?;
        scope.members.iter().try_for_each(|&id| match self.fed.record(id) {
            Some(Record::Domain(_) | Record::Service(_)) => Ok(()),
            _ => self.fed.require::<User>(id).map(drop),
        })
    }
}

fn settings_of(id: Id, settings: &Settings) -> Result<()> {
    if id != Id::SETTINGS {
        return refuse("name", "a workspace holds one federation", "Change its settings instead.");
    }
    field("name", check_name("federation", &settings.name, ""))?;
    field("token_service", check_uri("token service", &settings.token_service))?;
    if let Some(uri) = &settings.metadata {
        field("metadata", check_uri("metadata address", uri))?;
    }
    field("dialect", check_uri("dialect", &settings.dialect))?;
    if crate::base::address::is_reserved_namespace(&settings.dialect) {
        let message = "XML keeps this namespace for itself";
        return refuse("dialect", message, "Choose a URI of the federation's own.");
    }
    Ok(())
}

impl Row {
    /// The same row with its conditions in a fixed order, so that repeats compare equal.
    pub(crate) fn canonical(&self) -> Self {
        let mut row = self.clone();
        let copied = usize::from(row.grant.value.is_none()).min(row.when.len());
        row.when[copied..].sort();
        row
    }
}

impl Federation {
    /// A federation with no domains yet. Fails if the settings break a rule.
    pub fn new(settings: Settings) -> Result<Self> {
        let mut federation = Self::unchecked(settings.clone());
        federation.put(Id::SETTINGS, federation.normalized(settings.into()));
        validate(&federation).map_err(|(_, error)| error)?;
        Ok(federation)
    }
}
