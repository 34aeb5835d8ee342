//! One file of a promotion, before and after.

use std::ops::Range;
use std::sync::OnceLock;

use super::splice::Change;
use crate::base::text::Lines;
use crate::contract::file::File;

#[derive(Debug)]
pub struct PromotedFile {
    pub(crate) original: File,
    path: String,
    /// `None` if nothing in it changes.
    text: Option<String>,
    lines: OnceLock<Lines>,
}

impl PromotedFile {
    pub(crate) fn of(original: &File, path: &str, text: Option<String>) -> Self {
        Self { original: original.clone(), path: path.to_owned(), text, lines: OnceLock::new() }
    }

    /// Relative, with `/`: the original's, unless an import looks for it elsewhere.
    pub fn path(&self) -> &str {
        &self.path
    }

    pub fn original_path(&self) -> &str {
        &self.original.path
    }

    pub fn is_changed(&self) -> bool {
        self.text.is_some()
    }

    pub fn original_text(&self) -> &str {
        self.original.parsed().map_or("", |parsed| &parsed.document.text)
    }

    pub fn text(&self) -> &str {
        self.text.as_deref().unwrap_or_else(|| self.original_text())
    }

    /// The line at which a change starts in the original, and in the promoted text.
    pub fn lines_of(&self, change: &Change) -> (u32, u32) {
        // A removed line takes the line end before it along.
        let start = |text: &str, range: &Range<usize>| {
            range.end - text.get(range.clone()).map_or(0, |part| part.trim_start().len())
        };
        let before = self.original.parsed().map_or(0, |parsed| {
            parsed.document.lines().line(start(self.original_text(), &change.before))
        });
        (before, self.lines().line(start(self.text(), &change.after)))
    }

    pub(crate) fn lines(&self) -> &Lines {
        self.lines.get_or_init(|| Lines::of(self.text()))
    }

    pub fn original_bytes(&self) -> &[u8] {
        self.original.source.bytes()
    }

    /// In the original's encoding.
    pub fn bytes(&self) -> Vec<u8> {
        match (&self.text, self.original.parsed()) {
            (Some(text), Ok(parsed)) => parsed.document.encoding.encode(text),
            _ => self.original_bytes().to_vec(),
        }
    }
}
