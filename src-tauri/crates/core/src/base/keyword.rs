//! Enumerations that files spell as one word.

/// An enumeration whose values files and flags spell as one word each.
pub trait Keyword: Copy + PartialEq + 'static {
    /// Every value with its word, in the order in which an error lists them.
    const WORDS: &'static [(Self, &'static str)];

    /// How this value is spelled.
    fn word(self) -> &'static str {
        Self::WORDS.iter().find(|(value, _)| *value == self).map_or("", |(_, word)| word)
    }

    /// The value that is spelled exactly so, letter case included.
    fn from_word(word: &str) -> Option<Self> {
        Self::WORDS.iter().find(|(_, known)| *known == word).map(|(value, _)| *value)
    }

    /// Like [`from_word`](Self::from_word), with an error that says `what` was being read.
    fn parse(what: &str, word: &str) -> super::error::Result<Self> {
        let known = Self::WORDS.iter().map(|&(_, known)| known);
        Self::from_word(word).ok_or_else(|| super::error::Error::unknown(what, word, known))
    }
}

/// Implements [`Keyword`], as `Kind { Variant = "word" }`.
macro_rules! keywords {
    ($($kind:ident { $($variant:ident = $word:literal),+ })+) => {$(
        impl $crate::base::keyword::Keyword for $kind {
            const WORDS: &'static [(Self, &'static str)] = &[$((Self::$variant, $word)),+];
        }
    )+};
}
pub(crate) use keywords;
