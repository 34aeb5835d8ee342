//! Java properties files: `key = value`, with escapes and continued lines.

use rustc_hash::FxHashMap;

pub(super) fn parse(text: &str) -> FxHashMap<String, String> {
    let mut properties = FxHashMap::default();
    let mut whole = String::new();
    let text = text.replace("\r\n", "\n");
    for line in text.split(['\r', '\n']).map(str::trim_start).chain([""]) {
        if whole.is_empty() && line.starts_with(['#', '!']) {
            continue;
        }
        whole.push_str(line);
        let backslashes = line.len() - line.trim_end_matches('\\').len();
        if backslashes % 2 == 1 {
            whole.pop();
        } else if let Some((key, value)) = std::mem::take(&mut whole).split_once(['=', ':']) {
            properties.insert(key.trim().to_owned(), unescaped(value.trim()));
        }
    }
    properties
}

/// Through UTF-16, since `\u` spells half of some characters.
fn unescaped(mut text: &str) -> String {
    let mut units = Vec::new();
    while let Some((before, escaped)) = text.split_once('\\') {
        units.extend(before.encode_utf16());
        let digits = escaped.strip_prefix('u').and_then(|rest| rest.get(..4));
        let length = match digits.and_then(|digits| u16::from_str_radix(digits, 16).ok()) {
            Some(unit) => {
                units.push(unit);
                "u0000".len()
            }
            None => escaped.chars().next().map_or(0, |c| {
                let meant = if "tnrf".contains(c) { ' ' } else { c };
                units.extend_from_slice(meant.encode_utf16(&mut [0; 2]));
                c.len_utf8()
            }),
        };
        text = &escaped[length..];
    }
    units.extend(text.encode_utf16());
    String::from_utf16_lossy(&units)
}
