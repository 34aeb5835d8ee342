//! All that one version says, as phrases to compare with the other's.
//!
//! Records are taken apart whole here, so that no new field compiles until it is stated or, with
//! `_`, called harmless. `docs/comparing.md` lists the harmless ones, and a test edits every field.

use std::collections::{BTreeMap, BTreeSet};

use super::contracts;
use super::pairing::{Matching, Pairing};
use super::verdict::OtherKind;
use crate::base::Keyword;
use crate::model::*;

/// For each subject, what the version says of it.
pub(super) type Statements = BTreeMap<(OtherKind, String), BTreeSet<String>>;

impl Pairing<'_> {
    /// In the newer names. What is plainly the same on both sides may be left out on both.
    pub(super) fn statements(&self, side: usize) -> Statements {
        let version = Version { pairing: self, side, fed: &self.sides[side].fed };
        let mut said = Said::default();
        for (&id, record) in &version.fed.records {
            version.record(&mut said, id, record);
        }
        for row in self.rows_only_in(side) {
            let subject = format!("The {}", version.table(row.table));
            said.add(OtherKind::Row, subject, [version.row(row)]);
        }
        version.acceptances(&mut said);
        said.0
    }
}

#[derive(Default)]
struct Said(Statements);

impl Said {
    fn add(&mut self, kind: OtherKind, subject: String, texts: impl IntoIterator<Item: ToString>) {
        let texts = texts.into_iter().map(|text| text.to_string());
        self.0.entry((kind, subject)).or_default().extend(texts);
    }
}

#[derive(Clone, Copy)]
struct Version<'a> {
    pairing: &'a Pairing<'a>,
    side: usize,
    fed: &'a Federation,
}

impl<'a> Version<'a> {
    fn record(self, said: &mut Said, id: Id, record: &Record) {
        match record {
            Record::Settings(own) => settings(said, own),
            Record::Domain(Domain { name: _, token_services, kept_here, scopes }) => {
                said.add(OtherKind::Domain, format!("The domain {}", self.name(id)), ["a member"]);
                let subject = format!("The token services of {}", self.name(id));
                said.add(OtherKind::Domain, subject, token_services);
                said.add(OtherKind::Domain, format!("The scopes of {}", self.name(id)), scopes);
                let subject = format!("The tables of {}", self.name(id));
                said.add(OtherKind::Domain, subject, kept_here.then_some("kept here"));
            }
            Record::Attribute(own) => self.attribute(said, id, own),
            Record::Conflict(Conflict { domain, claims }) => {
                let subject = format!("The conflicts of {}", self.name(*domain));
                let claims = Vec::from_iter(claims.iter().map(Condition::from));
                said.add(OtherKind::Conflict, subject, [format!("[{}]", self.all(&claims))]);
            }
            Record::User(_) if self.pairing.is_unchanged(id) => {}
            Record::User(User { domain: _, name: _, holds }) => {
                let texts = self.claims(holds).chain(["listed".to_owned()]);
                said.add(OtherKind::User, format!("The user {}", self.name(id)), texts);
            }
            Record::Agreement(own) => self.agreement(said, own),
            Record::Service(own) => self.service(said, id, own),
            Record::Authorization(Authorization { domain, service, action, when }) => {
                let subject = format!("The authorize rules of {}", self.name(*domain));
                let text = format!("{} when {}", self.action(*service, action), self.all(when));
                said.add(OtherKind::Rule, subject, [text]);
            }
            Record::Loan(Loan { from, to, service, action, until }) => {
                let subject = format!("The loans from {} to {}", self.name(*from), self.name(*to));
                let text = format!("{} until {until}", self.action(*service, action));
                said.add(OtherKind::Loan, subject, [text]);
            }
            Record::Certificate(own @ Certificate { owner, purpose, base64, until }) => {
                let (owner, purpose) = (self.owner(*owner), purpose.word());
                let subject = format!("The certificates of {owner} that are trusted for {purpose}");
                let facts = own.facts().map(|it| format!("{} ({})", it.subject, it.fingerprint));
                let until = until.map(|day| format!(" until {day}")).unwrap_or_default();
                let text = format!("{}{until}", facts.as_ref().unwrap_or(base64));
                said.add(OtherKind::Certificate, subject, [text]);
            }
            Record::Border(Border { domain, is_own: _, summary }) => {
                // A description has no summaries, and that is no withdrawal.
                if self.pairing.matching == Matching::ById
                    || self
                        .pairing
                        .sides
                        .iter()
                        .all(|side| side.fed.all::<Border>().next().is_some())
                {
                    let subject = format!("The border summary of {}", self.name(*domain));
                    said.add(OtherKind::Publication, subject, summary.lines(self.fed));
                }
            }
            Record::Offer(Offer { service, publication }) => {
                // A description has no publications, and that is no withdrawal.
                let both_publish = self.pairing.matching == Matching::ById
                    || self.pairing.sides.iter().all(|side| !side.fed.publications.is_empty());
                let offered = self.fed.publication(*publication).filter(|_| both_publish);
                let text = offered.map(|it| format!("version {} ({:.12})", it.version, it.digest));
                let subject = format!("On offer of {}", self.name(*service));
                said.add(OtherKind::Publication, subject, text);
            }
            // These are stated together, with the other side's in view.
            Record::Row(_) | Record::Acceptance(_) => {}
            // These put nothing in force.
            Record::Departure(_) => {}
            Record::Expectation(_) | Record::Proposal(_) | Record::Comment(_) => {}
        }
    }

    /// One that only this side has matters through whatever mentions it.
    fn attribute(self, said: &mut Said, id: Id, own: &Attribute) {
        let Attribute {
            owner,
            name: _,
            uri,
            value_type,
            source,
            values,
            label: _,
            description: _,
            deprecated,
            scoped,
            purpose,
        } = own;
        if self.counterpart::<Attribute>(id).is_none_or(|other| other == own) {
            return;
        }
        let of = |what| format!("The {what} of {} in {}", self.name(id), self.owner(*owner));
        said.add(OtherKind::Uri, of("URI"), [uri]);
        said.add(OtherKind::Attribute, of("type"), [value_type.word()]);
        said.add(OtherKind::Attribute, of("source"), [source.word()]);
        said.add(OtherKind::Attribute, of("values"), scoped.then_some("scoped"));
        said.add(OtherKind::Attribute, of("purpose"), purpose.map(Keyword::word));
        let deprecated = deprecated.iter().map(|it| self.fed.deprecation_text(&self.name(id), it));
        said.add(OtherKind::Attribute, of("deprecations"), deprecated);
        said.add(OtherKind::Attribute, of("values"), values.is_none().then_some("any"));
        let listed = values.iter().flatten().map(|value| format!("`{value}`"));
        said.add(OtherKind::Attribute, of("values"), listed);
    }

    fn agreement(self, said: &mut Said, Agreement { domain, from, entrusts, terms }: &Agreement) {
        let agreement = format!("{}'s agreement from {}", self.name(*domain), self.name(*from));
        let entrusted = entrusts.iter().map(|&id| format!("entrusting {}", self.name(id)));
        said.add(OtherKind::Rule, agreement.clone(), entrusted.chain(["made".to_owned()]));
        let mut terms = terms.clone();
        terms.days.iter_mut().for_each(|days| days.sort_by_key(|&day| day as u8));
        let terms = Some(terms).filter(|terms| *terms != Terms::default());
        said.add(OtherKind::Terms, format!("The terms of {agreement}"), terms);
    }

    /// Its domain and name pair it, and its contract and actions are stated as they are in effect.
    fn service(self, said: &mut Said, id: Id, own: &Service) {
        let Service {
            domain: _,
            name: _,
            contract: _,
            promoted,
            keep_issuers,
            also_request,
            actions: _,
            holds,
            permit,
            calls,
            imported,
            upstreams,
            partners_have,
            state_rules,
            public_addresses,
            source: _,
        } = own;
        let (name, other) = (self.name(id), self.counterpart::<Service>(id));
        let of = |what| format!("The {what} of {name}");
        let theirs = other.and_then(|other| self.opposite().fed.contract_of(other));
        let contract = self.fed.contract_of(own);
        if contract != theirs {
            let texts = contract.into_iter().flat_map(|it| contracts::statements(own, it));
            said.add(OtherKind::Contract, of("contract"), texts);
        } else if other == Some(own) && self.pairing.keeps_its_ids {
            return;
        }
        let marks = [Some("listed"), promoted.then_some("promoted")];
        said.add(OtherKind::Rule, format!("The service {name}"), marks.into_iter().flatten());
        said.add(OtherKind::Rule, of("actions"), self.fed.actions_of(own).unwrap_or_default());
        said.add(OtherKind::Rule, of("own claims"), self.claims(holds));
        said.add(OtherKind::Rule, of("calls"), calls.iter().map(|call| self.call(call)));
        self.permit(said, id, permit);
        said.add(OtherKind::Service, of("third parties"), keep_issuers);
        let requested = also_request.iter().map(|&id| self.name(id));
        said.add(OtherKind::Service, of("optional claims"), requested);
        said.add(OtherKind::Service, of("origin"), imported.map(|it| format!("imported {it}")));
        said.add(OtherKind::Service, of("upstreams"), upstreams);
        let have = partners_have
            .iter()
            .map(|(kind, &has)| format!("{} {}", if has { "have" } else { "lack" }, kind.noun()));
        said.add(OtherKind::Service, format!("The partners of {name}"), have);
        said.add(OtherKind::Service, of("promotion"), state_rules.then_some("states its rules"));
        let shown =
            |PublicAddress { inner, public }: &PublicAddress| format!("{public} for {inner}");
        said.add(OtherKind::Service, of("public addresses"), public_addresses.iter().map(shown));
    }

    /// Leaves out a rule if the other side lets in as many to each of its actions.
    fn permit(self, said: &mut Said, id: Id, rules: &[Permit]) {
        let (name, opposite) = (self.name(id), self.opposite());
        let asks_request = |rule: &&Permit| {
            let program = &self.pairing.sides[self.side].program;
            rule.when.iter().any(|condition| program.is_request(condition.attribute))
        };
        let text = |Permit { action, when }: &Permit| {
            format!("{} when {}", action.as_deref().unwrap_or("every action"), self.all(when))
        };
        let theirs = self.counterpart::<Service>(id).into_iter().flat_map(|it| &it.permit);
        let theirs = Vec::from_iter(theirs.map(|rule| (&rule.action, opposite.each(&rule.when))));
        let actions = self.fed.get(id).and_then(|own| self.fed.actions_of(own)).unwrap_or_default();
        let is_news = |rule: &&Permit| {
            let is_for = |only: &Option<String>, action: &str| {
                only.as_deref().is_none_or(|it| self.fed.stands_for(id, it, action))
            };
            let own = self.each(&rule.when);
            actions.iter().filter(|action| is_for(&rule.action, action)).any(|action| {
                !theirs.iter().any(|(only, when)| is_for(only, action) && when.is_subset(&own))
            })
        };
        let (asking, plain): (Vec<_>, Vec<_>) = rules.iter().partition(asks_request);
        let subject = format!("The rules of {name} with request conditions");
        said.add(OtherKind::Request, subject, asking.into_iter().map(text));
        let news = plain.into_iter().filter(is_news).map(text);
        said.add(OtherKind::Rule, format!("The permit rules of {name}"), news);
    }

    /// How far a finding is accepted is said only if the other side accepts it too.
    fn acceptances(self, said: &mut Said) {
        let theirs = self.opposite().accepted().map(|(subject, _)| subject);
        let theirs = BTreeSet::from_iter(theirs);
        for (subject, own) in self.accepted() {
            let scope = own.covers.as_deref().map(|scope| self.scope(scope));
            let scope = scope.unwrap_or_else(|| vec!["whatever it grows into".to_owned()]);
            let scope = scope.into_iter().filter(|_| theirs.contains(&subject));
            let texts = scope.map(|part| format!("accepted for {part}"));
            said.add(OtherKind::Acceptance, subject.clone(), texts.chain(["accepted".to_owned()]));
        }
    }

    fn accepted(self) -> impl Iterator<Item = (String, &'a Acceptance)> {
        self.fed.all::<Acceptance>().map(move |(_, own)| {
            let keys = own.keys_text(&|id| self.name(id));
            (format!("The {} finding for {keys}", own.code.word()), own)
        })
    }

    fn scope(self, Scope { holders, rows, members, details }: &Scope) -> Vec<String> {
        let holders = holders.iter().map(|all| format!("holders of {}", self.all(all)));
        let rows = rows.iter().map(|row| format!("{} ({})", self.row(row), self.table(row.table)));
        let members = members.iter().map(|&id| self.name(id));
        holders.chain(rows).chain(members).chain(details.iter().cloned()).collect()
    }

    fn opposite(self) -> Self {
        let side = 1 - self.side;
        Self { side, fed: &self.pairing.sides[side].fed, ..self }
    }

    fn counterpart<K: RecordKind>(self, id: Id) -> Option<&'a K> {
        self.opposite().fed.get(self.pairing.counterpart(self.side, id)?)
    }

    fn name(self, id: Id) -> String {
        self.pairing.name_of(self.side, id)
    }

    fn owner(self, owner: Option<Id>) -> String {
        owner.map_or_else(|| "the federation".to_owned(), |id| self.name(id))
    }

    fn condition(self, Condition { attribute, test }: &Condition) -> String {
        format!("{}{test}", self.name(*attribute))
    }

    fn claims(self, claims: &[Claim]) -> impl Iterator<Item = String> {
        claims.iter().map(move |claim| self.condition(&claim.into()))
    }

    fn each(self, conditions: &[Condition]) -> BTreeSet<String> {
        conditions.iter().map(|condition| self.condition(condition)).collect()
    }

    fn all(self, conditions: &[Condition]) -> String {
        match conditions {
            [] => "always".to_owned(),
            _ => Vec::from_iter(self.each(conditions)).join(" and "),
        }
    }

    fn action(self, service: Id, action: &Option<String>) -> String {
        let action = self.fed.action_of(service, action.as_deref()).unwrap_or_default();
        format!("{action} of {}", self.name(service))
    }

    fn call(self, Call { on, service, action, made_as }: &Call) -> String {
        let on = on.as_deref().unwrap_or("every action");
        format!("{} as {} on {on}", self.action(*service, action), made_as.word())
    }

    /// The condition whose values it copies stays first.
    fn row(self, Row { table: _, when, grant, value }: &Row) -> String {
        let when = match when.as_slice() {
            [copied, rest @ ..] if grant.value.is_none() && !rest.is_empty() => {
                format!("{} and {}", self.condition(copied), self.all(rest))
            }
            all => self.all(all),
        };
        let value = value.as_ref().map(|value| format!(" as {value}")).unwrap_or_default();
        format!("[{when} → {}{value}]", self.condition(&grant.clone().into()))
    }

    fn table(self, table: Table) -> String {
        let (from, to) = self.fed.vocabularies(table).unwrap_or_default();
        match table {
            Table::Derive(_) => format!("derive rows of {}", self.owner(to)),
            Table::Outbound(_) => format!("outbound rows of {}", self.owner(from)),
            Table::Inbound(_) => format!("inbound rows of {}", self.owner(to)),
            Table::Agreement(_) => {
                format!("rows of {}'s agreement from {}", self.owner(to), self.owner(from))
            }
        }
    }
}

fn settings(said: &mut Said, own: &Settings) {
    let Settings { name, token_service, metadata, dialect, bundle_date } = own;
    let of = |what| format!("The federation's {what}");
    said.add(OtherKind::Settings, of("name"), [name]);
    said.add(OtherKind::Settings, of("token service"), [token_service]);
    said.add(OtherKind::Settings, of("metadata address"), metadata);
    said.add(OtherKind::Settings, of("dialect"), [dialect]);
    said.add(OtherKind::Settings, of("last bundle"), bundle_date);
}
