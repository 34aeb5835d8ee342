//! Text for a terminal or a mail, put together before it is printed.

use std::borrow::Cow;

use entente_core::base::{visible, visible_in};

const WIDTH: usize = 78;

#[derive(Default)]
pub struct Page(String);

impl Page {
    pub fn text(&self) -> &str {
        &self.0
    }

    pub fn line(&mut self, line: &str) -> &mut Self {
        self.push(&visible_in(line))
    }

    fn push(&mut self, line: &str) -> &mut Self {
        self.0 += &printable(line);
        self.0.push('\n');
        self
    }

    /// Text that is wrapped to suit a mail. Later lines are indented as far as `lead` is.
    pub fn paragraph(&mut self, lead: &str, text: &str) -> &mut Self {
        // Before it is wrapped, which could part a quotation or drop its spaces.
        let text = &*visible_in(text);
        let fits = lead.len() + text.len() <= WIDTH;
        if fits && !text.contains('\n') && !text.ends_with(' ') {
            self.0 += &printable(lead);
            return self.push(text);
        }
        let indent = " ".repeat(if lead.ends_with(": ") {
            lead.len() - lead.trim_start().len() + 2
        } else {
            lead.len()
        });
        let options = textwrap::Options::new(WIDTH)
            .initial_indent(lead)
            .subsequent_indent(&indent)
            .break_words(false)
            .word_splitter(textwrap::WordSplitter::NoHyphenation);
        self.push(&textwrap::fill(text, options))
    }
}

/// Values or claims, each with its stray spaces shown.
pub fn visible_list(items: &[String], separator: &str) -> String {
    Vec::from_iter(items.iter().map(|item| visible(item))).join(separator)
}

/// Foreign files must not be able to steer the terminal.
pub fn printable(text: &str) -> Cow<'_, str> {
    // Every control character is in ASCII, or begins with this byte.
    const LATIN: u8 = 0xC2;
    let may_steer = |byte| matches!(byte, ..b'\t' | 0x0B..b' ' | 0x7F | LATIN);
    if !text.bytes().fold(false, |found, byte| found | may_steer(byte)) {
        return text.into();
    }
    text.replace(|c: char| c.is_control() && c != '\n' && c != '\t', "\u{FFFD}").into()
}

#[cfg(test)]
mod tests {
    use super::printable;

    #[test]
    fn every_control_character_is_replaced_but_tabs_and_line_feeds() {
        for c in '\0'..='\u{2FF}' {
            let is_kept = !c.is_control() || c == '\n' || c == '\t';
            assert_eq!(printable(&format!("a{c}b")).contains(c), is_kept, "{c:?}");
        }
    }
}
