//! Reads contracts with roxmltree, sharing no code with the core.

use std::ops::Range;

use roxmltree::{Document, Node, ParsingOptions};

use crate::support::{spell_claim, spell_token};

#[track_caller]
pub fn parse(text: &str) -> Document<'_> {
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    Document::parse_with_options(text, options).unwrap()
}

fn name<'a>(node: Node<'a, '_>) -> &'a str {
    node.tag_name().name()
}

fn namespace<'a>(node: Node<'a, '_>) -> &'a str {
    node.tag_name().namespace().unwrap_or_default()
}

fn is_issuer(node: &Node) -> bool {
    name(*node).starts_with("Issuer") && namespace(*node).contains("securitypolicy")
}

fn child<'a, 'i>(node: Node<'a, 'i>, wanted: &str) -> Option<Node<'a, 'i>> {
    node.children().find(|&child| name(child) == wanted)
}

pub fn claim_lists<'a, 'i>(token: Node<'a, 'i>) -> Vec<Node<'a, 'i>> {
    let holders = [Some(token), child(token, "RequestSecurityTokenTemplate")];
    let inside = holders.into_iter().flatten().flat_map(|holder| holder.children());
    inside.filter(|&node| name(node) == "Claims").collect()
}

pub fn token_nodes<'a, 'i>(document: &'a Document<'i>) -> Vec<Node<'a, 'i>> {
    let is_token = |&node: &Node| {
        ["IssuedToken", "SamlToken"].contains(&name(node))
            || (name(node).ends_with("Token") && !claim_lists(node).is_empty())
    };
    document.descendants().filter(is_token).collect()
}

pub fn issuer(token: Node) -> Option<String> {
    let issuer = token.children().find(is_issuer)?;
    Some(child(issuer, "Address").unwrap_or(issuer).text()?.trim().to_owned())
}

/// Each claim's URI, value, and whether it is optional.
pub fn claims(token: Node) -> Vec<(String, Option<String>, bool)> {
    let is_optional = |node: Node| {
        node.attributes().any(|a| {
            a.name().eq_ignore_ascii_case("optional") && ["true", "1"].contains(&a.value())
        })
    };
    let read = |claim: Node| {
        let value = child(claim, "Value").and_then(|value| value.text()).map(str::to_owned);
        let optional = is_optional(claim) || claim.parent().is_some_and(is_optional);
        (claim.attribute("Uri").unwrap_or_default().to_owned(), value, optional)
    };
    claim_lists(token).iter().flat_map(Node::children).filter(Node::is_element).map(read).collect()
}

/// In the form of [`crate::support::tokens`].
pub fn tokens(text: &str) -> Vec<String> {
    let spell = |token| {
        let claims = claims(token).into_iter();
        let claims =
            claims.map(|(uri, value, optional)| spell_claim(&uri, value.as_deref(), optional));
        spell_token(issuer(token).as_deref(), claims)
    };
    token_nodes(&parse(text)).into_iter().map(spell).collect()
}

pub fn holds_password(text: &str) -> bool {
    ["storepass=", "keypass=", "store.password"].iter().any(|name| text.contains(name))
}

pub fn is_secret(node: &Node) -> bool {
    let metro = namespace(*node).strip_prefix("http://schemas.sun.com/").unwrap_or_default();
    metro.starts_with("2006/03/wss/")
        || metro.starts_with("ws/2006/05/trust/")
        || name(*node) == "RampartConfig"
        || node.attributes().any(|a| a.name() == "visibility" && a.value() == "private")
        || (node.is_comment() && node.text().is_some_and(holds_password))
}

/// The text around the issuers, the `Claims` and the secrets.
fn untouchable(text: &str) -> Vec<&str> {
    let document = parse(text);
    let mut cuts: Vec<Range<usize>> =
        document.descendants().filter(is_secret).map(|node| node.range()).collect();
    for token in token_nodes(&document) {
        // Where an issuer may be gained.
        cuts.extend(token.first_child().map(|first| first.range().start..first.range().start));
        let parts = token.children().filter(is_issuer).chain(claim_lists(token));
        cuts.extend(parts.map(|node| node.range()));
    }
    cuts.sort_by_key(|cut| (cut.start, cut.end));
    let (mut pieces, mut from) = (Vec::new(), 0);
    for cut in cuts {
        pieces.extend(text.get(from..cut.start));
        from = from.max(cut.end);
    }
    pieces.push(&text[from..]);
    pieces
}

/// Whether the texts are the same but for what promotion may change, and the white space beside it.
pub fn keeps_the_rest(original: &str, promoted: &str) -> bool {
    let (pieces, promoted) = (untouchable(original), untouchable(promoted).concat());
    let mut rest = promoted.as_str();
    for (index, mut piece) in pieces.iter().copied().enumerate() {
        if index > 0 {
            (piece, rest) = (piece.trim_start(), rest.trim_start());
        }
        if index + 1 < pieces.len() {
            piece = piece.trim_end();
        }
        let Some(after) = rest.strip_prefix(piece) else { return false };
        rest = after;
    }
    rest.is_empty()
}

#[test]
fn notices_a_stray_change() {
    let original = crate::support::shop("\n<!-- a -->\n", &crate::support::token("role"));
    assert!(keeps_the_rest(&original, &original.replace("own:role", "fed:function")));
    for (from, to) in [("\n", "\r\n"), ("<!-- a -->", ""), ("\"buy\"", "'buy'"), ("ns>", "ns>\n")] {
        assert!(!keeps_the_rest(&original, &original.replace(from, to)), "{from}");
    }
}
