//! What a domain newly sends to the federation, where no verdict can show what comes of it.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::pairing::{NEW, OLD, Pair, Pairing};
use super::summary::NAMED;
use super::verdict::{OtherChange, OtherKind};
use crate::analysis::access::engine::Access;
use crate::analysis::logic::{AllOf, Atom, Exchange, Fact, Formula, Grant};
use crate::base::text::dedupe;
use crate::model::{Id, Table};

impl Pairing<'_> {
    /// None if every provider's rules are here.
    pub(super) fn sent(&self) -> Vec<OtherChange> {
        let is_partial =
            |side: usize| self.members[side].exist || self.sides[side].network.has_imports;
        if !(is_partial(OLD) || is_partial(NEW)) {
            return Vec::new();
        }
        let edited = [OLD, NEW]
            .map(|side| FxHashSet::from_iter(self.rows_only_in(side).iter().map(|row| row.table)));
        let of_origin = |&origin: &Pair<Id>| {
            let is_edited = |side: usize| {
                origin[side].is_some_and(|id| edited[side].contains(&Table::Outbound(id)))
            };
            let mut sentences = Vec::from_iter(
                [(NEW, "now"), (OLD, "no longer")].into_iter().filter_map(|(side, when)| {
                    Some(format!("Other members {when} get {}.", self.sent_on(side, origin)?))
                }),
            );
            if sentences.is_empty() && (is_edited(OLD) || is_edited(NEW)) {
                sentences.push(format!("The outbound table of {} differs.", self.name(origin)));
            }
            (!sentences.is_empty()).then(|| OtherChange {
                kind: OtherKind::Sent,
                message: sentences.join(" ") + " Rules that are not known here may depend on it.",
            })
        };
        let changed = self.domains.par_iter().filter(|&&origin| !self.keeps_its_tokens(origin));
        changed.filter_map(of_origin).collect()
    }

    /// Such as `function=caseworker from anyone in city`: claims that some holder has on this side only.
    fn sent_on(&self, side: usize, origin: Pair<Id>) -> Option<String> {
        let access = self.sides[side];
        let clause = |claim: Atom| {
            let own = Formula::all_of([claim]);
            let needs = |at: usize| {
                let Some(domain) = origin[at] else { return Some(AllOf::never()) };
                let wanted =
                    if at == side { own.clone() } else { self.translated(&own, at).ok()? };
                let program = &self.sides[at].program;
                let closed = program.before(Exchange::Outbound(domain), &wanted).ok()?;
                program.before_all(Exchange::Home(domain), &closed.into()).ok()
            };
            let witness = self.only_in(side, origin, &[needs(OLD)?, needs(NEW)?]).ok()??;
            Some(format!("{} from {}", access.atom_text(claim), witness.text))
        };
        let found = access.outbound_claims(origin[side]?).into_iter().filter_map(clause);
        let mut clauses = Vec::from_iter(found.take(NAMED + 1));
        if let Some(last) = clauses.get_mut(NAMED) {
            "more".clone_into(last);
        }
        (!clauses.is_empty()).then(|| clauses.join(", and "))
    }
}

impl Access {
    /// What a domain's outbound rows grant. A copy of many values counts as one claim.
    fn outbound_claims(&self, domain: Id) -> Vec<Atom> {
        const FEW: usize = 64;
        let mut claims = Vec::new();
        for rule in self.program.rules_of(Table::Outbound(domain)) {
            match rule.grant {
                Grant::Claim(fact) => claims.push(fact.into()),
                Grant::Copy { to: attribute, .. } | Grant::Rewrite { to: attribute, .. } => {
                    match self.program.listed_in(Atom::any(attribute)) {
                        Some(codes) if codes.len() <= FEW => {
                            claims.extend(
                                codes.iter().map(|&code| Atom::from(Fact { attribute, code })),
                            );
                        }
                        _ => claims.push(self.program.tight(Atom::any(attribute))),
                    }
                }
            }
        }
        dedupe(&mut claims);
        claims
    }
}
