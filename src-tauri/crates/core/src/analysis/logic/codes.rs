//! Numbers for texts, and for sets of texts.

use std::borrow::Cow;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock, PoisonError, RwLock};

use rustc_hash::FxHashMap;

use crate::base::pattern::{SearchTooLong, TextSet, find_member};
use crate::base::text::unique_name;

/// The code of a text that stands for those which nothing mentions.
pub(crate) const OTHER_TEXT: i64 = -1;

/// The texts that a federation mentions have the codes from 0, in the order in which they were first
/// seen. Those that questions bring along, or that copies make, get negative ones as they turn up.
#[derive(Debug, Default)]
pub(crate) struct Codes {
    by_text: FxHashMap<Arc<str>, i64>,
    texts: Vec<Arc<str>>,
    /// Whether a condition may be a set of texts, so that tokens must be able to spell their values.
    pub(super) has_patterns: bool,
    other: OnceLock<String>,
    unlisted: ByHash<String>,
    unlisted_bytes: AtomicUsize,
    sets: ByHash<Texts>,
}

/// A set of texts, with a member once one was asked for.
#[derive(Debug)]
pub(crate) struct Texts {
    pub set: TextSet,
    member: OnceLock<Result<Option<i64>, SearchTooLong>>,
}

/// Names a set of texts within one [`Codes`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct SetCode(pub(super) i64);

impl Codes {
    pub fn intern(&mut self, text: &str) {
        if !self.by_text.contains_key(text) {
            let text: Arc<str> = text.into();
            self.by_text.insert(text.clone(), self.texts.len() as i64);
            self.texts.push(text);
        }
    }

    /// `None` unless the federation mentions the text.
    pub fn code(&self, text: &str) -> Option<i64> {
        self.by_text.get(text).copied()
    }

    /// The code of any text.
    pub fn encode(&self, text: &str) -> i64 {
        let new = || {
            const OVERHEAD: usize = 64;
            self.unlisted_bytes.fetch_add(text.len() + OVERHEAD, Ordering::Relaxed);
            text.to_owned()
        };
        match self.code(text) {
            Some(code) => code,
            None if text == self.other_text() => OTHER_TEXT,
            None => self.unlisted.code(text, |known| known == text, new),
        }
    }

    pub fn text(&self, code: i64) -> Option<Cow<'_, str>> {
        match usize::try_from(code) {
            Ok(index) => self.texts.get(index).map(|text| Cow::from(&**text)),
            Err(_) if code == OTHER_TEXT => Some(self.other_text().into()),
            Err(_) => self.unlisted.get(code).map(|text| String::clone(&text).into()),
        }
    }

    pub fn other_text(&self) -> &str {
        self.other.get_or_init(|| unique_name("other", |name| self.code(name).is_some()))
    }

    /// The memory that the texts with negative codes take. It is freed only with the whole.
    pub fn unlisted_bytes(&self) -> usize {
        self.unlisted_bytes.load(Ordering::Relaxed)
    }

    pub(super) fn encode_set(&self, set: &TextSet) -> SetCode {
        let new = || Texts { set: set.clone(), member: OnceLock::new() };
        SetCode(self.sets.code(set, |known| known.set == *set, new))
    }

    /// One of another `Codes` has no members.
    pub fn set(&self, SetCode(code): SetCode) -> Arc<Texts> {
        let empty = || Texts { set: TextSet::of_texts([""; 0]), member: OnceLock::new() };
        self.sets.get(code).unwrap_or_else(|| Arc::new(empty()))
    }

    pub fn is_in(&self, code: i64, set: &TextSet) -> bool {
        self.text(code).is_some_and(|text| set.contains(&text))
    }

    /// The code of one of its members.
    pub fn member_of(&self, set: &TextSet) -> Result<Option<i64>, SearchTooLong> {
        let search = || Ok(find_member(set, self.other_text())?.map(|text| self.encode(&text)));
        *self.set(self.encode_set(set)).member.get_or_init(search)
    }
}

/// Codes that come from the content, so that no answer depends on which thread came first.
#[derive(Debug)]
struct ByHash<T>(RwLock<FxHashMap<i64, Arc<T>>>);

impl<T> Default for ByHash<T> {
    fn default() -> Self {
        Self(RwLock::default())
    }
}

impl<T> ByHash<T> {
    fn get(&self, code: i64) -> Option<Arc<T>> {
        self.0.read().unwrap_or_else(PoisonError::into_inner).get(&code).cloned()
    }

    /// Far from both ends of the negative numbers.
    fn code(&self, key: impl Hash, is_it: impl Fn(&T) -> bool, new: impl FnOnce() -> T) -> i64 {
        let mut hasher = DefaultHasher::new();
        key.hash(&mut hasher);
        let mut code = -(1 << 32) - (hasher.finish() >> 2) as i64;
        if self.get(code).is_some_and(|known| is_it(&known)) {
            return code;
        }
        let mut all = self.0.write().unwrap_or_else(PoisonError::into_inner);
        while all.get(&code).is_some_and(|known| !is_it(known)) {
            code -= 1;
        }
        all.entry(code).or_insert_with(|| Arc::new(new()));
        code
    }
}
