//! Passwords, keys and file paths that are still in a promoted text, wherever they stand.

use std::ops::Range;
use std::sync::LazyLock;

use aho_corasick::{AhoCorasick, MatchKind};

use super::file::PromotedFile;
use crate::base::Place;
use crate::base::address::is_secret_parameter;
use crate::contract::diagnostic::{Diagnostic, DiagnosticCode, Remedy};

/// How the names of secrets end, in lower case.
const SECRET_NAMES: [&str; 13] = [
    "password",
    "passwd",
    "passphrase",
    "pwd",
    "secret",
    "storepass",
    "keypass",
    "apikey",
    "api_key",
    "api-key",
    "accesskey",
    "secretkey",
    "privatekey",
];

/// Parts of those names in the ways that they are capitalised. A search that ignored case would
/// take several times as long.
const SECRET_CUES: [&str; 16] = [
    "assw", "ASSW", "assW", "pass", "Pass", "PASS", "pwd", "Pwd", "PWD", "ecret", "ECRET", "key",
    "Key", "KEY", "assph", "assPh",
];

const PATH_STARTS: [&str; 17] = [
    "file:/", "/home/", "/Users/", "/root/", "/opt/", "/etc/", "/var/", "/usr/", "/srv/", "/tmp/",
    "/mnt/", "C:/", "c:/", "D:/", "d:/", "E:/", "e:/",
];

static CUES: LazyLock<Option<AhoCorasick>> = LazyLock::new(|| {
    let cues = SECRET_CUES.iter().chain(&PATH_STARTS);
    AhoCorasick::builder().match_kind(MatchKind::LeftmostFirst).build(cues).ok()
});

/// Nothing that matters is further than this from its cue, and so the search stays linear.
const REACH: usize = 400;

/// `remedy_on` gives the remedy for a secret on a line.
pub(crate) fn find(
    file: &PromotedFile,
    remedy_on: impl Fn(u32) -> Option<Remedy>,
) -> Vec<Diagnostic> {
    let text = file.text();
    let (mut secrets, mut paths) = (Vec::new(), Vec::new());
    for cue in CUES.iter().flat_map(|cues| cues.find_iter(text)) {
        match cue.pattern().as_usize() < SECRET_CUES.len() {
            true => secrets.extend(names_a_secret(text, cue.start()).then_some(cue.start())),
            false => paths.extend(path_from(text, cue.start())),
        }
    }
    for at in memchr::memchr3_iter(b'@', b'?', b'\\', text.as_bytes()) {
        match text.as_bytes()[at] {
            b'@' => secrets.extend(ends_a_login(before(text, at)).then_some(at)),
            b'?' => secrets.extend(has_secret_query(after(text, at + 1)).then_some(at)),
            _ => paths.extend(windows_path(text, at)),
        }
    }
    let line = |at: usize| file.lines().line(at);
    let mut lines = Vec::from_iter(secrets.into_iter().map(line));
    lines.sort_unstable();
    lines.dedup();
    let of_secret = |line| {
        let remedy = remedy_on(line);
        let hint = match remedy {
            Some(_) => {
                "Give the service a public address, which is shown without it, or remove it from the original."
            }
            None => "Mark its assertion `visibility=\"private\"`, or remove it from the original.",
        };
        let message = "the promoted contract seems to hold a password or a key";
        let found = Diagnostic::new(DiagnosticCode::Password, message, hint);
        Diagnostic { remedy, ..found.at(Place::line(file.path(), line)) }
    };
    paths.sort_by_key(|path| path.start);
    crate::base::text::dedupe_by(&mut paths, |path| &text[path.clone()]);
    let of_path = |path: Range<usize>| {
        let message =
            format!("the file path `{}` is in the promoted contract", &text[path.clone()]);
        let hint = "Partners will see it. Remove it from the original if they should not.";
        Diagnostic::new(DiagnosticCode::Leak, message, hint)
            .at(Place::line(file.path(), line(path.start)))
    };
    lines.into_iter().map(of_secret).chain(paths.into_iter().map(of_path)).collect()
}

fn before(text: &str, at: usize) -> &str {
    &text[text.ceil_char_boundary(at.saturating_sub(REACH))..at]
}

fn after(text: &str, at: usize) -> &str {
    &text[at..text.floor_char_boundary(at + REACH)]
}

fn is_delimiter(c: char) -> bool {
    c.is_whitespace() || matches!(c, '"' | '\'' | '<' | '>')
}

fn word(text: &str) -> &str {
    text.split(is_delimiter).next().unwrap_or_default()
}

/// Whether the cue is part of a secret's name, and the secret is given.
fn names_a_secret(text: &str, cue: usize) -> bool {
    let is_in_name = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '-' | '.');
    let (lead, rest) = (before(text, cue), after(text, cue));
    if lead.ends_with("PRIVATE ") && rest.starts_with("KEY-----") {
        return true;
    }
    let (lead, rest) = (lead.trim_end_matches(is_in_name), rest.trim_start_matches(is_in_name));
    let name = &text[cue - (before(text, cue).len() - lead.len())..];
    let name = name.split(|c| !is_in_name(c)).next().unwrap_or_default();
    let ends_with = |ending: &&str| {
        let start = name.len().checked_sub(ending.len());
        start.is_some_and(|start| name[start..].eq_ignore_ascii_case(ending))
    };
    if !SECRET_NAMES.iter().any(ends_with) || lead.ends_with("xmlns:") {
        return false;
    }
    let unprefixed = lead.strip_suffix(':').map_or(lead, |it| it.trim_end_matches(is_in_name));
    let value = match rest.strip_prefix(['"', '\'']) {
        // `<property name="db.password" value="…"/>`
        Some(tag) if lead.ends_with(['"', '\'']) && !tag.trim_start().starts_with(':') => {
            in_tag(tag)
        }
        Some(setting) => assigned(setting),
        None if unprefixed.ends_with('<') && !rest.starts_with(':') => in_tag(rest),
        None => assigned(rest),
    };
    value.is_some_and(|value| !is_placeholder(value.trim()))
}

/// The value that the rest of a start tag, or the text after it, gives.
fn in_tag(rest: &str) -> Option<&str> {
    let (tag, content) = rest.split_once('>')?;
    let attribute = [" value", " Value", " default", " fixed"]
        .iter()
        .find_map(|key| assigned(tag.split_once(key)?.1));
    let content = content.trim_start();
    let content =
        ["<![CDATA[", "<value>"].iter().find_map(|it| content.strip_prefix(it)).unwrap_or(content);
    attribute.or_else(|| content.split('<').next().filter(|_| !tag.ends_with('/')))
}

/// What follows `=`, `:` or `is`. In prose that must look like a secret, and not like a sentence.
fn assigned(rest: &str) -> Option<&str> {
    let rest = rest.trim_start();
    let (is_prose, rest) = match rest.strip_prefix('=') {
        Some(rest) => (false, rest),
        None => {
            let lead = [": ", ":\"", "is "].into_iter().find(|it| rest.starts_with(it))?;
            (true, &rest[lead.trim_end_matches('"').len()..])
        }
    };
    let rest = rest.trim_start_matches([' ', '\t']);
    if let Some(quote) = rest.chars().next().filter(|c| matches!(c, '"' | '\'')) {
        return rest[1..].split(quote).next();
    }
    let value = word(rest).split(['&', ';']).next()?.trim_end_matches(['.', ',', '-']);
    let has = |test: fn(&char) -> bool| value.chars().any(|c| test(&c));
    let is_odd = has(char::is_ascii_alphabetic) && has(char::is_ascii_digit);
    let is_last =
        rest[word(rest).len()..].trim_start_matches([' ', '\t']).starts_with(['\r', '\n', '-']);
    let is_said = [
        "required",
        "optional",
        "mandatory",
        "empty",
        "missing",
        "invalid",
        "wrong",
        "incorrect",
        "expired",
    ];
    (!is_prose || is_odd || (is_last && !is_said.contains(&value))).then_some(value)
}

fn is_placeholder(value: &str) -> bool {
    let is_word = ["true", "false", "0", "1", "string", "null", "none"]
        .iter()
        .any(|word| value.eq_ignore_ascii_case(word));
    let is_blanked =
        value.chars().all(|c| "*?./".contains(c) || (value.len() > 2 && "xX".contains(c)));
    is_word || value.starts_with("${") || is_blanked
}

/// As in `https://user:password@`.
fn ends_a_login(lead: &str) -> bool {
    let login = lead.rsplit(is_delimiter).next().and_then(|it| it.rsplit_once("://"));
    login.is_some_and(|(_, login)| {
        // A build's `@host@:@port@` is none.
        let is_login = !login.contains('/') && !login.starts_with('@');
        login.split_once(':').is_some_and(|(_, password)| is_login && !is_placeholder(password))
    })
}

fn has_secret_query(rest: &str) -> bool {
    word(rest).split(['&', ';']).any(|parameter| {
        is_secret_parameter(parameter)
            && parameter.split_once('=').is_some_and(|(_, value)| !is_placeholder(value))
    })
}

/// A path begins a word: `/var/` in the middle of an address is none.
fn path_from(text: &str, start: usize) -> Option<Range<usize>> {
    let lead = before(text, start);
    let is_first = lead.chars().next_back().is_none_or(|c| is_delimiter(c) || "=(".contains(c));
    let path = word(after(text, start)).trim_end_matches(['.', ',', ')', '-']);
    (is_first || lead.ends_with("jar:")).then_some(start..start + path.len())
}

/// `C:\dir` or `\\server\share`, from its first backslash. Patterns are full of those.
fn windows_path(text: &str, at: usize) -> Option<Range<usize>> {
    let (lead, rest) = (before(text, at), word(after(text, at + 1)));
    let is_in_pattern = lead.rsplit('<').next().is_some_and(|tag| word(tag).ends_with("pattern"));
    let is_name = |it: &str| it.chars().take(2).filter(|c| c.is_alphanumeric()).count() == 2;
    let start = match (lead.as_bytes(), rest.strip_prefix('\\')) {
        _ if is_in_pattern => return None,
        ([.., drive, b':'], _)
            if drive.is_ascii_alphabetic() && is_name(rest.trim_start_matches('\\')) =>
        {
            at - 2
        }
        (_, Some(share)) if is_name(share) && share.contains('\\') => at,
        _ => return None,
    };
    path_from(text, start)
}
