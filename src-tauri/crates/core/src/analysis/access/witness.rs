//! Witnesses and rows: codes back into the user's words.

use std::sync::{Arc, OnceLock};

use serde::Serialize;

use super::engine::Access;
use crate::analysis::logic::{Atom, Exchange, Fact, Token, UnlistedValues};
use crate::base::text::{dedupe, visible_listing};
use crate::base::visible;
use crate::model::{Caller, Claim, Id, Row};

/// A row, with enough words to find it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct RowRef {
    /// The row's record.
    pub id: Id,
    /// Such as `inbound row a=1 → b=2 of CUS`. Thousands of findings may share it.
    pub text: Arc<str>,
}

/// A holder who shows that a finding or a verdict is true. No claim can be left out.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Witness {
    /// The holder's home, by name; `*` for any member.
    pub domain: String,
    /// Their own claims, in that domain's attributes, such as `role=chief`. Of someone whose
    /// tables are kept elsewhere, their federated claims.
    pub holds: Vec<String>,
    /// To try calls with; `None` for a service's own claims.
    pub caller: Option<Caller>,
    /// Such as `someone in CUS with role=chief`.
    pub text: String,
}

impl Access {
    pub(super) fn claim_of(&self, fact: Fact, unlisted: &UnlistedValues) -> Claim {
        Claim {
            attribute: fact.attribute,
            value: self.program.value_of(fact, unlisted).unwrap_or_default(),
        }
    }

    pub(super) fn fact_text(&self, fact: Fact, unlisted: &UnlistedValues) -> String {
        visible(&self.fed.claim_text(&self.claim_of(fact, unlisted))).into_owned()
    }

    /// Exact, since programs read them.
    pub(super) fn token_texts(&self, token: &Token, unlisted: &UnlistedValues) -> Vec<String> {
        token
            .facts()
            .iter()
            .map(|&fact| self.fed.claim_text(&self.claim_of(fact, unlisted)))
            .collect()
    }

    /// `role`, `role=chief`, `years>=5`, or `role (one of a, b and c)`.
    pub(super) fn atom_text(&self, atom: Atom) -> String {
        let name = self.fed.name_of(atom.attribute);
        let whole = self.program.tight(Atom::any(atom.attribute));
        let is_integer = self.program.is_integer(atom.attribute);
        match atom.fact() {
            Some(fact) => self.fact_text(fact, &self.other),
            None if atom.is_never() => format!("a value that {name} cannot have"),
            None if atom == whole => name,
            None if is_integer && atom.high == whole.high => format!("{name}>={}", atom.low),
            None if is_integer && atom.low == whole.low => format!("{name}<={}", atom.high),
            None if is_integer => format!("{name} from {} to {}", atom.low, atom.high),
            None => {
                let listed = self.program.listed_in(atom);
                let codes = listed.map_or_else(|| (atom.low..=atom.high).collect(), <[_]>::to_vec);
                let values = codes.iter().filter_map(|&code| self.program.codes.text(code));
                format!("{name} (one of {})", visible_listing(values, 6))
            }
        }
    }

    pub(super) fn row_refs(&self, rows: impl IntoIterator<Item = Id>) -> Vec<RowRef> {
        let mut rows = Vec::from_iter(rows);
        dedupe(&mut rows);
        let blank = || self.fed.all::<Row>().map(|(id, _)| (id, OnceLock::new())).collect();
        let texts = self.row_texts.get_or_init(blank);
        let text = |id| {
            let describe = || Arc::from(self.fed.describe(id));
            texts.get(&id).map_or_else(describe, |text| text.get_or_init(describe).clone())
        };
        rows.into_iter().map(|id| RowRef { id, text: text(id) }).collect()
    }

    pub(super) fn witness(&self, domain: Id, holder: &Token) -> Witness {
        if holder.facts().iter().any(|fact| self.is_stand_in(fact.attribute)) {
            // Of another member's people only the federated token is known.
            let closed = self.program.pass(Exchange::Home(domain), holder);
            let sent = self.program.pass(Exchange::Outbound(domain), &closed);
            let (domain, holds) = (self.fed.name_of(domain), self.token_texts(&sent, &self.other));
            let text =
                format!("someone whom {domain} sends out with {}", visible_listing(&holds, 6));
            return Witness { domain, holds, caller: None, text };
        }
        let holds = holder.facts().iter().map(|&fact| self.claim_of(fact, &self.other)).collect();
        let caller = Caller::Holder { domain, holds };
        Witness {
            domain: self.fed.name_of(domain),
            holds: self.token_texts(holder, &self.other),
            text: self.fed.caller_text(&caller),
            caller: Some(caller),
        }
    }

    pub(super) fn user_witness(&self, user: Id) -> Witness {
        Witness {
            domain: self.fed.domain_of(user).map(|id| self.fed.name_of(id)).unwrap_or_default(),
            holds: self.fed.holds_of(user).iter().map(|claim| self.fed.claim_text(claim)).collect(),
            caller: Some(Caller::User { user }),
            text: self.fed.name_of(user),
        }
    }

    /// `cm/careOrders`, with the action if the service has several.
    pub(super) fn action_text(&self, action: usize) -> String {
        self.network.actions[action].text.clone()
    }
}
