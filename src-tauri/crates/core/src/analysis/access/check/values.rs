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
    pub groups: UnionFind<u32>,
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
            rule.copies()
                .into_iter()
                .for_each(|(from, to)| _ = groups.union(from.attribute.0, to.0));
            match &rule.grant {
                Grant::Claim(fact) => cuts.push((*fact).into()),
                Grant::Copy { to, windows } => {
                    cuts.extend(windows.iter().map(|&(low, high)| Atom::between(*to, low, high)));
                }
                Grant::Rewrite { .. } => {}
            }
        }
        // Whether a closed attribute lists a value tells values apart too.
        for (&attribute, range) in &access.program.ranges {
            let listed = range.listed.as_deref().unwrap_or_default();
            let runs = listed.chunk_by(|a, b| a.checked_add(1) == Some(*b));
            cuts.extend(runs.map(|run| Atom::between(attribute, run[0], run[run.len() - 1])));
        }
        let mut by_group: FxHashMap<u32, Vec<(i64, i64)>> = FxHashMap::default();
        cuts.iter().for_each(|cut| {
            by_group.entry(groups.find_mut(cut.attribute.0)).or_default().extend(cut.interval())
        });
        by_group.values_mut().for_each(dedupe);
        let listed = access.program.ranges.iter().flat_map(|(&attribute, range)| {
            range.listed.iter().flatten().map(move |&code| Fact { attribute, code })
        });
        let facts = cuts.iter().filter_map(|cut| cut.fact()).chain(listed);
        let named = facts.map(|fact| (groups.find(fact.attribute.0), fact.code)).collect();
        Self { access, groups, cuts: by_group, named }
    }

    /// The attribute's values, in classes whose members every row and conflict treats alike. No
    /// pattern or template may bear on it.
    pub fn classes(&self, attribute: Id) -> Vec<Class> {
        let program = &self.access.program;
        let cuts = self.cuts.get(&self.groups.find(attribute.0)).map_or(&[][..], Vec::as_slice);
        let fact = |code| Fact { attribute, code };
        let class = |cell: Atom| match (program.listed_in(cell), cell.interval()?) {
            (Some(listed), _) => {
                Some(Class { claims: listed.iter().copied().map(fact).collect(), is_sample: false })
            }
            (None, (low, _)) if program.is_integer(attribute) || low < 0 => Some(Class {
                claims: vec![program.sample(cell)?],
                is_sample: cell.fact().is_none(),
            }),
            // Between the values that this group mentions lie those of others, as good as unnamed.
            (None, (low, high)) => {
                let is_named =
                    |code: &i64| self.named.contains(&(self.groups.find(attribute.0), *code));
                Some(Class {
                    claims: (low..=high).take_while(is_named).map(fact).collect(),
                    is_sample: false,
                })
            }
        };
        let whole = program.tight(Atom::any(attribute)).interval();
        whole
            .into_iter()
            .flat_map(|it| program.cells(attribute, it, cuts))
            .filter_map(class)
            .collect()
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
            let likeness = likeness(&program.codes.text(fact.code).unwrap_or_default());
            let spellings =
                alike.entry((self.groups.find(fact.attribute.0), likeness)).or_default();
            spellings
                .extend((!spellings.iter().any(|known| known.code == fact.code)).then_some(fact));
        }
        const SPELLINGS: usize = 20;
        let pairs = alike.values().flat_map(|all| {
            (1..all.len()).flat_map(move |b| (0..b.min(SPELLINGS)).map(move |a| (all[a], all[b])))
        });
        let pairs = pairs.map(|(first, second)| self.near_miss(first, second));
        pairs.chain(self.stars()).collect()
    }

    /// The values of open attributes that conditions ask for, and that look like patterns.
    fn stars(&self) -> impl Iterator<Item = Finding> {
        let Access { fed, program, network, .. } = self.access;
        let in_rows =
            program.tables.values().flat_map(|rules| &rules.all).flat_map(|rule| &rule.when);
        let is_open = |atom: &&Atom| {
            !program.is_integer(atom.attribute) && program.ranges[&atom.attribute].listed.is_none()
        };
        let asked =
            in_rows.chain(network.conditions()).filter(is_open).filter_map(|atom| atom.fact());
        let has_star =
            |fact: &Fact| program.codes.text(fact.code).is_some_and(|it| it.contains('*'));
        BTreeSet::from_iter(asked.filter(has_star)).into_iter().map(|fact| {
            let (name, claim) = (fed.name_of(fact.attribute), self.access.claim_of(fact));
            let message = format!(
                "A condition asks for `{}` of the {}, which is that very text, star and all.",
                claim.value,
                fed.describe(fact.attribute)
            );
            let hint =
                format!("If any text may stand there, ask for `{name} like {}`.", claim.value);
            let finding = Finding::new(FindingCode::NearMiss, message, hint);
            let (domain, claim) = (fed.domain_of(fact.attribute), Some(self.access.term_of(fact)));
            let key = Acceptance { domain, claim, ..Acceptance::of(finding.code) };
            Finding { records: vec![fact.attribute], ..self.access.keyed(finding, key) }
        })
    }

    fn near_miss(&self, first: Fact, second: Fact) -> Finding {
        let Access { fed, .. } = self.access;
        let words = |fact: Fact| {
            let value = self.access.claim_of(fact).value;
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
        let claim = self.access.claim_of(second);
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
