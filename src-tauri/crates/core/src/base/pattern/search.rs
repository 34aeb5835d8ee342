//! Finding a member of a set of texts, or showing that it has none.

use std::collections::{BTreeSet, VecDeque};

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson;
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Dot, Hir, Look, Repetition};
use rustc_hash::FxHashSet;

use super::glob::{Glob, Piece};
use super::text_set::TextSet;
use crate::base::limits::PATTERN_STATES;

/// The patterns' automaton has more than [`PATTERN_STATES`] states.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct SearchTooLong;

/// A member that is not empty. People will read it, so it has `filler` for each star if it can.
pub(crate) fn find_member(set: &TextSet, filler: &str) -> Result<Option<String>, SearchTooLong> {
    if set.is_plainly_empty() {
        return Ok(None);
    }
    let filled = set.required().iter().flatten().map(|glob| glob.filled(filler));
    let mut plain = filled.chain([filler.to_owned()]);
    match plain.find(|text| !text.is_empty() && set.contains(text)) {
        Some(text) => Ok(Some(text)),
        None => Automaton::of(set).and_then(Automaton::shortest_member).ok_or(SearchTooLong),
    }
}

/// Runs all patterns of a set at once.
struct Automaton<'a> {
    set: &'a TextSet,
    /// Each pattern, with the index of its list unless it is an exception.
    globs: Vec<(&'a Glob, Option<usize>)>,
    dfa: DFA,
    cache: Cache,
}

impl<'a> Automaton<'a> {
    fn of(set: &'a TextSet) -> Option<Self> {
        let lists = set.required().iter().enumerate();
        let required = lists.flat_map(|(list, all)| all.iter().map(move |it| (it, Some(list))));
        let globs = Vec::from_iter(required.chain(set.excepted().iter().map(|it| (it, None))));
        let nfa = thompson::Compiler::new()
            .configure(thompson::Config::new().utf8(false))
            .build_many_from_hir(&Vec::from_iter(globs.iter().map(|(glob, _)| expression(glob))))
            .ok()?;
        // The search remembers states, so the cache must fail rather than forget them.
        let config = DFA::config()
            .match_kind(MatchKind::All)
            .cache_capacity(64 << 20)
            .minimum_cache_clear_count(Some(0));
        let dfa = DFA::builder().configure(config).build_from_nfa(nfa).ok()?;
        Some(Self { set, globs, cache: dfa.create_cache(), dfa })
    }

    /// `None` past the limit.
    fn shortest_member(mut self) -> Option<Option<String>> {
        let anchored = start::Config::new().anchored(Anchored::Yes);
        let start = self.dfa.start_state(&mut self.cache, &anchored).ok()?;
        let alphabet = self.alphabet();
        let (mut pending, mut seen) =
            (VecDeque::from([(start, String::new())]), FxHashSet::default());
        while let Some((from, text)) = pending.pop_front() {
            crate::base::cancel::checkpoint();
            for &letter in &alphabet {
                let state = self.after(from, letter)?;
                if !seen.insert(state) {
                    continue;
                }
                let (matched, longer) = (self.matched(state)?, format!("{text}{letter}"));
                let lists = BTreeSet::from_iter(matched.iter().map(|(_, list)| *list));
                if !lists.contains(&None) && lists.len() == self.set.required().len() {
                    return Some(Some(longer));
                }
                let is_excepted_for_good = |(glob, list): &(&Glob, Option<usize>)| {
                    list.is_none() && glob.pieces().last() == Some(&Piece::Star)
                };
                if !matched.iter().any(is_excepted_for_good) {
                    pending.push_back((state, longer));
                }
            }
            if seen.len() > PATTERN_STATES {
                return None;
            }
        }
        Some(None)
    }

    /// One character for all that no pattern names, and then those that some pattern does.
    fn alphabet(&self) -> Vec<char> {
        let pieces = BTreeSet::from_iter(self.globs.iter().flat_map(|(glob, _)| glob.pieces()));
        let named = BTreeSet::from_iter(pieces.into_iter().flat_map(|piece| piece.characters()));
        let mut others = ('x'..='z').chain('a'..='w').chain('0'..='9').chain('À'..=char::MAX);
        others.find(|letter| !named.contains(letter)).into_iter().chain(named).collect()
    }

    fn after(&mut self, state: LazyStateID, letter: char) -> Option<LazyStateID> {
        let step = |state, byte| self.dfa.next_state(&mut self.cache, state, byte).ok();
        letter.encode_utf8(&mut [0; 4]).bytes().try_fold(state, step)
    }

    /// The patterns that match a text which ends in this state.
    fn matched(&mut self, state: LazyStateID) -> Option<Vec<(&'a Glob, Option<usize>)>> {
        let end = self.dfa.next_eoi_state(&mut self.cache, state).ok()?;
        let count = if end.is_match() { self.dfa.match_len(&self.cache, end) } else { 0 };
        let glob = |index| self.globs[self.dfa.match_pattern(&self.cache, end, index).as_usize()];
        Some((0..count).map(glob).collect())
    }
}

fn expression(glob: &Glob) -> Hir {
    let piece = |piece: &Piece| match piece {
        Piece::Star => {
            let sub = Box::new(Hir::dot(Dot::AnyByte));
            Hir::repetition(Repetition { min: 0, max: None, greedy: true, sub })
        }
        _ => {
            let cases = piece.characters().into_iter().map(|it| ClassUnicodeRange::new(it, it));
            Hir::class(Class::Unicode(ClassUnicode::new(cases)))
        }
    };
    Hir::concat(glob.pieces().iter().map(piece).chain([Hir::look(Look::End)]).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(longest: usize) -> Vec<String> {
        let mut all = vec![String::new()];
        for at in 0.. {
            if all[at].chars().count() == longest {
                break;
            }
            let longer = ['a', 'A', 'b', 'é', 'z'].map(|letter| format!("{}{letter}", all[at]));
            all.extend(longer);
        }
        all
    }

    fn random_set(dice: &mut fastrand::Rng) -> TextSet {
        let mut globs = |least| {
            let count = dice.usize(least..3);
            let glob = |_| {
                let length = dice.usize(1..4);
                let text = (0..length).map(|_| ['a', 'A', 'b', 'é', '*', '*'][dice.usize(..6)]);
                Glob::parse(&String::from_iter(text), dice.u8(..4) == 0)
            };
            (0..count).map(glob).collect()
        };
        TextSet::new(globs(1), globs(0))
    }

    #[test]
    fn sets_combine_as_their_members_do_and_a_search_misses_none() {
        let (texts, mut dice, mut empty) = (texts(4), fastrand::Rng::with_seed(16), 0);
        for _ in 0..300 {
            let (one, other) = (random_set(&mut dice), random_set(&mut dice));
            let (both, rest) = (one.and(&other), one.without(&other));
            for text in &texts {
                let (a, b) = (one.contains(text), other.contains(text));
                assert_eq!(both.contains(text), a && b, "{text}: {one:?} {other:?}");
                assert_eq!(rest.iter().any(|it| it.contains(text)), a && !b, "{text}");
                assert!(!(one.plainly_includes(&other) && b && !a), "{text}");
            }
            for set in rest.iter().chain([&both]) {
                match find_member(set, "other").unwrap() {
                    Some(text) => assert!(!text.is_empty() && set.contains(&text)),
                    None => {
                        empty += 1;
                        assert!(!texts[1..].iter().any(|text| set.contains(text)), "{set:?}");
                    }
                }
            }
        }
        assert!(empty > 30);
    }

    #[test]
    fn a_search_finds_what_only_case_or_overlap_allows() {
        let glob = |text| Glob::parse(text, false);
        let other_case = TextSet::new(vec![Glob::parse("σ", true)], vec![glob("σ"), glob("Σ")]);
        assert_eq!(find_member(&other_case, "x"), Ok(Some("ς".to_owned())));
        let like = |text| TextSet::new(vec![glob(text)], Vec::new());
        assert_eq!(find_member(&like("ab*").and(&like("*bc")), "x"), Ok(Some("abc".to_owned())));
        let covered = TextSet::new(vec![Glob::parse("a*", true)], vec![glob("a*"), glob("A*")]);
        assert_eq!(find_member(&covered, "x"), Ok(None));
    }
}
