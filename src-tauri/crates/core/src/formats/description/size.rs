//! How large a description may be. Parsed, a file of tiny values takes a hundred times its size.

use toml_parser::lexer::TokenKind;

use crate::base::limits::{
    DESCRIPTION_BYTES, MIB, TOML_TABLES, TOML_TOKENS, USERS_TOML_TABLES, USERS_TOML_TOKENS,
};
use crate::base::{Error, ErrorCode, Place, Result};

fn too_large(most: String) -> Error {
    Error::new(ErrorCode::TooLarge, format!("a description has at most {most}"))
        .hint("Check that this is the right file, or list fewer users in it.")
}

pub(crate) fn check_length(bytes: u64) -> Result<()> {
    let fits = bytes <= DESCRIPTION_BYTES;
    if fits { Ok(()) } else { Err(too_large(format!("{} MiB", DESCRIPTION_BYTES / MIB))) }
}

/// The lists of users, which are most of a large one, have limits of their own.
pub(crate) fn check_size(name: &str, text: &str) -> Result<()> {
    check_length(text.len() as u64).map_err(|error| error.named(name))?;
    if text.len() <= TOML_TABLES {
        return Ok(());
    }
    // Tokens and tables: outside the lists of users, and inside.
    let most = [(TOML_TOKENS, TOML_TABLES), (USERS_TOML_TOKENS, USERS_TOML_TABLES)];
    let (mut counts, mut key, mut depth) = ([(0, 0); 2], "", 0usize);
    for token in toml_parser::Source::new(text).lex() {
        let (kind, span) = (token.kind(), token.span());
        match kind {
            TokenKind::LeftSquareBracket if depth > 0 || key == "users" => depth += 1,
            TokenKind::RightSquareBracket => (depth, key) = (depth.saturating_sub(1), ""),
            TokenKind::Atom => key = &text[span.start()..span.end()],
            _ => {}
        }
        let side = usize::from(depth > 0);
        let ((tokens, tables), (most_tokens, most_tables)) = (&mut counts[side], most[side]);
        *tables += usize::from(matches!(
            kind,
            TokenKind::LeftCurlyBracket | TokenKind::LeftSquareBracket | TokenKind::Dot
        ));
        if *tokens > most_tokens || *tables > most_tables {
            let users = ["besides", "for"][side];
            let most = format!(
                "{most_tables} tables and lists, and {most_tokens} tokens of TOML, {users} its users"
            );
            return Err(too_large(most).at(Place::at(name, text, span.start())));
        }
        *tokens += 1;
    }
    Ok(())
}
