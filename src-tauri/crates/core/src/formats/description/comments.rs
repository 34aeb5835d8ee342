//! Ties each comment of a description to the record that it speaks of.

use std::ops::Range;

use toml_parser::Source;
use toml_parser::lexer::TokenKind;

use crate::model::{Comment, Id};

/// A comment belongs to the record that it stands in or beside, else to the one that follows.
pub(super) fn read(text: &str, mut records: Vec<(Range<usize>, Id)>) -> Vec<Comment> {
    records.sort_by_key(|(extent, _)| extent.start);
    let comments = Source::new(text).lex().filter(|token| token.kind() == TokenKind::Comment);
    let tie = |token: toml_parser::lexer::Token| {
        let (start, end) = (token.span().start(), token.span().end());
        let (before, after) =
            records.split_at(records.partition_point(|(extent, _)| extent.start < start));
        let around = before
            .last()
            .filter(|(extent, _)| extent.end > start || !text[extent.end..start].contains('\n'));
        let about = around.or(after.first()).or(before.last()).map_or(Id::SETTINGS, |&(_, id)| id);
        Comment {
            about,
            text: text[start + 1..end].replace(|c: char| c.is_control() && c != '\t', ""),
        }
    };
    comments.map(tie).collect()
}
