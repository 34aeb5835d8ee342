//! The values that copies can carry to an attribute, where patterns pick them or templates change
//! them. There are endlessly many, so a few stand for the rest: if none of those is gained by
//! coming home, no value is.
//!
//! The other conditions of a copy are taken as met, since each value is then searched for exactly.

use std::collections::VecDeque;

use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::access::engine::Access;
use crate::analysis::logic::{Atom, Exchange, Fact, Grant, Program, Rule, TooComplex};
use crate::base::cancel::checkpoint;
use crate::base::limits::{VALUE_FLOWS, VALUE_REWRITES};
use crate::base::pattern::{Rewrite, TextSet};
use crate::base::text::dedupe;
use crate::model::{Id, Source, Table};

pub(super) struct Flows<'a> {
    access: &'a Access,
    /// The attributes that copies connect with a pattern or a template.
    patterned: FxHashSet<Id>,
    /// Those that they connect with a copy which has further conditions.
    conditional: FxHashSet<Id>,
    /// The copies into open attributes, by what they copy.
    copies: FxHashMap<Id, Vec<&'a Rule>>,
}

/// What is worth trying for one attribute.
#[derive(Default)]
pub(super) struct Candidates {
    /// What fixed and listed values become.
    pub constants: Vec<Fact>,
    /// For each way in which a holder's own value can come back, a few values that stand for all.
    pub samples: Vec<Vec<Fact>>,
    /// Whether more can arrive than was followed, as when a value grows round a cycle.
    pub is_cut_short: bool,
}

/// Some values of a holder's own attribute, on their way.
#[derive(Clone)]
struct Flow<'a> {
    sources: TextSet,
    at: Id,
    rewrites: Vec<&'a Rewrite>,
}

impl<'a> Flows<'a> {
    pub fn of(access: &'a Access, groups: &UnionFind<u32>) -> Self {
        let program = &access.program;
        let (mut patterned, mut conditional) = (FxHashSet::default(), FxHashSet::default());
        let mut copies: FxHashMap<Id, Vec<&Rule>> = FxHashMap::default();
        for rule in program.tables.values().flat_map(|rules| &rules.all) {
            let patterns = rule.when.iter().filter(|atom| atom.interval().is_none());
            patterned.extend(patterns.map(|atom| groups.find(atom.attribute.0)));
            if let Some((from, to)) = rule.copies() {
                let group = groups.find(to.0);
                patterned.extend(rule.rewrite().map(|_| group));
                conditional.extend((rule.when.len() > 1).then_some(group));
                copies
                    .entry(from.attribute)
                    .or_default()
                    .extend(is_open(program, to).then_some(rule));
            }
        }
        copies.values_mut().for_each(|rules| rules.sort_by_key(|rule| rule.row));
        let members = |of: FxHashSet<u32>| {
            program.ranges.keys().copied().filter(|id| of.contains(&groups.find(id.0))).collect()
        };
        Self { access, patterned: members(patterned), conditional: members(conditional), copies }
    }

    pub fn is_patterned(&self, attribute: Id) -> bool {
        self.patterned.contains(&attribute)
    }

    /// For each open attribute of a domain at which anything can arrive.
    pub fn candidates(&self) -> FxHashMap<Id, Candidates> {
        let mut all = FxHashMap::default();
        self.follow_constants(&mut all);
        let mut sources = Vec::from_iter(self.patterned.iter().copied());
        sources.sort_unstable();
        for source in sources {
            let program = &self.access.program;
            if let Some(home) = self.access.fed.domain_of(source)
                && program.ranges[&source].source == Source::User
                && is_open(program, source)
                && !self.access.is_stand_in(source)
            {
                self.follow(home, source, &mut all);
            }
        }
        all
    }

    fn copies_of(&self, attribute: Id) -> impl Iterator<Item = (&'a Rule, Atom, Id)> {
        let rules = self.copies.get(&attribute).into_iter().flatten();
        rules.filter_map(|&rule| rule.copies().map(|(from, to)| (rule, from, to)))
    }

    fn follow_constants(&self, all: &mut FxHashMap<Id, Candidates>) {
        let program = &self.access.program;
        let granted =
            program.tables.values().flat_map(|rules| &rules.all).filter_map(|rule| {
                if let Grant::Claim(fact) = rule.grant { Some(fact) } else { None }
            });
        let listed = program.ranges.iter().flat_map(|(&attribute, range)| {
            range.listed.iter().flatten().map(move |&code| Fact { attribute, code })
        });
        let mut seeds =
            Vec::from_iter(granted.chain(listed).filter(|it| self.is_patterned(it.attribute)));
        seeds.sort_unstable();
        seeds.dedup();
        let most = seeds.len() * self.patterned.len() + VALUE_FLOWS;
        let (mut seen, mut cut_short) = (FxHashSet::from_iter(seeds.iter().copied()), Vec::new());
        let mut pending = VecDeque::from_iter(seeds.into_iter().map(|fact| (fact, 0)));
        while let Some((fact, rewrites)) = pending.pop_front() {
            checkpoint();
            if is_open(program, fact.attribute) {
                all.entry(fact.attribute).or_default().constants.push(fact);
            }
            for (rule, from, to) in self.copies_of(fact.attribute) {
                let copied = program.is_met_by(from, fact).then(|| program.copied(rule, fact));
                let Some(copied) = copied.flatten().filter(|it| !seen.contains(it)) else {
                    continue;
                };
                let rewrites = rewrites + usize::from(rule.rewrite().is_some());
                if rewrites > VALUE_REWRITES || seen.len() > most {
                    cut_short.push(to);
                } else {
                    seen.insert(copied);
                    pending.push_back((copied, rewrites));
                }
            }
        }
        self.downstream(cut_short)
            .into_iter()
            .for_each(|it| all.entry(it).or_default().is_cut_short = true);
    }

    fn follow(&self, home: Id, source: Id, all: &mut FxHashMap<Id, Candidates>) {
        let (program, fed) = (&self.access.program, &self.access.fed);
        let start = Flow { sources: TextSet::everything(), at: source, rewrites: Vec::new() };
        let mut known =
            FxHashMap::from_iter([((source, Ends::default()), vec![start.sources.clone()])]);
        let (mut pending, mut flows, mut cut_short) =
            (VecDeque::from([start]), Vec::new(), Vec::new());
        while let Some(flow) = pending.pop_front() {
            checkpoint();
            for (rule, from, to) in self.copies_of(flow.at) {
                let next = flow.through(&program.texts_of(from), rule.rewrite(), to);
                let alike = known.entry((to, Ends::of(&next.rewrites))).or_default();
                // A narrower way round may be the only one that meets a further condition.
                let is_known = |wide: &TextSet| match self.conditional.contains(&source) {
                    true => *wide == next.sources,
                    false => wide.plainly_includes(&next.sources),
                };
                if alike.iter().any(is_known) || program.codes.member_of(&next.sources) == Ok(None)
                {
                    continue;
                }
                if next.rewrites.len() > VALUE_REWRITES || flows.len() > VALUE_FLOWS {
                    cut_short.push(to);
                } else {
                    alike.push(next.sources.clone());
                    flows.push(next.clone());
                    pending.push_back(next);
                }
            }
        }
        flows.retain(|flow| fed.domain_of(flow.at) == Some(home));
        let cuts = if flows.is_empty() { Ok(Vec::new()) } else { self.cuts(home, source) };
        for flow in flows {
            let own = all.entry(flow.at).or_default();
            match cuts
                .as_ref()
                .map_err(|&limit| limit)
                .and_then(|it| self.samples(source, &flow, it))
            {
                Ok(samples) => own.samples.push(samples),
                Err(TooComplex) => own.is_cut_short = true,
            }
        }
        let own =
            self.downstream(cut_short).into_iter().filter(|&it| fed.domain_of(it) == Some(home));
        own.for_each(|it| all.entry(it).or_default().is_cut_short = true);
    }

    /// The conditions on an attribute by which a domain's derive rows and conflicts tell its
    /// holders apart.
    fn cuts(&self, home: Id, attribute: Id) -> Result<Vec<Atom>, TooComplex> {
        let program = &self.access.program;
        let asked = program.rules_of(Table::Derive(home)).iter().flat_map(|rule| &rule.when);
        let formulas = asked.map(|&atom| program.yielding(Exchange::Home(home), atom));
        let mut cuts = Vec::new();
        for formula in formulas.chain([self.access.forbidden(home)]) {
            cuts.extend(formula?.sets().iter().flatten().filter(|it| it.attribute == attribute));
        }
        dedupe(&mut cuts);
        Ok(cuts)
    }

    /// Each is tried twice, and each value that a pattern spells out too, since a holder may need
    /// just the first for something else.
    fn samples(&self, source: Id, flow: &Flow, cuts: &[Atom]) -> Result<Vec<Fact>, TooComplex> {
        let program = &self.access.program;
        let to_try = |set: &TextSet| -> Result<Vec<String>, TooComplex> {
            let claims = program.claims_to_try(program.like(source, set), cuts)?;
            Ok(claims.into_iter().filter_map(|claim| program.value_of(claim)).collect())
        };
        let mut texts = to_try(&flow.sources)?;
        let spelled = flow.sources.required().iter().flatten().filter(|glob| glob.stars() == 0);
        texts.extend(spelled.map(|glob| glob.filled("")).filter(|it| flow.sources.contains(it)));
        for rest in flow.sources.without(&TextSet::of_texts(&texts)) {
            texts.extend(to_try(&rest)?);
        }
        let result = |text| flow.rewrites.iter().try_fold(text, |text: String, it| it.apply(&text));
        let results = texts.into_iter().filter(|text| !text.is_empty()).filter_map(result);
        let mut claims = Vec::from_iter(results.filter_map(|text| program.fact(flow.at, &text)));
        dedupe(&mut claims);
        Ok(claims)
    }

    /// These attributes, and all that they are copied to.
    fn downstream(&self, mut pending: Vec<Id>) -> FxHashSet<Id> {
        let mut reached = FxHashSet::default();
        while let Some(attribute) = pending.pop() {
            if reached.insert(attribute) {
                pending.extend(self.copies_of(attribute).map(|(.., to)| to));
            }
        }
        reached
    }
}

fn is_open(program: &Program, attribute: Id) -> bool {
    program.ranges.get(&attribute).is_some_and(|range| range.listed.is_none())
}

impl<'a> Flow<'a> {
    fn through(&self, taken: &TextSet, rewrite: Option<&'a Rewrite>, to: Id) -> Self {
        let taken = self.rewrites.iter().rev().fold(taken.clone(), |set, it| it.sources(&set));
        let rewrites = self.rewrites.iter().copied().chain(rewrite).collect();
        Self { sources: self.sources.and(&taken), at: to, rewrites }
    }
}

/// What several rewrites do together, so that adding a scope and stripping it reads as nothing.
#[derive(Default, PartialEq, Eq, Hash)]
struct Ends {
    /// How many of the first value's characters are gone, at its start and at its end.
    lost: [usize; 2],
    /// What stands there instead, from the inside out.
    added: [Vec<char>; 2],
}

impl Ends {
    fn of(rewrites: &[&Rewrite]) -> Self {
        let mut ends = Self::default();
        for Rewrite { strips, adds: [before, after] } in rewrites {
            for (side, strip) in strips.iter().enumerate() {
                let added = &mut ends.added[side];
                ends.lost[side] += strip.len().saturating_sub(added.len());
                added.truncate(added.len().saturating_sub(strip.len()));
            }
            ends.added[0].extend(before.chars().rev());
            ends.added[1].extend(after.chars());
        }
        ends
    }
}
