//! One attribute type, as RFC 4512 spells it and as people really do.

use crate::base::Result;
use crate::formats::import::errors::malformed;

pub(super) struct Definition {
    pub oid: String,
    /// The first of its names.
    pub name: Option<String>,
    pub description: Option<String>,
    pub syntax: Option<String>,
    pub is_single: bool,
}

enum Token<'a> {
    Word(&'a str),
    Quoted(&'a str),
}

impl Definition {
    pub fn parse(text: &str, line: u32) -> Result<Self> {
        let broken = |fault: &str| {
            let hint = "It should read `( OID NAME 'name' … )`. Was the file cut short?";
            malformed(line, format!("this attribute type {fault}"), hint)
        };
        let inside = text.trim_start().strip_prefix('(').ok_or_else(|| broken("has no `(`"))?;
        let tokens = tokens(inside).ok_or_else(|| broken("has no closing quote or `)`"))?;
        // Unfolding LDIF that was indented by one space glues a keyword to the word before it.
        let after = |keyword: &str| {
            tokens.windows(2).find_map(|pair| match pair {
                [Token::Word(word), Token::Quoted(text)] if strip(word, keyword).is_some() => {
                    Some((*text).to_owned())
                }
                _ => None,
            })
        };
        let words = tokens.iter().map(|token| match token {
            Token::Word(word) => word.to_ascii_uppercase(),
            Token::Quoted(text) if text.starts_with("1.") => (*text).to_owned(),
            Token::Quoted(_) => String::new(),
        });
        let words = words.collect::<Vec<_>>().join(" ");
        let syntax = words.split_once("SYNTAX ").and_then(|(_, rest)| {
            rest.split(|c: char| !c.is_ascii_digit() && c != '.').next().map(str::to_owned)
        });
        let (oid, bare_name) = match tokens.as_slice() {
            [Token::Word(oid), Token::Word(key), Token::Word(name), ..]
                if key.eq_ignore_ascii_case("NAME") =>
            {
                (*oid, Some((*name).to_owned()))
            }
            [Token::Word(oid), Token::Quoted(_), ..] => (strip(oid, "NAME").unwrap_or(oid), None),
            [Token::Word(oid) | Token::Quoted(oid), ..] => (*oid, None),
            [] => ("", None),
        };
        if oid.is_empty() {
            return Err(broken("has no OID"));
        }
        Ok(Self {
            oid: oid.to_owned(),
            name: bare_name.or_else(|| after("NAME")),
            description: after("DESC").map(|text| text.replace("\\27", "'").replace("\\5C", "\\")),
            syntax,
            is_single: words.contains("SINGLE-VALUE"),
        })
    }
}

/// `word` without the `keyword` at its end, in any case.
fn strip<'a>(word: &'a str, keyword: &str) -> Option<&'a str> {
    let (before, end) = word.split_at_checked(word.len().checked_sub(keyword.len())?)?;
    end.eq_ignore_ascii_case(keyword).then_some(before)
}

/// Up to the `)` that closes the definition; `None` if there is none.
fn tokens(mut text: &str) -> Option<Vec<Token<'_>>> {
    let (mut tokens, mut depth) = (Vec::new(), 1);
    while depth > 0 {
        text = text.trim_start();
        let first = text.chars().next()?;
        let length = match first {
            '(' | ')' => {
                depth += if first == '(' { 1 } else { -1 };
                1
            }
            '\'' | '"' => {
                let is_prose =
                    matches!(tokens.last(), Some(Token::Word(w)) if strip(w, "DESC").is_some());
                let inside = &text[1..];
                let mut quotes = inside.match_indices(first).map(|(at, _)| at);
                let end = quotes.find(|&at| !is_prose || ends_prose(&inside[at + 1..]));
                let end = end.or_else(|| inside.find(first))?;
                tokens.push(Token::Quoted(&inside[..end]));
                end + 2
            }
            _ => {
                let end = text.find(|c: char| c.is_whitespace() || "()'\"".contains(c))?;
                tokens.push(Token::Word(&text[..end]));
                end
            }
        };
        text = &text[length..];
    }
    Some(tokens)
}

/// Descriptions hold bare apostrophes, so a quote ends one only before a keyword or a `)`.
fn ends_prose(rest: &str) -> bool {
    const KEYWORDS: [&str; 13] = [
        "OBSOLETE",
        "SUP ",
        "SUP\t",
        "EQUALITY",
        "ORDERING",
        "SUBSTR",
        "SYNTAX",
        "SINGLE-VALUE",
        "COLLECTIVE",
        "NO-USER",
        "USAGE",
        "X-",
        "NAME '",
    ];
    let rest = rest.trim_start();
    let starts = |word: &&str| rest.get(..word.len()).is_some_and(|s| s.eq_ignore_ascii_case(word));
    let closes = |after: &str| !after.starts_with(['\'', '.', ',']);
    rest.strip_prefix(')').is_some_and(closes) || KEYWORDS.iter().any(starts)
}
