//! The values that a federation mentions, grouped by the copy rows that they can travel along.

use std::collections::{BTreeMap, BTreeSet};

use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::finding::Finding;
use crate::analysis::access::engine::Access;
use crate::analysis::logic::{Atom, Fact, Grant};
use crate::base::text::{dedupe, likeness};
use crate::base::visible;
use crate::model::{Acceptance, Attribute, FindingCode, Id, Record, Term};

pub(super) struct Values<'a> {
    access: &'a Access,
    groups: UnionFind<u32>,
    /// By group: the intervals that rows and conflicts tell apart.
    cuts: FxHashMap<u32, Vec<(i64, i64)>>,
    /// Each group with each code that it lists or that its rows and conflicts mention.
    named: FxHashSet<(u32, i64)>,
}

pub(super) struct Class {
    pub claims: Vec<Fact>,
    /// Whether its one claim stands for endlessly many.
    pub is_sample: bool,
}

impl<'a> Values<'a> {
    pub fn of(access: &'a Access) -> Self {
        let rules = || access.program.tables.values().flat_map(|rules| &rules.all);
        let mut groups = UnionFind::new(access.fed.next_id as usize);
        let conflicts = access.network.conflicts.values().flatten();
        let mut cuts: Vec<Atom> = conflicts.flat_map(|(_, claims)| claims).copied().collect();
        for rule in rules() {
            cuts.extend(&rule.when);
            match &rule.grant {
                Grant::Claim(fact) => cuts.push((*fact).into()),
                Grant::Copy { to, windows } => {
                    if let Some(from) = rule.when.first() {
                        groups.union(from.attribute.0, to.0);
                    }
                    let attribute = *to;
                    cuts.extend(windows.iter().map(|&(low, high)| Atom { attribute, low, high }));
                }
            }
        }
        // Whether a closed attribute lists a value tells values apart too.
        for (&attribute, range) in &access.program.ranges {
            let listed = range.listed.as_deref().unwrap_or_default();
            let runs = listed.chunk_by(|a, b| a.checked_add(1) == Some(*b));
            cuts.extend(runs.map(|run| Atom { attribute, low: run[0], high: run[run.len() - 1] }));
        }
        let mut by_group: FxHashMap<u32, Vec<(i64, i64)>> = FxHashMap::default();
        cuts.iter().for_each(|cut| {
            by_group.entry(groups.find_mut(cut.attribute.0)).or_default().push((cut.low, cut.high))
        });
        by_group.values_mut().for_each(dedupe);
        let listed = access.program.ranges.iter().flat_map(|(&attribute, range)| {
            range.listed.iter().flatten().map(move |&code| Fact { attribute, code })
        });
        let facts = cuts.iter().filter_map(|cut| cut.fact()).chain(listed);
        let named = facts.map(|fact| (groups.find(fact.attribute.0), fact.code)).collect();
        Self { access, groups, cuts: by_group, named }
    }

    /// The attribute's values, in classes whose members every row and conflict treats alike.
    pub fn classes(&self, attribute: Id) -> Vec<Class> {
        let program = &self.access.program;
        let cuts = self.cuts.get(&self.groups.find(attribute.0)).map_or(&[][..], Vec::as_slice);
        let fact = |code| Fact { attribute, code };
        let class = |cell: Atom| match program.listed_in(cell) {
            Some(listed) => {
                Some(Class { claims: listed.iter().copied().map(fact).collect(), is_sample: false })
            }
            None if program.is_integer(attribute) || cell.low < 0 => Some(Class {
                claims: vec![self.access.sample(cell)?],
                is_sample: cell.fact().is_none(),
            }),
            // Between the values that this group mentions lie those of others, as good as unnamed.
            None => {
                let codes = (cell.low..=cell.high).take_while(|code| {
                    self.named.contains(&(self.groups.find(attribute.0), *code))
                });
                Some(Class { claims: codes.map(fact).collect(), is_sample: false })
            }
        };
        let cells = self.access.cells(program.tight(Atom::any(attribute)), cuts.iter().copied());
        cells.into_iter().filter_map(class).collect()
    }

    pub fn near_misses(&self) -> Vec<Finding> {
        let Access { fed, program, network, .. } = self.access;
        let mut mentioned: BTreeSet<Fact> = BTreeSet::new();
        for (&attribute, range) in &program.ranges {
            mentioned.extend(range.listed.iter().flatten().map(|&code| Fact { attribute, code }));
        }
        let counts = |record: &Record| {
            !matches!(record, Record::Attribute(_) | Record::Expectation(_) | Record::Acceptance(_))
        };
        for record in fed.records.values().filter(|record| counts(record)) {
            Record::clone(record).for_each_value(&mut |attribute, value| {
                mentioned.extend(program.codes.code(value).map(|code| Fact { attribute, code }))
            });
        }
        let alternatives = network.actions.iter().flat_map(|action| action.contract.iter());
        mentioned.extend(alternatives.flat_map(|it| &it.claims).flat_map(|it| &it.spelled));
        // One spelling is one value, in however many of the group's attributes it occurs.
        let mut alike: BTreeMap<(u32, String), Vec<Fact>> = BTreeMap::new();
        for fact in mentioned.into_iter().filter(|fact| !program.is_integer(fact.attribute)) {
            let likeness = likeness(program.codes.text(fact.code).unwrap_or_default());
            let spellings =
                alike.entry((self.groups.find(fact.attribute.0), likeness)).or_default();
            spellings
                .extend((!spellings.iter().any(|known| known.code == fact.code)).then_some(fact));
        }
        const SPELLINGS: usize = 20;
        let pairs = alike.values().flat_map(|all| {
            (1..all.len()).flat_map(move |b| (0..b.min(SPELLINGS)).map(move |a| (all[a], all[b])))
        });
        pairs.map(|(first, second)| self.near_miss(first, second)).collect()
    }

    fn near_miss(&self, first: Fact, second: Fact) -> Finding {
        let Access { fed, other, .. } = self.access;
        let words = |fact: Fact| {
            let value = self.access.claim_of(fact, other).value;
            format!("`{}` of the {}", visible(&value), fed.describe(fact.attribute))
        };
        let message = format!(
            "The values {} and {} differ only by case, spacing or invisible characters.",
            words(first),
            words(second)
        );
        let hint = "Values are exact. If both mean the same, spell them the same.";
        let finding = Finding::new(FindingCode::NearMiss, message, hint);
        let domain = fed.domain_of(second.attribute);
        let claim = self.access.claim_of(second, other);
        let own = fed.get::<Attribute>(second.attribute);
        let value = Some(claim.value).filter(|value| own.is_some_and(|own| own.allows(value)));
        let claim = Some(Term { attribute: claim.attribute, value });
        let key = Acceptance { domain, claim, ..Acceptance::of(finding.code) };
        Finding {
            records: vec![first.attribute, second.attribute],
            ..self.access.keyed(finding, key)
        }
    }
}
