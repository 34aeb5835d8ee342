//! A record's fields in the user's words, to show how it changed.
//!
//! Records are taken apart whole here, so that history cannot leave a new field out.

use super::certificate::Certificate;
use super::federation::Federation;
use super::record::Record;
use super::records::{
    Agreement, Attribute, Authorization, Domain, Expectation, Loan, Settings, User,
};
use super::service::{Call, CallAs, Imported, Permit, Service, Upstream};
use crate::base::text::visible_join;
use crate::base::{Id, Keyword};

type Fields = Vec<(&'static str, String)>;

impl Federation {
    /// The same fields, in the same order, for every record of a kind.
    pub(crate) fn fields_of(&self, id: Id) -> Fields {
        let Some(record) = self.record(id) else { return Vec::new() };
        let owner = |owner: &Option<Id>| ("owner", optional(&owner.map(|id| self.name_of(id))));
        match record {
            Record::Settings(Settings { name, token_service, metadata, dialect, bundle_date }) => {
                vec![
                    ("name", name.clone()),
                    ("token service", token_service.clone()),
                    ("metadata", optional(metadata)),
                    ("dialect", dialect.clone()),
                    ("last bundle", optional(bundle_date)),
                ]
            }
            Record::Domain(Domain { name, token_services, kept_here }) => {
                vec![
                    ("name", name.clone()),
                    ("token services", token_services.join(", ")),
                    ("kept here", if *kept_here { "yes" } else { "no" }.to_owned()),
                ]
            }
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
            }) => vec![
                owner(own),
                ("name", name.clone()),
                ("URI", uri.clone()),
                ("type", value_type.word().to_owned()),
                ("source", source.word().to_owned()),
                (
                    "values",
                    values.as_ref().map_or_else(|| "any".to_owned(), |all| visible_join(all, ", ")),
                ),
                ("label", optional(label)),
                ("description", optional(description)),
                ("deprecated", joined(deprecated.iter().map(|it| self.deprecation_text(name, it)))),
            ],
            Record::User(User { domain, name, holds }) => vec![
                ("domain", self.name_of(*domain)),
                ("name", name.clone()),
                ("holds", self.claims_text(holds)),
            ],
            Record::Agreement(Agreement { domain, from, entrusts, terms }) => vec![
                ("domain", self.name_of(*domain)),
                ("partner", self.name_of(*from)),
                ("entrusts", self.names(entrusts)),
                ("terms", terms.to_string()),
            ],
            Record::Service(own) => self.service_fields(own),
            Record::Authorization(Authorization { domain, service, action, when }) => vec![
                ("domain", self.name_of(*domain)),
                ("service", self.name_of(*service)),
                ("action", optional(action)),
                ("when", self.conditions_text(when)),
            ],
            Record::Loan(Loan { from: _, to: _, service: _, action, until }) => vec![
                ("loan", self.describe(id)),
                ("action", optional(action)),
                ("until", until.to_string()),
            ],
            Record::Expectation(Expectation {
                caller: _,
                service: _,
                action,
                at,
                with,
                decision,
            }) => vec![
                ("test", self.describe(id)),
                ("action", optional(action)),
                ("at", optional(at)),
                ("with", self.claims_text(with)),
                ("decision", decision.word().to_owned()),
            ],
            Record::Acceptance(own) => {
                let covers = own.covers.as_ref().map(|scope| self.scope_texts(scope).join("; "));
                vec![
                    ("finding", self.describe(id)),
                    ("reason", own.reason.clone()),
                    ("covers", covers.unwrap_or_else(|| "whatever it is".to_owned())),
                ]
            }
            Record::Certificate(own @ Certificate { owner: domain, purpose, base64: _, until }) => {
                vec![
                    ("counts until", optional(until)),
                    owner(domain),
                    ("trusted for", purpose.word().to_owned()),
                    ("fingerprint", optional(&own.facts().ok().map(|facts| facts.fingerprint))),
                ]
            }
            Record::Proposal(own) => {
                let live = own.items.iter().filter(|item| item.is_live());
                vec![
                    ("state", own.state.word().to_owned()),
                    ("changes", joined(live.map(|item| item.change.to_string()))),
                ]
            }
            Record::Border(border) => {
                vec![("summary", joined(border.summary.lines(self).into_iter()))]
            }
            Record::Departure(own) => vec![("former member", own.name.clone())],
            Record::Row(_) | Record::Conflict(_) | Record::Offer(_) | Record::Comment(_) => {
                vec![(record.noun(), self.describe(id))]
            }
        }
    }

    fn service_fields(&self, own: &Service) -> Fields {
        let Service {
            domain,
            name,
            contract,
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
            source: _,
        } = own;
        let contract = self.contract_of(own).zip(*contract);
        let contract = contract.map(|(it, id)| format!("{} (no. {})", it.root(), id.0));
        vec![
            ("domain", self.name_of(*domain)),
            ("name", name.clone()),
            ("contract", optional(&contract)),
            ("promoted", if *promoted { "yes" } else { "no" }.to_owned()),
            ("imported", optional(imported)),
            ("upstreams", Vec::from_iter(upstreams.iter().map(Upstream::to_string)).join(", ")),
            ("kept issuers", keep_issuers.join(", ")),
            ("also requested", self.names(also_request)),
            ("partners have", own.partners_have_text()),
            ("states its rules", if *state_rules { "yes" } else { "no" }.to_owned()),
            ("public addresses", own.public_addresses_text()),
            ("actions", actions.as_deref().unwrap_or_default().join(", ")),
            ("holds", self.claims_text(holds)),
            ("permit rules", joined(permit.iter().map(|rule| self.permit_text(rule)))),
            ("calls", joined(calls.iter().map(|call| self.call_text(call)))),
        ]
    }

    fn names(&self, ids: &[Id]) -> String {
        ids.iter().map(|&id| self.name_of(id)).collect::<Vec<_>>().join(", ")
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

fn optional(value: &Option<impl ToString>) -> String {
    value.as_ref().map(ToString::to_string).unwrap_or_default()
}

fn joined(texts: impl Iterator<Item = String>) -> String {
    Vec::from_iter(texts).join("; ")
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
