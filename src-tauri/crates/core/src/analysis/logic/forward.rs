//! Tables run over tokens.

use smallvec::SmallVec;

use super::claims::Fact;
use super::exchange::Exchange;
use super::program::Program;
use super::rules::{Grant, Rule, Rules};
use super::token::Token;
use crate::base::limits::{VALUE_FLOWS, VALUE_REWRITES};
use crate::model::{Id, Table};

/// One row granting one claim.
#[derive(Debug, Clone)]
pub(crate) struct Firing {
    pub row: Id,
    pub granted: Fact,
    /// The claims that met its conditions.
    pub used: SmallVec<[Fact; 2]>,
    /// Whether `used` are claims of the token that came in, rather than of the one being closed.
    pub crosses: bool,
}

impl Program {
    /// The token after the exchange.
    pub fn pass(&self, exchange: Exchange, token: &Token) -> Token {
        self.run(exchange, token, None)
    }

    /// The token after the exchange, and the rows that fired, in order.
    pub fn trace(&self, exchange: Exchange, token: &Token) -> (Token, Vec<Firing>) {
        let mut firings = Vec::new();
        (self.run(exchange, token, Some(&mut firings)), firings)
    }

    fn run(&self, via: Exchange, token: &Token, firings: Option<&mut Vec<Firing>>) -> Token {
        let rules = |table: Option<Table>| table.and_then(|table| self.tables.get(&table));
        let mut run =
            Run { program: self, firings, crosses: true, rewrites: true, granted: Facts::new() };
        match (via, rules(via.table())) {
            (Exchange::Home(_), _) => run.granted.extend_from_slice(token.facts()),
            (_, Some(rules)) => run.fire(rules, token, token.facts()),
            (_, None) => {}
        }
        // With room for the claims that derive rows are likely to add.
        let mut facts = Vec::with_capacity(run.granted.len() + run.granted.len().min(16));
        facts.extend_from_slice(&run.granted);
        let mut result = Token::new(&self.codes, facts);
        if let Some(derive) = rules(via.closure()) {
            run.close(derive, &mut result);
        }
        result
    }

    /// What one rule grants to a token.
    pub fn granted(&self, rule: &Rule, token: &Token) -> impl Iterator<Item = Fact> {
        let mut run = Run {
            program: self,
            firings: None,
            crosses: true,
            rewrites: true,
            granted: Facts::new(),
        };
        run.apply(rule, token);
        run.granted.into_iter()
    }

    /// What a copy makes of a claim that meets its first condition.
    pub fn copied(&self, rule: &Rule, source: Fact) -> Option<Fact> {
        match &rule.grant {
            Grant::Claim(_) => None,
            Grant::Copy { to, windows } => {
                let (low, _) =
                    windows.get(windows.partition_point(|&(_, high)| high < source.code))?;
                (*low <= source.code).then_some(Fact { attribute: *to, ..source })
            }
            Grant::Rewrite { to, rewrite } => {
                self.fact(*to, &rewrite.apply(&self.codes.text(source.code)?)?)
            }
        }
    }
}

type Facts = SmallVec<[Fact; 32]>;

/// One exchange under way.
struct Run<'a> {
    program: &'a Program,
    firings: Option<&'a mut Vec<Firing>>,
    crosses: bool,
    /// False once values have gone round a loop of derive rows too often. The token then lacks the
    /// rest, which can only deny, and the check says `incomplete`.
    rewrites: bool,
    granted: Facts,
}

impl Run<'_> {
    /// Begins with what was granted last.
    fn close(&mut self, derive: &Rules, token: &mut Token) {
        let (mut news, mut loops) = (std::mem::take(&mut self.granted), 0);
        let most = VALUE_FLOWS + VALUE_REWRITES * token.facts().len();
        self.crosses = false;
        loop {
            self.fire(derive, token, &news);
            news.clear();
            news.extend(self.granted.drain(..).filter(|&fact| token.insert(fact)));
            if news.is_empty() {
                return;
            }
            if news.iter().any(|fact| derive.looping.contains(&fact.attribute)) {
                loops += 1;
                self.rewrites = loops <= 2 * VALUE_REWRITES && token.facts().len() <= most;
            }
        }
    }

    /// Applies the rules that have to do with `news`.
    fn fire(&mut self, rules: &Rules, token: &Token, news: &[Fact]) {
        let mut woken: SmallVec<[usize; 16]> = SmallVec::from_slice(&rules.unconditional);
        for same in news.chunk_by(|a, b| a.attribute == b.attribute) {
            woken.extend_from_slice(rules.watching(same[0].attribute));
            for asker in same.iter().flat_map(|&fact| rules.asking(fact)) {
                match asker.outright {
                    Some(fact) if self.firings.is_none() => self.granted.push(fact),
                    _ => woken.push(asker.rule),
                }
            }
        }
        woken.sort_unstable();
        woken.dedup();
        woken.into_iter().for_each(|index| self.apply(&rules.all[index], token));
    }

    fn apply(&mut self, rule: &Rule, token: &Token) {
        if !token.meets_all(&rule.when) || (!self.rewrites && rule.rewrite().is_some()) {
            return;
        }
        let mut grant = |fact, copied: Option<Fact>| {
            self.granted.push(fact);
            if let Some(firings) = &mut self.firings {
                let others = rule.when.iter().skip(usize::from(copied.is_some()));
                let others = others.filter_map(|&atom| token.meeting(atom).next());
                let used = copied.into_iter().chain(others).collect();
                firings.push(Firing { row: rule.row, granted: fact, used, crosses: self.crosses });
            }
        };
        match (&rule.grant, rule.copies()) {
            (Grant::Claim(fact), _) => grant(*fact, None),
            (_, copy) => {
                for source in copy.into_iter().flat_map(|(from, _)| token.meeting(from)) {
                    self.program
                        .copied(rule, source)
                        .into_iter()
                        .for_each(|it| grant(it, Some(source)));
                }
            }
        }
    }
}

/// The rows that led to the `wanted` claims after an exchange, and the claims that they took from
/// the token that came in. `held` are claims that needed no row.
pub(crate) fn blame(firings: &[Firing], mut wanted: Token, held: &Token) -> (Vec<Id>, Token) {
    let (mut rows, mut taken) = (Vec::new(), wanted.filtered(|_| false));
    for (index, firing) in firings.iter().enumerate().rev() {
        let is_first = || !firings[..index].iter().any(|earlier| earlier.granted == firing.granted);
        if wanted.meets(firing.granted.into()) && !held.meets(firing.granted.into()) && is_first() {
            rows.insert(0, firing.row);
            for &fact in &firing.used {
                if firing.crosses { &mut taken } else { &mut wanted }.insert(fact);
            }
        }
    }
    (rows, taken)
}
