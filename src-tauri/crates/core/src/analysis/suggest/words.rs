//! Names as words, and how alike two names are.

use rustc_hash::FxHashMap;

/// `homePhoneNumber`, `home_phone_numbers` and `Home Phone Number` are the same three words.
pub(super) fn words(text: &str) -> Vec<String> {
    const FILLERS: [&str; 8] = ["the", "of", "a", "an", "or", "and", "s", "for"];
    let mut spaced = String::new();
    let letters: Vec<char> = text.chars().collect();
    for (at, &c) in letters.iter().enumerate() {
        let before = at.checked_sub(1).map_or(' ', |at| letters[at]);
        let is_last_capital = letters.get(at + 1).is_some_and(|next| next.is_lowercase());
        if c.is_uppercase() && (before.is_lowercase() || is_last_capital) {
            spaced.push(' ');
        }
        spaced.extend(if c.is_alphanumeric() { c } else { ' ' }.to_lowercase());
    }
    let singular = |word: &str| match word.strip_suffix('s') {
        Some(stem) if stem.ends_with("sse") => stem[..stem.len() - 1].to_owned(),
        Some(stem) if stem.len() > 2 && !stem.ends_with(['s', 'u']) => stem.to_owned(),
        _ => word.to_owned(),
    };
    spaced.split_whitespace().filter(|word| !FILLERS.contains(word)).map(singular).collect()
}

/// A name without case and separators.
pub(super) fn squashed(text: &str) -> String {
    text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// One way in which an attribute is called.
pub(super) struct Phrase {
    pub text: String,
    pub squashed: String,
    pub words: Vec<String>,
}

impl Phrase {
    pub fn new(text: &str) -> Self {
        Self { text: text.to_owned(), squashed: squashed(text), words: words(text) }
    }
}

/// How telling each word is: one that half the attributes share says little.
pub(super) struct Weights(FxHashMap<String, f64>);

impl Weights {
    /// From the words of each attribute.
    pub fn of<'a>(attributes: impl Iterator<Item = Vec<&'a String>>) -> Self {
        let (mut counts, mut total) = (FxHashMap::<&String, f64>::default(), 0.0);
        for mut words in attributes {
            crate::base::text::dedupe(&mut words);
            words.into_iter().for_each(|word| *counts.entry(word).or_default() += 1.0);
            total += 1.0;
        }
        let weight = |count: f64| (1.0 + total / count).ln();
        Self(counts.into_iter().map(|(word, count)| (word.clone(), weight(count))).collect())
    }

    /// 1 for the same name, 0 for nothing in common.
    pub fn likeness(&self, a: &Phrase, b: &Phrase) -> f64 {
        const SHORTEST_PART: usize = 4;
        if a.words.is_empty() || b.words.is_empty() {
            return 0.0;
        }
        if a.squashed == b.squashed || a.words == b.words {
            return 1.0;
        }
        // A word counts in part if it is inside the other name, as in `workphone`.
        let share = |word: &String, other: &Phrase| match other.words.contains(word) {
            true => 1.0,
            false if word.len() >= SHORTEST_PART && other.squashed.contains(word) => 0.8,
            false => 0.0,
        };
        let pairs = || a.words.iter().map(|w| (w, b)).chain(b.words.iter().map(|w| (w, a)));
        let weight = |word| self.0.get(word).copied().unwrap_or(1.0);
        let shared = pairs().map(|(word, other)| (word, share(word, other)));
        let shared: f64 = shared.filter(|it| it.1 > 0.0).map(|(word, s)| s * weight(word)).sum();
        let overlap =
            if shared > 0.0 { shared / pairs().map(|it| weight(it.0)).sum::<f64>() } else { 0.0 };
        overlap.max(spelling(&a.squashed, &b.squashed)).min(0.95)
    }
}

/// For `organisation` and `organization`; 0 unless they are a slip apart.
pub(super) fn spelling(a: &str, b: &str) -> f64 {
    const LEAST: f64 = 0.8;
    let may_be = a.len().abs_diff(b.len()) <= 2 && a.len() < 64 && a.get(..2) == b.get(..2);
    let digits = |text: &str| text.chars().filter(char::is_ascii_digit).collect::<String>();
    if !may_be || digits(a) != digits(b) {
        return 0.0;
    }
    Some(strsim::normalized_damerau_levenshtein(a, b)).filter(|&it| it >= LEAST).unwrap_or(0.0)
}
