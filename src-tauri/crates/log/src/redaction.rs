//! No code logs a secret on purpose. This takes out those that an error, a panic or a path quotes.

use std::sync::LazyLock;

use regex_lite::Regex;

/// The group of each is left out. In doubt that is too much, never too little.
const SECRETS: [&str; 7] = [
    // A key, a token or a message.
    r"(?s)(?:-----BEGIN|<(?:[\w.-]+:)?(?:\w*Assertion|\w*Token|Envelope|Password|Security)\b)(.*)",
    r"\b(?:eyJ|Bearer |Basic )(\S+)",
    // A field, a header or a setting that is named for one.
    r#"(?is)(?:assertion|authorization|cookie|credentials?|passw(?:or)?d|secret|token)[\\"']*\s*[:=](.*)"#,
    // An address's user and password, which may hold any character; then the same with no scheme.
    r"://(.*@)",
    r"[^\s:]:([^\s/]\S*@)",
    // Its query, even one with spaces, and parameters in other places.
    r"\?(\S(?:.*[=&])?\S*)",
    r"[#;](\S+=\S*)",
];

pub fn without_secrets(text: &str) -> String {
    static PATTERNS: LazyLock<Result<Vec<Regex>, regex_lite::Error>> =
        LazyLock::new(|| SECRETS.into_iter().map(Regex::new).collect());
    let Ok(patterns) = &*PATTERNS else { return "…".to_owned() };
    // Each sees the whole text, since one may take out the mark by which another finds its secret.
    let found = patterns.iter().flat_map(|pattern| pattern.captures_iter(text));
    let mut secrets = Vec::from_iter(found.filter_map(|it| it.get(1)));
    secrets.sort_by_key(|secret| secret.start());
    let (mut kept, mut next) = (String::new(), 0);
    for secret in secrets {
        if secret.start() > next {
            kept.extend([&text[next..secret.start()], "…"]);
        }
        next = next.max(secret.end());
    }
    kept + &text[next..]
}
