//! Finds token assertions, and reads their issuers and claims. Never guesses at a requirement.

use super::namespaces::{is_anonymous, is_policy, is_security_policy, is_trust, is_wsdl};
use super::requirements::{Demand, Files, Spot, Token};
use crate::xml::{Attribute, Element, is_space};
use crate::{Diagnostic, DiagnosticCode};

/// What is not understood, and where.
type Doubt<'a> = (Element<'a>, String);

pub(super) fn read(files: &Files, diagnostics: &mut Vec<Diagnostic>) -> Vec<Token> {
    let mut tokens: Vec<Token> = Vec::new();
    let mut owned = rustc_hash::FxHashSet::default();
    files.walk(|at, element| {
        if element.name().ends_with("Token") {
            let lists = claim_lists(element);
            let is_issued = element.is(is_security_policy, "IssuedToken");
            let is_assertion = || element.lineage().any(|above| is_policy(above.namespace()));
            if is_issued || (!lists.is_empty() && is_assertion()) {
                owned.extend(lists.iter().map(|&list| at.with(list)));
                tokens.push(token(files, at, &lists));
            }
        } else if is_claims(element) && !owned.contains(&at) {
            let message = "these `Claims` are not part of a token assertion, so it is unknown who must supply them";
            let hint = "Move them into the token, or into its `RequestSecurityTokenTemplate`.";
            diagnostics.push(Diagnostic::new(DiagnosticCode::NotUnderstood, message, hint).at(files.place(at)));
        }
    });
    tokens
}

fn is_claims(element: Element) -> bool {
    element.is(is_trust, "Claims") || element.is(is_security_policy, "Claims")
}

fn claim_lists(parent: Element) -> Vec<Element> {
    let lists = parent.children().flat_map(|child| match child.name() {
        "Claims" => vec![child],
        "RequestSecurityTokenTemplate" | "SecondaryParameters" => claim_lists(child),
        _ => Vec::new(),
    });
    lists.collect()
}

fn token(files: &Files, at: Spot, lists: &[Element]) -> Token {
    let element = files.element(at);
    let mut doubts = Vec::new();
    let issuer = issuer(element).unwrap_or_else(|doubt| {
        doubts.push(doubt);
        None
    });
    let mut claims = Vec::new();
    for &list in lists {
        let optional = list_is_optional(list).unwrap_or_else(|doubt| {
            doubts.push(doubt);
            false
        });
        for child in list.children() {
            match demand(child, optional) {
                Ok(demand) => claims.push(demand),
                Err(doubt) => doubts.push(doubt),
            }
        }
    }
    let diagnose = |(element, what): Doubt| {
        let hint = "Entente never guesses at a requirement. Restate it with plain `ClaimType` elements and one issuer address, or keep this token's issuer as a third party's.";
        Diagnostic::new(DiagnosticCode::NotUnderstood, format!("not understood: {what}"), hint)
            .at(files.place(at.with(element)))
    };
    Token {
        kind: element.name().to_owned(),
        issuer,
        claims,
        place: files.place(at),
        doubts: doubts.into_iter().map(diagnose).collect(),
        at,
        lists: lists.iter().map(|list| list.id).collect(),
    }
}

fn issuer(token: Element) -> Result<Option<String>, Doubt> {
    let mut named = Vec::new();
    for child in token.children().filter(|child| matches!(child.name(), "Issuer" | "IssuerName")) {
        let namespace = child.namespace();
        // A slip of the prefix must not turn a third party's token into one with no issuer.
        if namespace.is_empty() || is_wsdl(namespace) || is_policy(namespace) || is_trust(namespace)
        {
            return Err((
                child,
                format!("an `{}` outside WS-SecurityPolicy's namespace", child.name()),
            ));
        }
        if !is_security_policy(namespace) {
            continue;
        }
        let addresses: Vec<Element> =
            child.children().filter(|part| part.name() == "Address").collect();
        let text = match addresses.as_slice() {
            [address] => address.text(),
            [] if child.children().next().is_none() => child.text(),
            _ => return Err((child, "this issuer does not have exactly one address".to_owned())),
        };
        if named.iter().any(|(kind, _)| *kind == child.name()) {
            return Err((child, "this token has two issuers".to_owned()));
        }
        named.push((child.name(), text.trim().to_owned()));
    }
    let named = named.into_iter().filter(|(_, text)| !text.is_empty());
    Ok(named.min_by_key(|(kind, text)| (is_anonymous(text), *kind)).map(|(_, text)| text))
}

fn list_is_optional(list: Element) -> Result<bool, Doubt> {
    if !is_claims(list) {
        return Err((list, format!("`Claims` in the namespace `{}`", list.namespace())));
    }
    check_no_text(list)?;
    is_optional(list)
}

fn demand(claim: Element, list_is_optional: bool) -> Result<Demand, Doubt> {
    if !matches!(claim.name(), "ClaimType" | "ClaimValue") {
        return Err((claim, format!("the element `{}` inside `Claims`", claim.qualified_name())));
    }
    check_no_text(claim)?;
    let is_known = |found: Attribute| {
        found.declares().is_some() || marks_optional(found) || found.name() == "Uri"
    };
    if let Some(unknown) = claim.attributes().find(|&found| !is_known(found)) {
        return Err((claim, format!("the attribute `{}` of a claim", unknown.name())));
    }
    let uri = claim.get("Uri").filter(|uri| !uri.is_empty());
    let uri = uri.ok_or_else(|| (claim, "a claim with no `Uri`".to_owned()))?;
    let mut value = None;
    for part in claim.children() {
        match part.name() {
            "DisplayName" | "Description" | "DisplayValue" => {}
            "Value" if value.is_none() && part.children().next().is_none() => {
                value = Some(value_of(part)?)
            }
            "Value" => return Err((part, "a claim with more than one plain `Value`".to_owned())),
            _ => {
                return Err((
                    part,
                    format!("the element `{}` inside a claim", part.qualified_name()),
                ));
            }
        }
    }
    let optional = is_optional(claim)? || list_is_optional;
    Ok(Demand { uri, value, optional, line: claim.line(), node: claim.id })
}

/// Values are exact, but padding that holds a line break is an editor's layout.
fn value_of(element: Element) -> Result<String, Doubt> {
    let text = element.text();
    let trimmed = text.trim_matches(is_space);
    if trimmed.is_empty() {
        return Err((element, "an empty `Value`".to_owned()));
    }
    let is_layout = text.matches('\n').count() > trimmed.matches('\n').count();
    Ok(if is_layout { trimmed.to_owned() } else { text })
}

fn check_no_text(element: Element) -> Result<(), Doubt> {
    let text = element.text();
    if text.trim().is_empty() {
        return Ok(());
    }
    let excerpt: String = text.trim().chars().take(40).collect();
    Err((element, format!("the text `{}` inside `{}`", excerpt.escape_debug(), element.name())))
}

fn marks_optional(attribute: Attribute) -> bool {
    match attribute.name() {
        "Optional" => attribute.namespace().is_empty() || is_policy(attribute.namespace()),
        "optional" => is_policy(attribute.namespace()),
        _ => false,
    }
}

fn is_optional(element: Element) -> Result<bool, Doubt> {
    let mut optional = None;
    for mark in element.attributes().filter(|&found| marks_optional(found)) {
        let said = match mark.value().trim() {
            "true" | "1" => true,
            "false" | "0" => false,
            other => {
                return Err((
                    element,
                    format!("`{}=\"{other}\"`, which is neither true nor false", mark.name()),
                ));
            }
        };
        if optional.replace(said).is_some_and(|before| before != said) {
            return Err((element, "this is marked both optional and mandatory".to_owned()));
        }
    }
    Ok(optional.unwrap_or(false))
}
