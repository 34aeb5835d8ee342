//! Tables run over tokens.

use smallvec::SmallVec;

use super::claims::{Fact, Token};
use super::exchange::Exchange;
use super::program::{Grant, Program, Rules};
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

    fn run(&self, via: Exchange, token: &Token, mut firings: Option<&mut Vec<Firing>>) -> Token {
        let rules = |table: Option<Table>| table.and_then(|table| self.tables.get(&table));
        let (mut news, mut granted) = (Facts::new(), Facts::new());
        match (via, rules(via.table())) {
            (Exchange::Home(_), _) => news.extend_from_slice(token.facts()),
            (_, Some(rules)) => {
                rules.fire(token, token.facts(), true, firings.as_deref_mut(), &mut news)
            }
            (_, None) => {}
        }
        let mut result = Token::with_room(&news);
        if let Some(derive) = rules(via.closure()) {
            loop {
                derive.fire(&result, &news, false, firings.as_deref_mut(), &mut granted);
                news.clear();
                news.extend(granted.drain(..).filter(|&fact| result.insert(fact)));
                if news.is_empty() {
                    break;
                }
            }
        }
        result
    }
}

type Facts = SmallVec<[Fact; 32]>;

impl Rules {
    /// Adds to `granted` what the rules that have to do with `news` grant to the token.
    fn fire(
        &self,
        token: &Token,
        news: &[Fact],
        crosses: bool,
        mut firings: Option<&mut Vec<Firing>>,
        granted: &mut Facts,
    ) {
        let mut woken: SmallVec<[usize; 16]> = SmallVec::from_slice(&self.unconditional);
        for same in news.chunk_by(|a, b| a.attribute == b.attribute) {
            woken.extend_from_slice(self.watching(same[0].attribute));
            for asker in same.iter().flat_map(|&fact| self.asking(fact)) {
                match asker.outright {
                    Some(fact) if firings.is_none() => granted.push(fact),
                    _ => woken.push(asker.rule),
                }
            }
        }
        woken.sort_unstable();
        woken.dedup();
        let woken = woken.into_iter().map(|index| &self.all[index]);
        for rule in woken.filter(|rule| token.meets_all(&rule.when)) {
            let mut grant = |fact, copied: Option<Fact>| {
                granted.push(fact);
                if let Some(firings) = &mut firings {
                    let others = rule.when.iter().skip(usize::from(copied.is_some()));
                    let others = others.filter_map(|&atom| token.meeting(atom).next());
                    let used = copied.into_iter().chain(others).collect();
                    firings.push(Firing { row: rule.row, granted: fact, used, crosses });
                }
            };
            match &rule.grant {
                Grant::Claim(fact) => grant(*fact, None),
                Grant::Copy { to, windows } => {
                    for source in
                        rule.when.first().into_iter().flat_map(|&first| token.meeting(first))
                    {
                        let window =
                            windows.get(windows.partition_point(|&(_, high)| high < source.code));
                        if window.is_some_and(|&(low, _)| low <= source.code) {
                            grant(Fact { attribute: *to, ..source }, Some(source));
                        }
                    }
                }
            }
        }
    }
}

/// The rows that led to the `wanted` claims after an exchange, and the claims that they took from
/// the token that came in. `held` are claims that needed no row.
pub(crate) fn blame(firings: &[Firing], mut wanted: Token, held: &Token) -> (Vec<Id>, Token) {
    let (mut rows, mut taken) = (Vec::new(), Token::default());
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
