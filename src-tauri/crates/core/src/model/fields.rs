//! A record's fields in the user's words, to show how it changed.

use super::{Call, CallAs, Federation, Id, Imported, Keyword, Permit, Record, Upstream};

impl Federation {
    /// The same fields, in the same order, for every record of a kind.
    pub(crate) fn fields_of(&self, id: Id) -> Vec<(&'static str, String)> {
        let names =
            |ids: &[Id]| ids.iter().map(|&id| self.name_of(id)).collect::<Vec<_>>().join(", ");
        let optional = |text: &Option<String>| text.clone().unwrap_or_default();
        let Some(record) = self.record(id) else { return Vec::new() };
        match record {
            Record::Settings(own) => vec![
                ("name", own.name.clone()),
                ("token service", own.token_service.clone()),
                ("metadata", optional(&own.metadata)),
                ("dialect", own.dialect.clone()),
                ("last bundle", own.bundle_date.map(|date| date.to_string()).unwrap_or_default()),
            ],
            Record::Domain(own) => {
                vec![("name", own.name.clone()), ("token services", own.token_services.join(", "))]
            }
            Record::Attribute(own) => vec![
                ("name", own.name.clone()),
                ("URI", own.uri.clone()),
                ("type", own.value_type.word().to_owned()),
                ("source", own.source.word().to_owned()),
                (
                    "values",
                    own.values
                        .as_ref()
                        .map_or_else(|| "any".to_owned(), |values| values.join(", ")),
                ),
                ("label", optional(&own.label)),
                ("description", optional(&own.description)),
            ],
            Record::User(own) => {
                vec![("name", own.name.clone()), ("holds", self.claims_text(&own.holds))]
            }
            Record::Agreement(own) => {
                vec![("entrusts", names(&own.entrusts)), ("terms", own.terms.to_string())]
            }
            Record::Service(own) => vec![
                ("name", own.name.clone()),
                (
                    "contract",
                    self.contract_of(own)
                        .zip(own.contract)
                        .map(|(contract, id)| format!("{} (no. {})", contract.root(), id.0))
                        .unwrap_or_default(),
                ),
                ("promoted", if own.promoted { "yes" } else { "no" }.to_owned()),
                ("imported", own.imported.map(imported_text).unwrap_or_default()),
                (
                    "upstreams",
                    own.upstreams.iter().map(upstream_text).collect::<Vec<_>>().join(", "),
                ),
                ("kept issuers", own.keep_issuers.join(", ")),
                ("also requested", names(&own.also_request)),
                ("partners have", own.partners_have_text()),
                ("states its rules", if own.state_rules { "yes" } else { "no" }.to_owned()),
                ("public addresses", own.public_addresses_text()),
                ("actions", own.actions.iter().flatten().cloned().collect::<Vec<_>>().join(", ")),
                ("holds", self.claims_text(&own.holds)),
                (
                    "permit rules",
                    own.permit
                        .iter()
                        .map(|rule| self.permit_text(rule))
                        .collect::<Vec<_>>()
                        .join("; "),
                ),
                (
                    "calls",
                    own.calls
                        .iter()
                        .map(|call| self.call_text(call))
                        .collect::<Vec<_>>()
                        .join("; "),
                ),
            ],
            Record::Authorization(own) => vec![
                ("service", self.name_of(own.service)),
                ("action", optional(&own.action)),
                ("when", self.conditions_text(&own.when)),
            ],
            Record::Loan(own) => vec![
                ("loan", self.describe(id)),
                ("action", optional(&own.action)),
                ("until", own.until.to_string()),
            ],
            Record::Expectation(own) => vec![
                ("test", self.describe(id)),
                ("action", optional(&own.action)),
                ("at", own.at.map(|at| at.to_string()).unwrap_or_default()),
                ("with", self.claims_text(&own.with)),
                ("decision", own.decision.word().to_owned()),
            ],
            Record::Acceptance(own) => vec![("reason", own.reason.clone())],
            Record::Proposal(own) => {
                let live = own
                    .items
                    .iter()
                    .filter(|item| item.is_live())
                    .map(|item| item.change.to_string());
                vec![
                    ("state", own.state.word().to_owned()),
                    ("changes", live.collect::<Vec<_>>().join("; ")),
                ]
            }
            _ => vec![(record.noun(), self.describe(id))],
        }
    }

    fn permit_text(&self, rule: &Permit) -> String {
        format!(
            "{}: {}",
            rule.action.as_deref().unwrap_or("every action"),
            self.conditions_text(&rule.when)
        )
    }

    fn call_text(&self, call: &Call) -> String {
        let on = call.on.as_ref().map(|on| format!("on {on}, ")).unwrap_or_default();
        let action = call.action.as_ref().map(|action| format!("{action} of ")).unwrap_or_default();
        format!(
            "{on}{action}{}{}",
            self.name_of(call.service),
            if call.made_as == CallAs::Itself { " as itself" } else { "" }
        )
    }
}

fn imported_text(Imported { from, version }: Imported) -> String {
    let version = version.map(|number| format!(", version {number}")).unwrap_or_default();
    format!("from a {}{version}", from.word())
}

fn upstream_text(Upstream { port, address }: &Upstream) -> String {
    port.as_ref().map_or_else(|| address.clone(), |port| format!("{address} for {port}"))
}
