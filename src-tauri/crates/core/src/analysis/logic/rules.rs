//! One table's rows, compiled, and filed by what they ask for and what they grant.

use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::claims::{Atom, Fact};
use crate::base::pattern::Rewrite;
use crate::model::Id;

#[derive(Debug)]
pub(crate) struct Rule {
    pub row: Id,
    pub when: Vec<Atom>,
    pub grant: Grant,
}

#[derive(Debug, PartialEq)]
pub(crate) enum Grant {
    Claim(Fact),
    /// The first condition's values that fall in one of the sorted `windows`.
    Copy {
        to: Id,
        windows: Vec<(i64, i64)>,
    },
    /// What the first condition's values become, if the attribute can have that.
    Rewrite {
        to: Id,
        rewrite: Box<Rewrite>,
    },
}

impl Rule {
    /// The condition whose values it takes, and the attribute that gets them.
    pub fn copies(&self) -> Option<(Atom, Id)> {
        match self.grant {
            Grant::Claim(_) => None,
            Grant::Copy { to, .. } | Grant::Rewrite { to, .. } => Some((*self.when.first()?, to)),
        }
    }

    pub fn rewrite(&self) -> Option<&Rewrite> {
        if let Grant::Rewrite { rewrite, .. } = &self.grant { Some(rewrite) } else { None }
    }
}

/// One table's rows.
#[derive(Debug, Default)]
pub(crate) struct Rules {
    pub all: Vec<Rule>,
    /// Sorted by what is granted, with indices into `all`.
    granting: Vec<(Fact, usize)>,
    copying: FxHashMap<Id, Vec<usize>>,
    asking: FxHashMap<Fact, SmallVec<[Consumer; 1]>>,
    watching: FxHashMap<Id, Vec<usize>>,
    pub(super) unconditional: Vec<usize>,
    /// The attributes whose values it can rewrite and copy back to them, again and again.
    pub looping: Vec<Id>,
}

/// A rule that asks for a claim.
#[derive(Debug, Clone, Copy)]
pub(super) struct Consumer {
    pub rule: usize,
    /// What it grants, if it asks for nothing else.
    pub outright: Option<Fact>,
}

impl Rules {
    pub(super) fn of(all: Vec<Rule>) -> Self {
        let mut rules = Self::default();
        all.into_iter().for_each(|rule| rules.push(rule));
        rules.granting.sort_unstable();
        if rules.all.iter().any(|rule| rule.rewrite().is_some()) {
            let ends = |rule: &Rule| rule.copies().map(|(from, to)| (from.attribute, to));
            let graph = DiGraphMap::<Id, ()>::from_edges(rules.all.iter().filter_map(ends));
            let rewriting =
                || rules.all.iter().filter(|rule| rule.rewrite().is_some()).filter_map(ends);
            let loops = |group: &Vec<Id>| {
                rewriting().any(|(a, b)| group.contains(&a) && group.contains(&b))
            };
            rules.looping = kosaraju_scc(&graph).into_iter().filter(loops).flatten().collect();
        }
        rules
    }

    fn push(&mut self, rule: Rule) {
        match rule.grant {
            Grant::Claim(fact) => self.granting.push((fact, self.all.len())),
            Grant::Copy { to, .. } | Grant::Rewrite { to, .. } => {
                self.copying.entry(to).or_default().push(self.all.len())
            }
        }
        let outright = match rule.grant {
            Grant::Claim(fact) if rule.when.len() == 1 => Some(fact),
            _ => None,
        };
        let asker = Consumer { rule: self.all.len(), outright };
        for atom in &rule.when {
            match atom.fact() {
                Some(fact) => self.asking.entry(fact).or_default().push(asker),
                None => self.watching.entry(atom.attribute).or_default().push(self.all.len()),
            }
        }
        self.unconditional.extend(rule.when.is_empty().then_some(self.all.len()));
        self.all.push(rule);
    }

    /// The rules with a condition that only this claim meets.
    pub(super) fn asking(&self, fact: Fact) -> &[Consumer] {
        self.asking.get(&fact).map_or(&[], SmallVec::as_slice)
    }

    /// The rules with a condition that several of the attribute's values meet.
    pub(super) fn watching(&self, attribute: Id) -> &[usize] {
        self.watching.get(&attribute).map_or(&[], Vec::as_slice)
    }

    /// The rules that may grant a claim that meets `wanted`.
    pub(super) fn granting(&self, wanted: Atom) -> impl Iterator<Item = &Rule> {
        let (attribute, (low, high)) =
            (wanted.attribute, wanted.interval().unwrap_or((i64::MIN, i64::MAX)));
        let first = Fact { attribute, code: low };
        let from = &self.granting[self.granting.partition_point(|&(fact, _)| fact < first)..];
        let claims =
            from.iter().take_while(move |(it, _)| it.attribute == attribute && it.code <= high);
        let copies = self.copying.get(&wanted.attribute).into_iter().flatten();
        claims.map(|(_, index)| index).chain(copies).map(|&index| &self.all[index])
    }
}
