//! Checks as regular expressions that .NET and Java read alike. Neither AD FS nor Keycloak has
//! numbers, but a bound on a plain decimal is a pattern too.

use crate::formats::export::checks::{Accepts, Check};

pub(super) const INTEGER: &str = "0|-?[1-9][0-9]*";
const POSITIVE: &str = "[1-9][0-9]*";

/// Matches the whole of each value that the check accepts. It has no anchors and no `"`.
pub(super) fn of(check: &Check) -> String {
    match &check.accepts {
        Accepts::Any if check.is_integer() => INTEGER.to_owned(),
        Accepts::Any => r"[\s\S]+".to_owned(),
        Accepts::OneOf(values) => values.iter().map(|it| literal(it)).collect::<Vec<_>>().join("|"),
        Accepts::AtLeast(low) => at_least(i128::from(*low), "", "-"),
        Accepts::AtMost(high) => at_least(-i128::from(*high), "-", ""),
    }
}

fn literal(text: &str) -> String {
    let escaped = |c: char| match c {
        '"' | '\0'..='\x1F' => format!("\\x{:02X}", u32::from(c)),
        _ if r"\.^$|?*+()[]{}".contains(c) => format!("\\{c}"),
        _ => c.to_string(),
    };
    text.chars().map(escaped).collect()
}

/// With the signs exchanged, it is "at most".
fn at_least(low: i128, plus: &str, minus: &str) -> String {
    let digits = low.unsigned_abs().to_string();
    let signed = |sign: &str, parts: Vec<String>| {
        parts.iter().map(|part| format!("{sign}{part}")).collect::<Vec<_>>().join("|")
    };
    match low {
        0 => format!("0|{plus}{POSITIVE}"),
        1.. => {
            let longer = format!("[1-9][0-9]{{{},}}", digits.len());
            signed(plus, [as_long(&digits, true), vec![longer]].concat())
        }
        _ => {
            let shorter =
                (digits.len() > 1).then(|| format!("[1-9][0-9]{{0,{}}}", digits.len() - 2));
            let down_to = [as_long(&digits, false), Vec::from_iter(shorter)].concat();
            format!("0|{plus}{POSITIVE}|{}", signed(minus, down_to))
        }
    }
}

/// The number itself, and those of as many digits that are greater, or else smaller.
fn as_long(digits: &str, greater: bool) -> Vec<String> {
    let differing = digits.bytes().enumerate().filter_map(|(at, digit)| {
        let least = if at == 0 { b'1' } else { b'0' };
        let (low, high) = if greater { (digit + 1, b'9') } else { (least, digit - 1) };
        let rest = match digits.len() - at - 1 {
            0 => String::new(),
            count => format!("[0-9]{{{count}}}"),
        };
        (low <= high).then(|| format!("{}[{}-{}]{rest}", &digits[..at], low as char, high as char))
    });
    std::iter::once(digits.to_owned()).chain(differing).collect()
}
