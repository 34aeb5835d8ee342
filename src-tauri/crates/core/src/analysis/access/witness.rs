//! Witnesses and rows: codes back into the user's words.

use std::sync::{Arc, OnceLock};

use serde::Serialize;

use super::engine::Access;
use crate::analysis::logic::{Atom, Exchange, Fact, Token, Values};
use crate::base::text::{dedupe, visible_listing};
use crate::base::visible;
use crate::model::{Caller, Claim, Id, Pattern, Row};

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
    pub(super) fn claim_of(&self, fact: Fact) -> Claim {
        Claim { attribute: fact.attribute, value: self.program.value_of(fact).unwrap_or_default() }
    }

    pub(super) fn fact_text(&self, fact: Fact) -> String {
        visible(&self.fed.claim_text(&self.claim_of(fact))).into_owned()
    }

    /// Exact, since programs read them.
    pub(super) fn token_texts(&self, token: &Token) -> Vec<String> {
        token.facts().iter().map(|&fact| self.fed.claim_text(&self.claim_of(fact))).collect()
    }

    /// `role`, `role=chief`, `years>=5`, or `role (one of a, b and c)`.
    pub(super) fn atom_text(&self, atom: Atom) -> String {
        let name = self.fed.name_of(atom.attribute);
        let whole = self.program.tight(Atom::any(atom.attribute));
        let is_integer = self.program.is_integer(atom.attribute);
        match (atom.values(), atom.fact()) {
            (_, Some(fact)) => self.fact_text(fact),
            _ if atom.is_never() => format!("a value that {name} cannot have"),
            _ if atom == whole => name,
            (Values::Between(low, high), _) if is_integer => match whole.interval() {
                Some((_, most)) if high == most => format!("{name}>={low}"),
                Some((least, _)) if low == least => format!("{name}<={high}"),
                _ => format!("{name} from {low} to {high}"),
            },
            _ => self.texts_text(name, atom),
        }
    }

    fn texts_text(&self, name: String, atom: Atom) -> String {
        if let Some(codes) = self.program.codes_in(atom) {
            let values = codes.iter().filter_map(|&code| self.program.codes.text(code));
            return format!("{name} (one of {})", visible_listing(values, 6));
        }
        match (Pattern::spelling(&self.program.texts_of(atom)), self.program.sample(atom)) {
            (Some(all), _) => format!(
                "{name} {}",
                Vec::from_iter(all.iter().map(Pattern::to_string)).join(" and also ")
            ),
            (None, Some(sample)) => format!("{name} (such as {})", self.claim_of(sample).value),
            (None, None) => format!("{name} (some values)"),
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
            let (domain, holds) = (self.fed.name_of(domain), self.token_texts(&sent));
            let text =
                format!("someone whom {domain} sends out with {}", visible_listing(&holds, 6));
            return Witness { domain, holds, caller: None, text };
        }
        let holds = holder.facts().iter().map(|&fact| self.claim_of(fact)).collect();
        let caller = Caller::Holder { domain, holds };
        Witness {
            domain: self.fed.name_of(domain),
            holds: self.token_texts(holder),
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
