//! Enumerations that files spell as one word.

pub trait Keyword: Copy + PartialEq + 'static {
    const WORDS: &'static [(Self, &'static str)];

    fn word(self) -> &'static str {
        Self::WORDS.iter().find(|(value, _)| *value == self).map_or("", |(_, word)| word)
    }

    fn from_word(word: &str) -> Option<Self> {
        Self::WORDS.iter().find(|(_, known)| *known == word).map(|(value, _)| *value)
    }

    /// Like [`from_word`](Self::from_word), with an error that says `what` was being read.
    fn parse(what: &str, word: &str) -> super::error::Result<Self> {
        let known = Self::WORDS.iter().map(|&(_, known)| known);
        Self::from_word(word).ok_or_else(|| super::error::Error::unknown(what, word, known))
    }
}
