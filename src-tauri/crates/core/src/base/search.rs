//! Searching as people expect: every word, anywhere, whatever the letter case.

use jiff::Timestamp;
use jiff::tz::TimeZone;

/// The words of a search that have not been found yet.
#[derive(Clone)]
pub(crate) struct Wanted(Vec<String>);

impl Wanted {
    pub fn of(query: &str) -> Self {
        Self(query.split_whitespace().map(str::to_lowercase).collect())
    }

    /// Strikes off the words that occur in a text, and says whether there were any.
    pub fn look_in(&mut self, text: &str) -> bool {
        let missing = self.0.len();
        if missing > 0 {
            let text = text.to_lowercase();
            self.0.retain(|word| !text.contains(word));
        }
        self.0.len() < missing
    }

    /// The same for a time, as the app and the command line write it. Only a word with a `-` or a
    /// `:` is taken for one, since a bare number is in nearly every time.
    pub fn look_at_time(&mut self, at: Timestamp) {
        let is_time = |word: &str| {
            word.starts_with(|c: char| c.is_ascii_digit()) && word.contains(['-', ':'])
        };
        if self.0.iter().any(|word| is_time(word)) {
            let local =
                TimeZone::system().to_datetime(at).strftime("%Y-%m-%d %H:%M:%S").to_string();
            let utc = format!("{at:.0}").to_lowercase();
            let is_in =
                |word: &str| local.contains(word) || word.contains('t') && utc.contains(word);
            self.0.retain(|word| !(is_time(word) && is_in(word)));
        }
    }

    pub fn is_found(&self) -> bool {
        self.0.is_empty()
    }
}
