//! One file of a promotion, before and after.

use std::ops::Range;
use std::sync::OnceLock;

use super::splice::Change;
use crate::base::text::Lines;
use crate::contract::file::{File, FileReader, OpenFile};

#[derive(Debug)]
pub struct PromotedFile {
    reader: &'static dyn FileReader,
    pub(crate) original: File,
    path: String,
    /// `None` if nothing in it changes.
    text: Option<String>,
    lines: OnceLock<Lines>,
}

impl PromotedFile {
    pub(crate) fn of(
        reader: &'static dyn FileReader,
        original: &File,
        path: &str,
        text: Option<String>,
    ) -> Self {
        let (original, path) = (original.clone(), path.to_owned());
        Self { reader, original, path, text, lines: OnceLock::new() }
    }

    fn opened(&self) -> Option<OpenFile<'_>> {
        self.reader.open(&self.original.source, &self.original.path).ok()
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
        self.opened().map_or("", |file| file.text)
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
        let before = self.opened().map_or(0, |it| it.lines.line(start(it.text, &change.before)));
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
        match (&self.text, self.opened()) {
            (Some(text), Some(original)) => original.encoding.encode(text),
            _ => self.original_bytes().to_vec(),
        }
    }
}
