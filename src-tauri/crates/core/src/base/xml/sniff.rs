//! Telling XML from other files, and saying what one is instead.

use super::document::Document;
use super::text::is_space;
use crate::base::encoding::Encoding;
use crate::base::error::{Error, ErrorCode, Place, Result};

impl Document {
    /// Judges from the first bytes alone.
    pub fn may_be(head: &[u8]) -> bool {
        check_looks_like_xml(head).is_ok()
    }
}

pub(super) fn check_looks_like_xml(bytes: &[u8]) -> Result<()> {
    const HEAD: usize = 512;
    // The usual beginning: a declaration, and then a root that is neither a page's nor a comment.
    let declared = bytes.strip_prefix(b"<?xml ").and_then(|rest| {
        rest.iter().take(HEAD).position(|&byte| byte == b'<').and_then(|at| rest.get(at + 1))
    });
    if declared.is_some_and(|first| first.is_ascii_alphabetic() && !b"hH".contains(first)) {
        return Ok(());
    }
    // Dropping zeros and byte order marks makes UTF-16 read like ASCII.
    let significant = bytes.iter().filter(|&&byte| byte != 0 && byte.is_ascii());
    let head: String = significant
        .skip_while(|byte| byte.is_ascii_whitespace())
        .take(HEAD)
        .map(|byte| char::from(byte.to_ascii_lowercase()))
        .collect();
    let first_tag =
        head.split('<').skip(1).find(|tag| !tag.starts_with('?') && !tag.starts_with("!--"));
    let is_html = first_tag.is_some_and(|tag| {
        ["!doctype html", "html>", "html "].iter().any(|html| tag.starts_with(html))
    });
    let (message, hint) = if head.is_empty() {
        ("the file is empty", "Save or download it again.")
    } else if let Some(error) = banner(bytes, &head) {
        return Err(error);
    } else if !head.starts_with('<') {
        (
            "this is not an XML file",
            "Choose the document itself, as the service or its tools wrote it.",
        )
    } else if is_html {
        (
            "this is an HTML page, perhaps a login or error page",
            "Sign in, then download the document itself again.",
        )
    } else {
        return Ok(());
    };
    Err(Error::new(ErrorCode::WrongKind, message).hint(hint))
}

/// Text copied from a browser's view of XML begins with a line of the browser's own.
fn banner(bytes: &[u8], head: &str) -> Option<Error> {
    let (before, rest) = head.split_once('<').filter(|(before, _)| !before.is_empty())?;
    let is_document = rest.starts_with("?xml") || rest.contains("xmlns");
    let is_line = before.trim_end().lines().count() <= 2 && !before.contains(['{', '[', '"', ';']);
    if !(is_document && is_line && (before.ends_with(is_space) || before.len() == 1)) {
        return None;
    }
    let text = Encoding::of_text(bytes).decode(bytes).unwrap_or_else(|_| before.to_owned());
    let line = text.trim_start().split(['<', '\r', '\n']).next().unwrap_or_default();
    let line: String = line.trim().chars().take(120).collect();
    let message = format!("the XML is preceded by “{line}”, as when it is copied from a browser");
    let hint = "Remove that line, or save the page's source instead of copying what it shows.";
    Some(Error::new(ErrorCode::WrongKind, message).hint(hint).at(Place::line("", 1)))
}
