//! Rows that grant what other rows of their table do.

use rustc_hash::FxHashMap;

use super::claims::{Atom, Fact};
use super::exchange::Exchange;
use super::formula::Set;
use super::program::Program;
use super::rules::{Grant, Rule};
use super::token::Token;
use crate::model::{Id, Row, Table};

/// The row `wide` grants all that `narrow` does, without some of its conditions.
pub(crate) struct Bypass {
    pub narrow: Id,
    pub wide: Id,
    /// Indices into the narrow row's `when`.
    pub conditions: Vec<usize>,
}

impl Rule {
    /// The attribute that it grants, and the value unless it copies.
    fn granted(&self) -> (Id, Option<i64>) {
        match self.grant {
            Grant::Claim(fact) => (fact.attribute, Some(fact.code)),
            Grant::Copy { to, .. } | Grant::Rewrite { to, .. } => (to, None),
        }
    }

    fn facts(&self) -> impl Iterator<Item = Fact> {
        self.when.iter().filter_map(|atom| atom.fact())
    }
}

impl Program {
    /// Whether `wide` grants all that `narrow` does. Neither need be in the federation.
    pub fn includes(&self, wide: &Row, narrow: &Row) -> bool {
        let compiled = || self.rule(Id::SETTINGS, wide).zip(self.rule(Id::SETTINGS, narrow));
        wide.table == narrow.table
            && compiled().is_some_and(|(wide, narrow)| {
                self.standing_in(&wide, &narrow).iter().any(|set| self.implies(&narrow.when, set))
            })
    }

    /// Whether the row's table grants all that the row would add to it.
    pub fn has_no_need_of(&self, row: &Row) -> bool {
        let Some(rule) = self.rule(Id::SETTINGS, row) else { return false };
        let granting = |wanted| self.premises(Some(row.table), wanted);
        let is_granted = |claim: Fact| {
            let is_enough =
                |when: &Set| granting(claim.into()).any(|(_, set)| self.implies(when, &set));
            self.conditions(&rule, claim.into()).iter().all(is_enough)
        };
        // Such a row names a value that is not known here.
        if rule.when.iter().any(|atom| atom.is_never()) {
            return false;
        }
        let to = match rule.grant {
            Grant::Claim(claim) => return is_granted(claim),
            Grant::Copy { to, .. } | Grant::Rewrite { to, .. } => to,
        };
        let mut rivals =
            granting(Atom::any(to)).flat_map(|(wide, _)| self.standing_in(wide, &rule));
        let unchanged = self.listed_in(rule.when[0]).filter(|_| rule.rewrite().is_none());
        let values = unchanged.or(self.listed_in(Atom::any(to)));
        rivals.any(|set| self.implies(&rule.when, &set))
            || values
                .is_some_and(|all| all.iter().all(|&code| is_granted(Fact { attribute: to, code })))
    }

    /// The sets under which `wide` grants all that `narrow` does.
    fn standing_in(&self, wide: &Rule, narrow: &Rule) -> Vec<Set> {
        match (wide.copies(), narrow.copies(), &narrow.grant) {
            (Some((_, to)), _, Grant::Claim(fact)) if to == fact.attribute => {
                self.conditions(wide, (*fact).into())
            }
            // Meeting the wide one's first condition with another claim copies that other claim.
            (Some((wide, _)), Some((narrow, _)), _) if !self.implies(&[narrow], &[wide]) => {
                Vec::new()
            }
            _ if wide.grant == narrow.grant => vec![Set::from_slice(&wide.when)],
            _ => Vec::new(),
        }
    }

    /// For each row of the table that has a needless condition, one row that makes it so. The table
    /// reads tokens that are closed in the domain `closed_in`, if one is given.
    pub fn bypasses(&self, table: Table, closed_in: Option<Id>) -> Vec<Bypass> {
        let rules = self.rules_of(table);
        // Each row is filed under its rarest claim, so that few need be compared.
        let mut counts: FxHashMap<Fact, usize> = FxHashMap::default();
        rules.iter().flat_map(Rule::facts).for_each(|fact| *counts.entry(fact).or_default() += 1);
        let mut filed: FxHashMap<_, Vec<&Rule>> = FxHashMap::default();
        for rule in rules {
            let rarest = rule.facts().min_by_key(|fact| counts.get(fact));
            filed.entry((rule.granted(), rarest)).or_default().push(rule);
        }
        let bypass = |narrow: &Rule| {
            let closed_in = closed_in.filter(|_| narrow.when.len() > 1);
            let known = self.implied_by(&narrow.when, closed_in);
            let (attribute, value) = narrow.granted();
            let grants = value.map(Some).into_iter().chain([None]);
            let files = grants.flat_map(|value| {
                let claims = known.facts().iter().copied().map(Some).chain([None]);
                claims.map(move |claim| ((attribute, value), claim))
            });
            let rivals = files.filter_map(|key| filed.get(&key)).flatten();
            rivals.filter(|wide| wide.row != narrow.row).find_map(|wide| {
                let sets = self.standing_in(wide, narrow);
                let mut needless = sets.iter().map(|set| self.needless(narrow, set, closed_in));
                let conditions = needless.find(|conditions| !conditions.is_empty())?;
                Some(Bypass { narrow: narrow.row, wide: wide.row, conditions })
            })
        };
        let can_fire = |rule: &&Rule| !rule.when.iter().any(|atom| atom.is_never());
        rules.iter().filter(can_fire).filter_map(bypass).collect()
    }

    /// The conditions of `narrow` that make no difference, since meeting `enough` is enough.
    fn needless(&self, narrow: &Rule, enough: &[Atom], closed_in: Option<Id>) -> Vec<usize> {
        let indices = 0..narrow.when.len();
        if self.implies(&narrow.when, enough) {
            return indices.filter(|&index| !self.implies(enough, &[narrow.when[index]])).collect();
        }
        let is_needless = |&index: &usize| {
            let mut rest = narrow.when.clone();
            rest.remove(index);
            let implied = self.implied_by(&rest, closed_in);
            enough.iter().all(|&atom| implied.meets(atom) || self.implies(&rest, &[atom]))
        };
        let copied = usize::from(narrow.copies().is_some());
        Vec::from_iter(indices.skip(copied).find(is_needless))
    }

    /// The claims that every token has which meets the conditions.
    fn implied_by(&self, conditions: &[Atom], closed_in: Option<Id>) -> Token {
        let named = self.token_of(conditions.iter().filter_map(|atom| atom.fact()));
        match closed_in {
            Some(domain) => self.pass(Exchange::Home(domain), &named),
            None => named,
        }
    }
}
