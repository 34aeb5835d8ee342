//! A record's fields in the user's words, to show how it changed.
//!
//! Records are taken apart whole here, so that history cannot leave a new field out.

use super::border::Border;
use super::certificate::Certificate;
use super::claim::Claim;
use super::federation::Federation;
use super::proposal::Proposal;
use super::record::Record;
use super::records::{
    Agreement, Attribute, Authorization, Departure, Domain, Expectation, Loan, Settings, User,
};
use super::service::{Call, CallAs, Imported, Permit, Service, Upstream};
use crate::base::{Id, Keyword, visible};

/// One field of a record. A list's items are kept apart, since an item may itself hold a comma.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Field {
    pub name: &'static str,
    pub items: Vec<String>,
}

fn list(name: &'static str, items: impl IntoIterator<Item = impl ToString>) -> Field {
    Field { name, items: items.into_iter().map(|item| item.to_string()).collect() }
}

fn one(name: &'static str, value: impl ToString) -> Field {
    list(name, [value])
}

fn flag(name: &'static str, value: bool) -> Field {
    one(name, if value { "yes" } else { "no" })
}

impl Federation {
    /// The same fields, in the same order, for every record of a kind.
    pub(crate) fn fields_of(&self, id: Id) -> Vec<Field> {
        let Some(record) = self.record(id) else { return Vec::new() };
        let owner = |owner: &Option<Id>| self.names("owner", owner.as_slice());
        match record {
            Record::Settings(Settings { name, token_service, metadata, dialect, bundle_date }) => {
                vec![
                    one("name", name),
                    one("token service", token_service),
                    list("metadata", metadata),
                    one("dialect", dialect),
                    list("last bundle", bundle_date),
                ]
            }
            Record::Domain(Domain { name, token_services, kept_here, scopes }) => vec![
                one("name", name),
                list("token services", token_services),
                flag("kept here", *kept_here),
                list("scopes", scopes),
            ],
            Record::Attribute(Attribute {
                owner: own,
                name,
                uri,
                value_type,
                source,
                values,
                label,
                description,
                deprecated,
                scoped,
                purpose,
            }) => vec![
                owner(own),
                one("name", name),
                one("URI", uri),
                one("type", value_type.word()),
                one("source", source.word()),
                flag("takes any value", values.is_none()),
                list("values", values.iter().flatten().map(|value| visible(value))),
                list("label", label),
                list("description", description),
                flag("scoped", *scoped),
                list("purpose", purpose.map(Keyword::word)),
                list("deprecated", deprecated.iter().map(|it| self.deprecation_text(name, it))),
            ],
            Record::User(User { domain, name, holds }) => {
                vec![
                    self.names("domain", &[*domain]),
                    one("name", name),
                    self.claims("holds", holds),
                ]
            }
            Record::Agreement(Agreement { domain, from, entrusts, terms }) => vec![
                self.names("domain", &[*domain]),
                self.names("partner", &[*from]),
                self.names("entrusts", entrusts),
                one("terms", terms),
            ],
            Record::Service(own) => self.service_fields(own),
            Record::Authorization(Authorization { domain, service, action, when }) => vec![
                self.names("domain", &[*domain]),
                self.names("service", &[*service]),
                list("action", action),
                one("when", self.conditions_text(when)),
            ],
            Record::Loan(Loan { from: _, to: _, service: _, action, until }) => {
                vec![one("loan", self.describe(id)), list("action", action), one("until", until)]
            }
            Record::Expectation(Expectation {
                caller: _,
                service: _,
                action,
                at,
                with,
                decision,
            }) => vec![
                one("test", self.describe(id)),
                list("action", action),
                list("at", at),
                self.claims("with", with),
                one("decision", decision.word()),
            ],
            Record::Acceptance(own) => {
                let covers = own.covers.as_ref().map(|scope| self.scope_texts(scope));
                vec![
                    one("finding", self.describe(id)),
                    one("reason", &own.reason),
                    list("covers", covers.unwrap_or_else(|| vec!["whatever it is".to_owned()])),
                ]
            }
            Record::Certificate(own @ Certificate { owner: domain, purpose, base64: _, until }) => {
                vec![
                    list("counts until", until),
                    owner(domain),
                    one("trusted for", purpose.word()),
                    list("fingerprint", own.facts().ok().map(|facts| facts.fingerprint)),
                ]
            }
            Record::Proposal(own) => proposal_fields(own),
            Record::Border(Border { domain, is_own, summary }) => vec![
                self.names("domain", &[*domain]),
                flag("made here", *is_own),
                list("summary", summary.lines(self)),
                one("digest of the federated attributes", &summary.vocabulary),
            ],
            Record::Departure(Departure { name, proposals }) => {
                vec![one("former member", name), list("proposals", proposals)]
            }
            Record::Row(_) | Record::Conflict(_) | Record::Offer(_) | Record::Comment(_) => {
                vec![one(record.noun(), self.describe(id))]
            }
        }
    }

    fn service_fields(&self, own: &Service) -> Vec<Field> {
        let Service {
            domain,
            name,
            contract: _,
            promoted,
            keep_issuers,
            also_request,
            actions,
            holds,
            permit,
            calls,
            imported,
            upstreams,
            partners_have: _,
            state_rules,
            public_addresses: _,
            source,
        } = own;
        let said = |name, text: String| list(name, Some(text).filter(|text| !text.is_empty()));
        vec![
            self.names("domain", &[*domain]),
            one("name", name),
            list("contract", self.contract_of(own).map(|contract| contract.root())),
            list("source", source),
            flag("promoted", *promoted),
            list("imported", imported),
            list("upstreams", upstreams),
            list("kept issuers", keep_issuers),
            self.names("also requested", also_request),
            said("partners have", own.partners_have_text()),
            flag("states its rules", *state_rules),
            said("public addresses", own.public_addresses_text()),
            list("actions", actions.iter().flatten()),
            self.claims("holds", holds),
            list("permit rules", permit.iter().map(|rule| self.permit_text(rule))),
            list("calls", calls.iter().map(|call| self.call_text(call))),
        ]
    }

    fn names(&self, field: &'static str, ids: &[Id]) -> Field {
        list(field, ids.iter().map(|&id| self.name_of(id)))
    }

    fn claims(&self, field: &'static str, claims: &[Claim]) -> Field {
        list(field, claims.iter().map(|claim| visible(&self.claim_text(claim)).into_owned()))
    }

    fn permit_text(&self, Permit { action, when }: &Permit) -> String {
        format!("{}: {}", action.as_deref().unwrap_or("every action"), self.conditions_text(when))
    }

    fn call_text(&self, Call { on, service, action, made_as }: &Call) -> String {
        let on = on.as_ref().map(|on| format!("on {on}, ")).unwrap_or_default();
        let action = action.as_ref().map(|action| format!("{action} of ")).unwrap_or_default();
        let as_itself = if *made_as == CallAs::Itself { " as itself" } else { "" };
        format!("{on}{action}{}{as_itself}", self.name_of(*service))
    }
}

fn proposal_fields(own: &Proposal) -> Vec<Field> {
    let live = own.items.iter().filter(|item| item.is_live());
    let accepted = live.clone().filter(|item| item.answer.is_some());
    let comments = own.thread.iter().chain(own.items.iter().flat_map(|item| &item.thread));
    vec![
        one("title", &own.title),
        one("state", own.state.word()),
        one("files exchanged", own.round),
        list("changes", live.map(|item| &item.change)),
        one("changes accepted here", accepted.count()),
        list("comments", comments.map(|comment| &comment.text)),
    ]
}

impl std::fmt::Display for Imported {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { from, version } = self;
        let version = version.map(|number| format!(", version {number}")).unwrap_or_default();
        write!(f, "from a {}{version}", from.word())
    }
}

impl std::fmt::Display for Upstream {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self { port: Some(port), address } => write!(f, "{address} for {port}"),
            Self { port: None, address } => f.write_str(address),
        }
    }
}
