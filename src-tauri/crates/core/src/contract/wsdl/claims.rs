//! Reads the claims of a token assertion. Never guesses at a requirement.

use crate::base::xml::namespaces::{is_policy, is_security_policy, is_trust};
use crate::base::xml::{Attribute, Element, is_space};
use crate::contract::token::{ClaimRequirement, Constraint};

/// What is not understood, and where.
pub(super) type Doubt<'a> = (Element<'a>, String);

pub(super) fn is_claims(element: Element) -> bool {
    element.is(is_trust, "Claims") || element.is(is_security_policy, "Claims")
}

/// WebLogic's `Claims` say how a token is confirmed, and ask nothing of what it carries.
pub(super) fn only_restates_confirmation(list: Element) -> bool {
    let mut parts = list.children().peekable();
    parts.peek().is_some()
        && parts.all(|part| part.name() == "ConfirmationMethod")
        && list.text().trim().is_empty()
}

pub(super) fn read<'a>(
    lists: &[Element<'a>],
    doubts: &mut Vec<Doubt<'a>>,
) -> Vec<ClaimRequirement> {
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
    claims
}

fn list_is_optional(list: Element) -> Result<bool, Doubt> {
    if !is_claims(list) {
        return Err((list, format!("`Claims` in the namespace `{}`", list.namespace())));
    }
    check_no_text(list)?;
    is_optional(list)
}

fn demand(claim: Element, list_is_optional: bool) -> Result<ClaimRequirement, Doubt> {
    if !matches!(claim.name(), "ClaimType" | "ClaimValue") {
        return Err(unknown(claim, "`Claims`"));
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
    let (mut value, mut constraint) = (None, None);
    for part in claim.children() {
        let is_first = value.is_none() && constraint.is_none();
        match part.name() {
            "DisplayName" | "Description" | "DisplayValue" => {}
            "Value" if is_first && part.children().next().is_none() => {
                value = Some(value_of(part)?)
            }
            "ConstrainedValue" if is_first => constraint = Some(constraint_of(part)?),
            "Value" | "ConstrainedValue" => {
                return Err((part, "a claim with more than one plain `Value`".to_owned()));
            }
            _ => return Err(unknown(part, "a claim")),
        }
    }
    let optional = is_optional(claim)? || list_is_optional;
    Ok(ClaimRequirement { uri, value, constraint, optional, line: claim.line(), part: claim.id })
}

fn unknown<'a>(element: Element<'a>, inside: &str) -> Doubt<'a> {
    (element, format!("the element `{}` inside {inside}", element.qualified_name()))
}

fn constraint_of(constrained: Element) -> Result<Constraint, Doubt> {
    let test = only_child(constrained)?;
    let past = |step: i64| {
        let end = bound(test)?.checked_add(step);
        end.ok_or_else(|| (test, "a bound that no number can meet".to_owned()))
    };
    let (low, high) = match test.name() {
        "ValueOneOf" => {
            check_no_text(test)?;
            let values = test.children().map(plain_value).collect::<Result<Vec<_>, _>>()?;
            if values.is_empty() {
                return Err((test, "a `ValueOneOf` with no value".to_owned()));
            }
            return Ok(Constraint::OneOf { values });
        }
        "ValueLessThan" => (None, Some(past(-1)?)),
        "ValueLessThanOrEqual" => (None, Some(past(0)?)),
        "ValueGreaterThan" => (Some(past(1)?), None),
        "ValueGreaterThanOrEqual" => (Some(past(0)?), None),
        // The official schema has the second spelling.
        "ValueInRange" | "ValueInRangen" => {
            let end = |name| test.parts(name).next().filter(|_| test.children().count() == 2);
            let ends = end("ValueLowerBound").zip(end("ValueUpperBound"));
            let (low, high) = ends.ok_or((test, "a range without its two bounds".to_owned()))?;
            (Some(bound(low)?), Some(bound(high)?))
        }
        _ => return Err(unknown(test, "`ConstrainedValue`")),
    };
    Ok(Constraint::Range { low, high })
}

fn only_child(element: Element) -> Result<Element, Doubt> {
    check_no_text(element)?;
    let mut children = element.children();
    match (children.next(), children.next()) {
        (Some(only), None) => Ok(only),
        _ => Err((element, format!("`{}` does not hold exactly one element", element.name()))),
    }
}

fn plain_value(element: Element) -> Result<String, Doubt> {
    match element.name() == "Value" && element.children().next().is_none() {
        true => value_of(element),
        false => Err(unknown(element, "a constraint")),
    }
}

fn bound(test: Element) -> Result<i64, Doubt> {
    let text = plain_value(only_child(test)?)?;
    let number = text.trim().parse();
    number.map_err(|_| (test, format!("a comparison with `{text}`, which is no whole number")))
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
                let what =
                    format!("`{}=\"{other}\"`, which is neither true nor false", mark.name());
                return Err((element, what));
            }
        };
        if optional.replace(said).is_some_and(|before| before != said) {
            return Err((element, "this is marked both optional and mandatory".to_owned()));
        }
    }
    Ok(optional.unwrap_or(false))
}
