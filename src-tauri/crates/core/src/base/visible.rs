//! Values are exact, so what tells `gold ` from `gold` must show wherever one is printed.

use std::borrow::Cow;
use std::fmt::Write;

/// Stands for a space that could be overlooked.
pub(super) const SPACE: char = '␣';

/// Takes no room when it is drawn.
pub(super) fn is_invisible(c: char) -> bool {
    matches!(c, '\u{AD}' | '\u{34F}' | '\u{61C}' | '\u{115F}' | '\u{1160}' | '\u{17B4}' | '\u{17B5}'
        | '\u{180B}'..='\u{180F}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}'
        | '\u{2060}'..='\u{206F}' | '\u{3164}' | '\u{FE00}'..='\u{FE0F}' | '\u{FEFF}' | '\u{FFA0}'
        | '\u{1BCA0}'..='\u{1BCA3}' | '\u{1D173}'..='\u{1D17A}' | '\u{E0000}'..='\u{E0FFF}')
}

fn is_hidden(c: char) -> bool {
    !c.is_ascii() && (c.is_whitespace() || is_invisible(c))
}

/// In Arabic and Indic scripts and in emoji, joiners change what is drawn.
fn shapes(before: &str, c: char) -> bool {
    let is_joiner = |c| matches!(c, '\u{200C}' | '\u{200D}' | '\u{FE0F}');
    let base = || before.chars().rev().take(2).find(|&it| !is_joiner(it));
    is_joiner(c)
        && matches!(
            base(),
            Some('\u{600}'..='\u{DFF}' | '\u{2190}'..='\u{2BFF}' | '\u{1F000}'..='\u{1FAFF}')
        )
}

/// Whether the space at `at` is doubled, or at an edge of the text or of a claim's value.
fn is_stray(text: &str, at: usize) -> bool {
    let (before, after) = (&text[..at], &text[at + 1..]);
    let begins_value = before.ends_with('=') && !before.ends_with(" =");
    before.is_empty()
        || after.is_empty()
        || before.ends_with(' ')
        || after.starts_with(' ')
        || begins_value
}

/// `mark` says for which characters, by offset, a mark stands.
fn marked(text: &str, mark: impl Fn(usize, char) -> bool) -> Cow<'_, str> {
    let mut shown = String::new();
    let mut copied = 0;
    for (at, c) in text.char_indices().filter(|&(at, c)| mark(at, c) && !shapes(&text[..at], c)) {
        shown += &text[copied..at];
        match c {
            ' ' => shown.push(SPACE),
            _ => _ = write!(shown, "‹U+{:04X}›", u32::from(c)),
        }
        copied = at + c.len_utf8();
    }
    if copied == 0 { text.into() } else { (shown + &text[copied..]).into() }
}

/// A name, a value or a claim for a person to read. Two that differ never give the same text.
///
/// ```
/// use entente_core::base::visible;
///
/// assert_eq!(visible("old gold "), "old gold␣");
/// assert_eq!(visible("go\u{200B}ld"), "go‹U+200B›ld");
/// ```
pub fn visible(text: &str) -> Cow<'_, str> {
    marked(text, |at, c| match c {
        ' ' => is_stray(text, at),
        SPACE => true,
        '‹' => text[at..].starts_with("‹U+"),
        _ => c.is_control() || is_hidden(c),
    })
}

/// A message with its invisible characters marked as by [`visible`], and its stray spaces too
/// where it quotes in backticks. Marks that are there already stay.
pub fn visible_in(message: &str) -> Cow<'_, str> {
    if message.is_ascii() && !message.contains('`') {
        return message.into();
    }
    let ticks = Vec::from_iter(memchr::memchr_iter(b'`', message.as_bytes()));
    let is_quoted_stray = |at: usize| {
        let passed = ticks.partition_point(|&tick| tick < at);
        let Some(&close) = ticks.get(passed).filter(|_| passed % 2 == 1) else { return false };
        let start = ticks[passed - 1] + 1;
        let quoted = &message[start..close];
        // A backtick within a name would make the words between two names seem quoted.
        is_stray(quoted, at - start)
            && !message[..start - 1].ends_with(char::is_alphanumeric)
            && !quoted.contains('\n')
    };
    marked(message, |at, c| if c == ' ' { is_quoted_stray(at) } else { is_hidden(c) })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_could_be_overlooked_is_marked() {
        for (text, shown) in [
            (" gold ", "␣gold␣"),
            ("tier= gold", "tier=␣gold"),
            ("old  gold", "old␣␣gold"),
            ("old\u{A0}gold\t", "old‹U+00A0›gold‹U+0009›"),
            ("gold\u{200D}\u{E0041}", "gold‹U+200D›‹U+E0041›"),
            ("gold␣", "gold‹U+2423›"),
            ("‹U+200B›", "‹U+2039›U+200B›"),
        ] {
            assert_eq!(visible(text), shown);
        }
        for text in ["", "old gold", "a = b", "‹Société›", "می\u{200C}رود", "❤\u{FE0F}\u{200D}🔥"]
        {
            assert_eq!(visible(text), text);
        }
    }

    #[test]
    fn a_message_keeps_its_own_spaces() {
        let shown = "  `gold␣` is not `gold`  in I‹U+200B›UG\n";
        assert_eq!(visible_in("  `gold ` is not `gold`  in I\u{200B}UG\n"), shown);
        assert_eq!(visible_in(shown), shown);
        assert_eq!(visible_in("`a`b` and `c`"), "`a`b` and `c`");
    }
}
