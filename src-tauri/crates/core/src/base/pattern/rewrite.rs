//! Taking fixed ends off a text, and putting others on.

use super::glob::{Glob, Piece};
use super::text_set::TextSet;

#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Rewrite {
    /// What a text must begin and end with, and loses. Neither has a star.
    pub strips: [Vec<Piece>; 2],
    /// What then goes before and after it.
    pub adds: [String; 2],
}

impl Rewrite {
    /// `None` if the text lacks the ends, or if nothing is left: no claim has an empty value.
    pub fn apply(&self, text: &str) -> Option<String> {
        let ([start, end], [before, after]) = (&self.strips, &self.adds);
        let mut letters = text.chars();
        let fits = |piece: &Piece, letter: Option<char>| {
            letter.is_some_and(|letter| piece.takes(Piece::Char(letter)))
        };
        let has_ends = start.iter().all(|piece| fits(piece, letters.next()))
            && end.iter().rev().all(|piece| fits(piece, letters.next_back()));
        has_ends.then(|| [before, letters.as_str(), after].concat()).filter(|it| !it.is_empty())
    }

    /// The texts that become one of `results`.
    pub fn sources(&self, results: &TextSet) -> TextSet {
        let ([start, end], [before, after]) = (&self.strips, &self.adds);
        let whole = |middle: &Glob| middle.between(start, end);
        let leaves_nothing = (before.is_empty() && after.is_empty()).then(Glob::default);
        let taken =
            TextSet::new(vec![whole(&Glob::any())], leaves_nothing.iter().map(whole).collect());
        results.mapped(|glob| glob.middles(before, after).iter().map(whole).collect()).and(&taken)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sources_of_a_set_are_the_texts_that_come_out_in_it() {
        let mut dice = fastrand::Rng::with_seed(16);
        let mut word = |letters: &[char], most| {
            let length = dice.usize(..=most);
            String::from_iter((0..length).map(|_| letters[dice.usize(..letters.len())]))
        };
        let (plain, starred, mut hits) = (['a', 'b', 'A'], ['a', 'b', '*', '*'], 0);
        for round in 0..400 {
            let strips =
                [0, 1].map(|_| Glob::parse(&word(&plain, 1), round % 3 == 0).pieces().to_vec());
            let rewrite = Rewrite { strips, adds: [0, 1].map(|_| word(&plain, 2)) };
            let [like, except] =
                [0, 1].map(|_| vec![Glob::parse(&word(&starred, 4), round % 5 == 0)]);
            let results = TextSet::new(like, except);
            let sources = rewrite.sources(&results);
            for text in (0..60).map(|_| word(&plain, 5)) {
                let comes_out = rewrite.apply(&text).is_some_and(|it| results.contains(&it));
                assert_eq!(sources.contains(&text), comes_out, "{text}: {rewrite:?} {results:?}");
                hits += usize::from(comes_out);
            }
        }
        assert!(hits > 1000);
    }
}
