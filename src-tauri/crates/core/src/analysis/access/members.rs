//! What a workspace knows of the callers whose tables it does not hold.

use rustc_hash::FxHashSet;

use super::engine::Access;
use super::holders::minimal;
use super::route::{ANY_MEMBER, ANY_MEMBER_NAME};
use super::witness::Witness;
use crate::analysis::logic::{AllOf, Exchange, Formula, Token, TooComplex};
use crate::base::text::{dedupe, visible_listing};
use crate::model::{Border, Caller, Federation, Id, Record, Table};

/// The members whose tables are in other workspaces.
pub(super) struct OtherMembers {
    /// Whether there are any, listed or not. Answers then have the origin `*`.
    pub exist: bool,
    /// Those with a border summary for today's federated attributes.
    pub summed_up: FxHashSet<Id>,
    /// The listed ones without.
    pub unknown: FxHashSet<Id>,
}

impl OtherMembers {
    pub fn of(fed: &Federation) -> Self {
        let elsewhere = fed.domains_kept_elsewhere();
        let is_alone = described_domains(fed).len() < 2;
        let exist = fed.settings().bundle_date.is_some() || !elsewhere.is_empty() || is_alone;
        let unknown = FxHashSet::from_iter(fed.domains_not_summed_up());
        let theirs = fed.all::<Border>().filter(|(_, it)| !it.is_own).map(|(_, it)| it.domain);
        let summed_up =
            theirs.filter(|id| elsewhere.contains(id) && !unknown.contains(id)).collect();
        Self { exist, summed_up, unknown }
    }

    /// Whether summaries say what each of them can send.
    pub fn are_all_summed_up(&self) -> bool {
        self.unknown.is_empty() && !self.summed_up.is_empty()
    }
}

/// The domains of which enough is here that they could call, or be called.
fn described_domains(fed: &Federation) -> FxHashSet<Id> {
    let described = |record: &Record| match record {
        Record::Attribute(attribute) => attribute.owner,
        Record::User(user) => Some(user.domain),
        Record::Service(service) => Some(service.domain),
        Record::Row(row) if matches!(row.table, Table::Outbound(_)) => Some(row.table.holder()),
        _ => None,
    };
    fed.records.values().filter_map(|record| described(record)).collect()
}

impl Access {
    /// The imported services of which a border summary says whom they admit, by name.
    pub fn services_known_by_summary(&self) -> Vec<String> {
        let known = self.network.actions.iter().filter(|action| action.admits.is_some());
        let mut names = Vec::from_iter(known.map(|action| self.fed.name_of(action.service)));
        dedupe(&mut names);
        names
    }

    /// A domain's name, or `*`.
    pub(super) fn origin_name(&self, origin: Id) -> String {
        if origin == ANY_MEMBER { ANY_MEMBER_NAME.to_owned() } else { self.fed.name_of(origin) }
    }

    /// Whether nothing here says which federated tokens the domain's people have.
    pub(super) fn cannot_see_tokens_of(&self, domain: Id, members: &OtherMembers) -> bool {
        members.unknown.contains(&domain) && !self.program.has_rows(Table::Outbound(domain))
    }

    /// A minimal federated token that meets `goal` and fails one of `others`, and that the member's
    /// summary lets it send.
    pub(super) fn sent_by(
        &self,
        member: Id,
        goal: &AllOf,
        others: &[Formula],
    ) -> Result<Option<Token>, TooComplex> {
        let all = &self.with_stand_ins().ok_or(TooComplex)?.access;
        let (home, outbound) = (Exchange::Home(member), Exchange::Outbound(member));
        let held =
            |needs: &Formula| all.program.before(home, &all.program.before(outbound, needs)?);
        let unwanted = others.iter().map(held).collect::<Result<Vec<_>, _>>()?;
        let holder = all.holder_failing(member, &goal.map(held)?, &unwanted)?;
        let holder = holder.map(|own| all.program.pass(home, &own));
        let exceptions = all.users_of(member).into_iter().map(|user| all.network.token_of(user));
        let mut sent =
            holder.into_iter().chain(exceptions).map(|it| all.program.pass(outbound, &it));
        let found = sent.find(|it| goal.holds(it) && others.iter().any(|other| !other.holds(it)));
        Ok(found.map(|token| minimal(token, goal)))
    }

    /// Someone of a member, or of any, of whom only the federated token is known.
    pub(super) fn federated_witness(&self, origin: Id, token: &Token) -> Witness {
        let claims = token.facts().iter().map(|&fact| self.claim_of(fact));
        let caller = Caller::Federated { holds: claims.collect() };
        let (domain, holds) = (self.origin_name(origin), self.token_texts(token));
        let text = match origin {
            ANY_MEMBER => self.fed.caller_text(&caller),
            _ if holds.is_empty() => format!("anyone in {domain}"),
            _ => format!("someone whom {domain} sends out with {}", visible_listing(&holds, 6)),
        };
        Witness { domain, holds, caller: Some(caller), text }
    }
}
