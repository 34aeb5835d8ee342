//! The federated tokens that a domain's holders can have.
//!
//! More claims never send less, so the fullest holders tell all. Only conflicts and attributes with
//! one number make them several, and each group of those that bear on each other is one choice.

use std::collections::{BTreeMap, BTreeSet};

use petgraph::unionfind::UnionFind;

use super::cells::{Cells, Goal, ends};
use crate::analysis::logic::{Atom, Exchange, Fact, Formula, OTHER_TEXT, Token, TooComplex};
use crate::base::limits::{MINIMAL_SETS, SEARCH_STEPS};
use crate::model::{
    Bound, FederatedValues, Id, SentNumber, SentOption, SentTokens, Source, ValueSet,
};

/// The things of which a holder has at most one: the cells of an integer attribute, or a single
/// group of text claims that conflicts treat alike.
type Variable = Vec<Vec<Atom>>;

/// What one holder sends beyond what all can: cells, and for each number its cell and attributes.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Sent {
    claims: BTreeSet<Atom>,
    numbers: BTreeMap<Id, (BTreeSet<Id>, i64, i64)>,
}

pub(super) fn tokens(cells: &Cells) -> Result<SentTokens, TooComplex> {
    let forbidden = cells.access.forbidden(cells.domain)?;
    let goals = cells.goals(Exchange::Home(cells.domain))?;
    let (free, variables) = holdings(cells, &goals, &forbidden);
    let (certain, open): (Vec<_>, Vec<_>) = goals.iter().partition(|goal| goal.needs.holds(&free));
    let always = BTreeSet::from_iter(certain.iter().map(|goal| goal.cell));
    let mut choices = Vec::new();
    for group in groups(&variables, &open, &forbidden) {
        let bears = |goal: &&&Goal| {
            goal.needs.sets().iter().flatten().any(|atom| group.iter().any(|it| touches(it, atom)))
        };
        let goals = Vec::from_iter(open.iter().filter(bears).copied());
        let mut search =
            Search { cells, goals, forbidden: &forbidden, found: BTreeSet::new(), steps: 0 };
        search.choose(&group, &free, &mut Vec::new())?;
        let mut options =
            Vec::from_iter(fullest(search.found).iter().map(|it| option(cells, it, &always)));
        options.sort_unstable();
        choices.extend((!options.is_empty()).then_some(options));
    }
    choices.sort_unstable();
    Ok(SentTokens {
        always: spelled(cells, &always),
        choices,
        exceptions: exceptions(cells, &forbidden),
    })
}

fn claim_for(cell: &Atom) -> Fact {
    Fact { attribute: cell.attribute, code: ends(*cell).0 }
}

fn touches(variable: &Variable, condition: &Atom) -> bool {
    variable[0][0].attribute == condition.attribute
        && variable.iter().flatten().any(|cell| Atom::from(claim_for(cell)).implies(*condition))
}

/// The claims that go with any others, and the rest. Only what helps to send something counts.
fn holdings(cells: &Cells, goals: &[Goal], forbidden: &Formula) -> (Token, Vec<Variable>) {
    let program = &cells.access.program;
    let asked =
        goals.iter().flat_map(|goal| goal.needs.sets()).flatten().map(|atom| atom.attribute);
    let barred = BTreeSet::from_iter(forbidden.sets().iter().flatten());
    let (mut free, mut variables) = (Vec::new(), Vec::new());
    for attribute in BTreeSet::from_iter(asked) {
        let own = cells.of_attribute(attribute);
        if program.is_integer(attribute) {
            variables.push(own.into_iter().map(|cell| vec![cell]).collect());
            continue;
        }
        let mut alike: BTreeMap<Vec<&Atom>, Vec<Atom>> = BTreeMap::new();
        for cell in own {
            let met = barred.iter().copied().filter(|atom| cell.implies(**atom));
            alike.entry(met.collect()).or_default().push(cell);
        }
        free.extend(alike.remove(&Vec::new()).iter().flatten().map(claim_for));
        variables.extend(alike.into_values().map(|group| vec![group]));
    }
    (program.token_of(free), variables)
}

/// Variables belong together if one conflict, or one way to a federated claim, involves both.
fn groups<'a>(
    variables: &'a [Variable],
    goals: &[&Goal],
    forbidden: &Formula,
) -> Vec<Vec<&'a Variable>> {
    let mut linked = UnionFind::new(variables.len());
    for set in goals.iter().flat_map(|goal| goal.needs.sets()).chain(forbidden.sets()) {
        let involved =
            (0..variables.len()).filter(|&at| set.iter().any(|atom| touches(&variables[at], atom)));
        involved.reduce(|first, other| {
            linked.union(first, other);
            first
        });
    }
    let mut groups: BTreeMap<usize, Vec<&Variable>> = BTreeMap::new();
    for (index, variable) in variables.iter().enumerate() {
        groups.entry(linked.find(index)).or_default().push(variable);
    }
    groups.into_values().collect()
}

struct Search<'a> {
    cells: &'a Cells<'a>,
    goals: Vec<&'a Goal>,
    forbidden: &'a Formula,
    found: BTreeSet<Sent>,
    steps: usize,
}

impl Search<'_> {
    /// `numbers` are the cells of the integers that `holder` has.
    fn choose(
        &mut self,
        rest: &[&Variable],
        holder: &Token,
        numbers: &mut Vec<Atom>,
    ) -> Result<(), TooComplex> {
        crate::base::cancel::checkpoint();
        self.steps +=
            1 + self.forbidden.size() + if rest.is_empty() { self.goals.len() } else { 0 };
        if self.steps > SEARCH_STEPS || self.found.len() > 10 * MINIMAL_SETS {
            return Err(TooComplex);
        }
        if self.forbidden.holds(holder) {
            return Ok(());
        }
        let Some((variable, rest)) = rest.split_first() else {
            self.found.insert(self.sent(holder, numbers));
            return Ok(());
        };
        let is_number = self.cells.access.program.is_integer(variable[0][0].attribute);
        for held in *variable {
            let more = self
                .cells
                .access
                .program
                .token_of(holder.facts().iter().copied().chain(held.iter().map(claim_for)));
            numbers.extend(is_number.then_some(held[0]));
            self.choose(rest, &more, numbers)?;
            numbers.truncate(numbers.len() - usize::from(is_number));
        }
        // Going without helps only where it lifts a conflict.
        let is_barred = self.forbidden.sets().iter().flatten().any(|atom| touches(variable, atom));
        if is_barred { self.choose(rest, holder, numbers) } else { Ok(()) }
    }

    fn sent(&self, holder: &Token, numbers: &[Atom]) -> Sent {
        let mut sent = Sent { claims: BTreeSet::new(), numbers: BTreeMap::new() };
        for goal in &self.goals {
            for set in goal.needs.sets().iter().filter(|set| holder.meets_all(set)) {
                let copied = set.iter().filter(|&&atom| self.cells.is_copied(atom, goal));
                let mut own = copied
                    .filter_map(|atom| numbers.iter().find(|it| it.attribute == atom.attribute));
                match own.next() {
                    Some(&cell) => {
                        let (attribute, (low, high)) = (cell.attribute, ends(cell));
                        let number =
                            sent.numbers.entry(attribute).or_insert((BTreeSet::new(), low, high));
                        number.0.insert(goal.cell.attribute);
                    }
                    None => _ = sent.claims.insert(goal.cell),
                }
            }
        }
        sent
    }
}

/// Without those that another holds whole, and with neighbouring numbers joined, so that the result
/// shows no bound that makes no difference.
fn fullest(found: BTreeSet<Sent>) -> Vec<Sent> {
    let mut all = Vec::from_iter(found);
    for attribute in BTreeSet::from_iter(all.iter().flat_map(|sent| sent.numbers.keys().copied())) {
        let mut alike: BTreeMap<_, Vec<(i64, i64)>> = BTreeMap::new();
        for mut sent in all {
            let number = sent.numbers.remove(&attribute);
            let ends = number.as_ref().map(|&(_, low, high)| (low, high));
            alike.entry((sent, number.map(|it| it.0))).or_default().extend(ends);
        }
        all = Vec::new();
        for ((sent, copies), mut ends) in alike {
            let Some(copies) = copies else {
                all.push(sent);
                continue;
            };
            ends.sort_unstable();
            for run in ends.chunk_by(|a, b| a.1.checked_add(1) == Some(b.0)) {
                let mut joined = sent.clone();
                joined.numbers.insert(attribute, (copies.clone(), run[0].0, run[run.len() - 1].1));
                all.push(joined);
            }
        }
    }
    let is_within = |less: &Sent, more: &Sent| {
        let has = |(attribute, (copies, low, high)): (&Id, &(BTreeSet<Id>, i64, i64))| {
            let other = more.numbers.get(attribute);
            other.is_some_and(|other| {
                copies.is_subset(&other.0) && other.1 <= *low && *high <= other.2
            })
        };
        less != more && less.claims.is_subset(&more.claims) && less.numbers.iter().all(has)
    };
    let is_telling = |sent: &&Sent| !(sent.claims.is_empty() && sent.numbers.is_empty());
    let kept =
        all.iter().filter(is_telling).filter(|less| !all.iter().any(|more| is_within(less, more)));
    kept.cloned().collect()
}

fn option(cells: &Cells, sent: &Sent, always: &BTreeSet<Atom>) -> SentOption {
    let number = |(copies, low, high): &(BTreeSet<Id>, i64, i64)| {
        let attributes = BTreeSet::from_iter(copies.iter().map(|&id| cells.uri(id)));
        SentNumber { attributes: Vec::from_iter(attributes), low: Bound(*low), high: Bound(*high) }
    };
    let mut numbers = Vec::from_iter(sent.numbers.values().map(number));
    numbers.sort_unstable();
    // "Any text but these" should not list what every holder can send anyway.
    let is_open_ended = |cell: &&Atom| {
        !cells.access.program.is_integer(cell.attribute)
            && sent.claims.contains(&Atom::between(cell.attribute, OTHER_TEXT, OTHER_TEXT))
    };
    let claims = sent.claims.iter().chain(always.iter().filter(is_open_ended)).copied().collect();
    SentOption { claims: spelled(cells, &claims), numbers }
}

fn spelled(cells: &Cells, claims: &BTreeSet<Atom>) -> Vec<FederatedValues> {
    let claims = Vec::from_iter(claims.iter().copied());
    let each = claims.chunk_by(|a, b| a.attribute == b.attribute);
    // Numbers that a holder can have together are constants of rows, and so are few.
    let spell = |own: &[Atom]| match cells.access.program.is_integer(own[0].attribute) {
        true => {
            let values =
                ValueSet::OneOf(own.iter().map(|&cell| ends(cell).0.to_string()).collect());
            vec![FederatedValues { attribute: cells.uri(own[0].attribute), values }]
        }
        false => cells.spelled(own),
    };
    let mut all = Vec::from_iter(each.flat_map(spell));
    all.sort_unstable();
    all
}

/// A listed user or service may hold what no possible holder does, and then counts by itself.
fn exceptions(cells: &Cells, forbidden: &Formula) -> Vec<Vec<FederatedValues>> {
    let (access, domain) = (cells.access, cells.domain);
    let is_apart = |&resident: &Id| {
        let holds = access.fed.holds_of(resident);
        let own = access.program.token(holds);
        let is_given = |fact: &Fact| access.program.ranges[&fact.attribute].source == Source::User;
        forbidden.holds(&own)
            || !own.facts().iter().all(is_given)
            || access.fed.check_holder(domain, holds).is_err()
    };
    let token = |resident: Id| {
        let sent =
            access.program.pass(Exchange::Outbound(domain), &access.network.token_of(resident));
        let each = sent.facts().iter().map(|&fact| FederatedValues {
            attribute: cells.uri(fact.attribute),
            values: ValueSet::OneOf(vec![cells.value(fact)]),
        });
        Vec::from_iter(BTreeSet::from_iter(each))
    };
    let residents = access.network.residents_of(domain);
    let tokens = BTreeSet::from_iter(residents.filter(is_apart).map(token));
    tokens.into_iter().filter(|token| !token.is_empty()).collect()
}
