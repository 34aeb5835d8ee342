//! What the standards call the same attribute.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::words::squashed;

/// Namespaces whose last part is a standard name.
const NAMESPACES: [&str; 5] = [
    "urn:mace:dir:attribute-def:",
    "urn:mace:terena.org:attribute-def:",
    "http://schemas.xmlsoap.org/ws/2005/05/identity/claims/",
    "http://schemas.xmlsoap.org/claims/",
    "http://schemas.microsoft.com/ws/2008/06/identity/claims/",
];

/// From each OID and squashed name to the first name on its line.
static MEANINGS: LazyLock<FxHashMap<String, &'static str>> = LazyLock::new(|| {
    let lines = include_str!("equivalents.txt").lines().filter(|line| !line.starts_with('#'));
    let entries = lines.flat_map(|line| {
        let name = line.split_whitespace().next().unwrap_or_default();
        let key = |word: &str| match word.starts_with(|c: char| c.is_ascii_digit()) {
            true => format!("urn:oid:{word}"),
            false => squashed(word),
        };
        line.split_whitespace().map(move |word| (key(word), name))
    });
    entries.collect()
});

/// The usual name of the attribute that a standard gives this URI.
pub(crate) fn standard_name(uri: &str) -> Option<&'static str> {
    if uri.starts_with("urn:oid:") {
        return MEANINGS.get(uri).copied();
    }
    meaning_of(NAMESPACES.iter().find_map(|namespace| uri.strip_prefix(namespace))?)
}

/// The usual name of the attribute that is known by this name too.
pub(super) fn meaning_of(name: &str) -> Option<&'static str> {
    MEANINGS.get(&squashed(name)).copied()
}
