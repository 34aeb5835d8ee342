//! The values of a domain's attributes and the federation's, cut into cells that its rows cannot
//! tell apart. One claim then stands for each cell.

use std::collections::BTreeSet;

use crate::analysis::access::engine::Access;
use crate::analysis::logic::{Atom, Exchange, Fact, Formula, Grant, OTHER_TEXT, TooComplex};
use crate::model::{Attribute, Bound, FederatedValues, Id, Table, ValueSet};

/// Cells are intervals, and so are the conditions of a federation without patterns.
pub(super) fn ends(atom: Atom) -> (i64, i64) {
    atom.interval().unwrap_or((1, 0))
}

pub(super) struct Cells<'a> {
    pub access: &'a Access,
    pub domain: Id,
    /// The first number of each cell of integers.
    starts: BTreeSet<i64>,
    /// The codes of the text that rows, conflicts and lists of values mention.
    texts: BTreeSet<i64>,
    /// The federated attributes that the outbound table grants.
    sent: BTreeSet<Id>,
}

/// A cell of a federated attribute, and what a token needs to leave the domain with its claim.
pub(super) struct Goal {
    pub cell: Atom,
    pub needs: Formula,
}

impl Goal {
    pub fn claim(&self) -> Fact {
        Fact { attribute: self.cell.attribute, code: ends(self.cell).0 }
    }
}

impl<'a> Cells<'a> {
    pub fn of(access: &'a Access, domain: Id) -> Self {
        let (program, mut sent, mut atoms) = (&access.program, BTreeSet::new(), Vec::new());
        for table in [Table::Inbound(domain), Table::Derive(domain), Table::Outbound(domain)] {
            for rule in program.tables.get(&table).into_iter().flat_map(|rules| &rules.all) {
                let granted = match rule.grant {
                    Grant::Claim(fact) => fact.into(),
                    Grant::Copy { to, .. } | Grant::Rewrite { to, .. } => Atom::any(to),
                };
                atoms.extend(rule.when.iter().copied().chain([granted]));
                sent.extend((table == Table::Outbound(domain)).then_some(granted.attribute));
            }
        }
        let conflicts = access.network.conflicts.get(&domain).into_iter().flatten();
        atoms.extend(conflicts.flat_map(|(_, claims)| claims));
        for attribute in BTreeSet::from_iter(atoms.iter().map(|atom| atom.attribute)) {
            let listed = program.listed_in(Atom::any(attribute)).unwrap_or_default();
            atoms.extend(listed.iter().map(|&code| Atom::from(Fact { attribute, code })));
        }
        let (mut starts, mut texts) = (BTreeSet::from([i64::MIN]), BTreeSet::new());
        for atom in atoms.into_iter().filter(|atom| !atom.is_never()) {
            match program.is_integer(atom.attribute) {
                true => {
                    starts.extend([ends(atom).0].into_iter().chain(ends(atom).1.checked_add(1)))
                }
                false => texts.extend(atom.fact().map(|fact| fact.code)),
            }
        }
        Self { access, domain, starts, texts, sent }
    }

    /// In order. A cell of text has one value, and its `low` is the claim that stands for any cell.
    pub fn of_attribute(&self, attribute: Id) -> Vec<Atom> {
        let program = &self.access.program;
        let single = |&code: &i64| Atom::from(Fact { attribute, code });
        match program.listed_in(Atom::any(attribute)) {
            Some(listed) => listed.iter().map(single).collect(),
            None if program.is_integer(attribute) => {
                let lasts = self.starts.iter().skip(1).map(|next| next - 1).chain([i64::MAX]);
                self.starts
                    .iter()
                    .zip(lasts)
                    .map(|(&low, high)| Atom::between(attribute, low, high))
                    .collect()
            }
            None => [OTHER_TEXT].iter().chain(&self.texts).map(single).collect(),
        }
    }

    /// Each federated cell that can leave the domain with a token that came in by `entry`.
    pub fn goals(&self, entry: Exchange) -> Result<Vec<Goal>, TooComplex> {
        let (program, mut goals) = (&self.access.program, Vec::new());
        for cell in self.sent.iter().flat_map(|&attribute| self.of_attribute(attribute)) {
            crate::base::cancel::checkpoint();
            let inside = program.yielding(
                Exchange::Outbound(self.domain),
                Atom::between(cell.attribute, ends(cell).0, ends(cell).0),
            )?;
            let needs = program.before(entry, &inside)?;
            goals.extend((!needs.is_never()).then_some(Goal { cell, needs }));
        }
        Ok(goals)
    }

    /// Whether the condition is just the goal's own value, so that a copy of it grants the goal.
    pub fn is_copied(&self, atom: Atom, goal: &Goal) -> bool {
        let is_integer = |atom: Atom| self.access.program.is_integer(atom.attribute);
        (ends(atom).0, ends(atom).1) == (ends(goal.cell).0, ends(goal.cell).0)
            && is_integer(atom) == is_integer(goal.cell)
    }

    pub fn uri(&self, attribute: Id) -> String {
        self.access.fed.get::<Attribute>(attribute).map(|it| it.uri.clone()).unwrap_or_default()
    }

    pub fn value(&self, claim: Fact) -> String {
        self.access.claim_of(claim).value
    }

    /// Conditions on federated attributes, in one order whatever the workspace's ids.
    pub fn conditions(&self, set: &[Atom]) -> Vec<FederatedValues> {
        let mut all = Vec::from_iter(set.iter().flat_map(|&atom| self.spelled(&[atom])));
        all.sort_unstable();
        all
    }

    /// The values in some intervals of one attribute, which are in order. Only integers that do
    /// not touch take several entries.
    pub fn spelled(&self, intervals: &[Atom]) -> Vec<FederatedValues> {
        let (program, Some(&Atom { attribute, .. })) = (&self.access.program, intervals.first())
        else {
            return Vec::new();
        };
        let with = |values| FederatedValues { attribute: self.uri(attribute), values };
        let whole = program.tight(Atom::any(attribute));
        if program.is_integer(attribute) {
            let is_gap = |low, high| !program.tight(Atom::between(attribute, low, high)).is_never();
            let runs =
                intervals.chunk_by(|&a, &b| !is_gap(ends(a).1.saturating_add(1), ends(b).0 - 1));
            let range = |run: &[Atom]| match (ends(run[0]).0, ends(run[run.len() - 1]).1) {
                both if both == (ends(whole).0, ends(whole).1) => ValueSet::AllBut(Vec::new()),
                (low, high) => ValueSet::Range(Bound(low), Bound(high)),
            };
            return runs.map(range).map(with).collect();
        }
        if intervals == [whole] {
            return vec![with(ValueSet::AllBut(Vec::new()))];
        }
        let codes = intervals.iter().flat_map(|&atom| match program.listed_in(atom) {
            Some(listed) => listed.to_vec(),
            None => (ends(atom).0..=ends(atom).1).collect(),
        });
        let codes = BTreeSet::from_iter(codes);
        let texts = |codes: &mut dyn Iterator<Item = &i64>| {
            Vec::from_iter(BTreeSet::from_iter(
                codes.map(|&code| self.value(Fact { attribute, code })),
            ))
        };
        vec![with(match program.listed_in(whole) {
            Some(listed) if listed.len() == codes.len() => ValueSet::AllBut(Vec::new()),
            None if codes.contains(&OTHER_TEXT) => {
                ValueSet::AllBut(texts(&mut self.texts.difference(&codes)))
            }
            _ => ValueSet::OneOf(texts(&mut codes.iter())),
        })]
    }
}
