//! One pattern, in which `*` is any run of characters.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Piece {
    Star,
    Char(char),
    /// The least of the characters that simple case folding makes equal. There are at least two.
    AnyCase(char),
}

/// No two stars are neighbours.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Glob(Vec<Piece>);

/// In order, with `letter` itself.
fn cases_of(letter: char) -> Vec<char> {
    let mut class = ClassUnicode::new([ClassUnicodeRange::new(letter, letter)]);
    class.case_fold_simple();
    class.iter().flat_map(|range| range.start()..=range.end()).collect()
}

fn folded(letter: char) -> char {
    if letter.is_ascii() { letter.to_ascii_uppercase() } else { cases_of(letter)[0] }
}

impl Piece {
    pub fn of(letter: char, ignore_case: bool) -> Self {
        match ignore_case && cases_of(letter).len() > 1 {
            true => Self::AnyCase(folded(letter)),
            false => Self::Char(letter),
        }
    }

    /// What it matches; nothing for a star.
    pub fn characters(self) -> Vec<char> {
        match self {
            Self::Star => Vec::new(),
            Self::Char(letter) => vec![letter],
            Self::AnyCase(letter) => cases_of(letter),
        }
    }

    /// Whether it is no star, and matches all that `other` does.
    pub(super) fn takes(self, other: Self) -> bool {
        match (self, other) {
            (Self::AnyCase(own), Self::Char(letter)) => own == folded(letter),
            _ => self == other && self != Self::Star,
        }
    }

    /// The character to write for it, in lower case where the case is free.
    fn written(self) -> Option<char> {
        match self {
            Self::Star => None,
            Self::Char(letter) => Some(letter),
            Self::AnyCase(letter) => {
                let lower = letter.to_lowercase().next();
                Some(lower.filter(|&it| folded(it) == letter).unwrap_or(letter))
            }
        }
    }
}

impl FromIterator<Piece> for Glob {
    fn from_iter<I: IntoIterator<Item = Piece>>(pieces: I) -> Self {
        let mut pieces = Vec::from_iter(pieces);
        pieces.dedup_by(|a, b| (*a, *b) == (Piece::Star, Piece::Star));
        Self(pieces)
    }
}

impl Glob {
    /// `\*` is a star and `\\` a backslash. Any other backslash is itself, as in `CORP\staff`.
    pub fn parse(text: &str, ignore_case: bool) -> Self {
        let mut letters = text.chars().peekable();
        let next = || {
            Some(match letters.next()? {
                '*' => Piece::Star,
                '\\' => Piece::Char(letters.next_if(|it| matches!(it, '*' | '\\')).unwrap_or('\\')),
                letter => Piece::of(letter, ignore_case),
            })
        };
        std::iter::from_fn(next).collect()
    }

    pub fn exact(text: &str) -> Self {
        text.chars().map(Piece::Char).collect()
    }

    pub fn any() -> Self {
        Self(vec![Piece::Star])
    }

    pub fn pieces(&self) -> &[Piece] {
        &self.0
    }

    pub fn stars(&self) -> usize {
        self.0.iter().filter(|&&piece| piece == Piece::Star).count()
    }

    /// The text, if no other matches.
    pub fn only_text(&self) -> Option<String> {
        let plain = |piece: &Piece| if let Piece::Char(it) = piece { Some(*it) } else { None };
        self.0.iter().map(plain).collect()
    }

    /// A text that matches, with `filler` for each star.
    pub fn filled(&self, filler: &str) -> String {
        let mut text = String::new();
        for piece in &self.0 {
            match piece.written() {
                Some(letter) => text.push(letter),
                None => text += filler,
            }
        }
        text
    }

    /// What [`parse`](Self::parse) reads as this, unless it minds the case of only some letters.
    pub fn spelled(&self, ignore_case: bool) -> Option<String> {
        let mut text = String::new();
        for (index, piece) in self.0.iter().enumerate() {
            let next = self.0.get(index + 1);
            match piece.written() {
                None => text.push('*'),
                Some('*') => text += "\\*",
                Some('\\') if matches!(next, Some(Piece::Star | Piece::Char('*' | '\\'))) => {
                    text += "\\\\";
                }
                Some(letter) if Piece::of(letter, ignore_case) == *piece => text.push(letter),
                Some(_) => return None,
            }
        }
        Some(text)
    }

    pub fn matches(&self, text: &str) -> bool {
        self.takes(text.chars().map(Piece::Char))
    }

    /// Whether it plainly matches all that `other` does.
    pub fn includes(&self, other: &Self) -> bool {
        self.takes(other.0.iter().copied())
    }

    /// Whether the fixed ends of the two show that no text matches both.
    pub fn excludes(&self, other: &Self) -> bool {
        fn clash<'a>(pairs: impl Iterator<Item = (&'a Piece, &'a Piece)>) -> bool {
            let mut fixed = pairs.take_while(|&(&a, &b)| a != Piece::Star && b != Piece::Star);
            fixed.any(|(&a, &b)| !a.takes(b) && !b.takes(a))
        }
        let is_outside = |a: &Self, b: &Self| a.only_text().is_some_and(|text| !b.matches(&text));
        clash(self.0.iter().zip(&other.0))
            || clash(self.0.iter().rev().zip(other.0.iter().rev()))
            || is_outside(self, other)
            || is_outside(other, self)
    }

    /// Only the last star need ever take more: the earlier ones have matched as early as they can.
    fn takes(&self, mut rest: impl Iterator<Item = Piece> + Clone) -> bool {
        let (mut at, mut last_star) = (0, None);
        loop {
            if self.0.get(at) == Some(&Piece::Star) {
                at += 1;
                if at == self.0.len() {
                    return true;
                }
                last_star = Some((at, rest.clone()));
            }
            match (self.0.get(at), rest.next()) {
                (own, None) => return own.is_none(),
                (Some(own), Some(next)) if own.takes(next) => at += 1,
                _ => {
                    let Some((after, taken)) = &mut last_star else { return false };
                    taken.next();
                    (at, rest) = (*after, taken.clone());
                }
            }
        }
    }

    pub fn between(&self, start: &[Piece], end: &[Piece]) -> Self {
        [start, &self.0, end].concat().into_iter().collect()
    }

    /// Patterns for all that, put between `start` and `end`, makes a text that matches.
    pub fn middles(&self, start: &str, end: &str) -> Vec<Self> {
        let reversed = |glob: &Self| Self(glob.0.iter().rev().copied().collect());
        let tails = self.after(start.chars());
        let middles = tails.iter().flat_map(|tail| reversed(tail).after(end.chars().rev()));
        middles.map(|middle| reversed(&middle)).collect()
    }

    fn after(&self, start: impl Iterator<Item = char>) -> Vec<Self> {
        let mut places = vec![0];
        for letter in start {
            let step = |at: usize| {
                let is_star = self.0.get(at) == Some(&Piece::Star);
                let next = at + usize::from(is_star);
                let fits = self.0.get(next).is_some_and(|own| own.takes(Piece::Char(letter)));
                is_star.then_some(at).into_iter().chain(fits.then_some(next + 1))
            };
            places = places.into_iter().flat_map(step).collect();
            places.sort_unstable();
            places.dedup();
        }
        places.into_iter().map(|at| Self(self.0[at..].to_vec())).collect()
    }
}
