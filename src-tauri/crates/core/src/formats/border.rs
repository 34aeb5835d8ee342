//! A border summary as XML. Proposals and bundles spell it alike; `docs/members.md` gives the format.

use crate::base::Result;
use crate::base::limits::SUMMARY_PARTS;
use crate::base::xml::Element;
use crate::base::xml::strict::{fault, known, only, optional, parsed, value};
use crate::base::xml::write::{Attributes, element, given, text};
use crate::model::{
    Admission, BorderSummary, Bound, FederatedValues, RelayRow, SentNumber, SentOption, SentTokens,
    ValueSet,
};

/// One `summary` element, in the namespace of its parent.
pub(crate) fn write_summary(summary: &BorderSummary) -> String {
    let BorderSummary { vocabulary, relay, sends, admits, agreements } = summary;
    let rows = relay.iter().map(|RelayRow { when, grant, value }| {
        element("relay", vec![("grant", given(grant)), ("value", value.clone())], write_all(when))
    });
    let choices =
        sends.choices.iter().map(|options| group("choice", options.iter().map(write_option)));
    let exceptions = sends.exceptions.iter().map(|token| group("exception", [write_all(token)]));
    let sent = [write_all(&sends.always)].into_iter().chain(choices).chain(exceptions);
    let admission = |Admission { service, action, any_of }: &Admission| {
        let tokens = any_of.iter().map(|all| group("token", [write_all(all)]));
        element(
            "action",
            vec![("service", given(service)), ("name", given(action))],
            tokens.collect(),
        )
    };
    let admits = admits.iter().map(|all| group("admits", all.iter().map(admission)));
    let partners = agreements
        .iter()
        .map(|name| element("agreement", vec![("with", given(name))], String::new()));
    let parts = rows.chain([group("sends", sent)]).chain(admits).chain(partners);
    element("summary", vec![("vocabulary", given(vocabulary))], parts.collect())
}

fn group(name: &str, children: impl IntoIterator<Item = String>) -> String {
    element(name, Vec::new(), children.into_iter().collect())
}

fn ends(low: Bound, high: Bound) -> Attributes {
    let end = |Bound(number), open| (number != open).then(|| i64::to_string(&number));
    vec![("at-least", end(low, i64::MIN)), ("at-most", end(high, i64::MAX))]
}

fn write_option(SentOption { claims, numbers }: &SentOption) -> String {
    let number = |SentNumber { attributes, low, high }: &SentNumber| {
        let uris =
            attributes.iter().map(|uri| element("in", vec![("uri", given(uri))], String::new()));
        element("number", ends(*low, *high), uris.collect())
    };
    group("option", numbers.iter().map(number).chain([write_all(claims)]))
}

fn write_all(all: &[FederatedValues]) -> String {
    let write = |FederatedValues { attribute, values }: &FederatedValues| {
        let list = |name, all: &[String]| all.iter().map(|it| text(name, Vec::new(), it)).collect();
        let (more, children) = match values {
            ValueSet::AllBut(values) => (Vec::new(), list("except", values)),
            ValueSet::OneOf(values) => (Vec::new(), list("value", values)),
            ValueSet::Range(low, high) => (ends(*low, *high), String::new()),
        };
        element("claim", [vec![("uri", given(attribute))], more].concat(), children)
    };
    all.iter().map(write).collect()
}

pub(crate) fn read_summary(summary: Element) -> Result<BorderSummary> {
    known(summary, &["vocabulary"], &["relay", "sends", "admits", "agreement"])?;
    let mut parts = 0;
    summary.walk(|_| {
        parts += 1;
        true
    });
    if parts > SUMMARY_PARTS {
        return Err(fault(summary, format!("this summary has more than {SUMMARY_PARTS} parts")));
    }
    let row = |row| {
        let when = conditions(known(row, &["grant", "value"], &["claim"])?)?;
        match (value(row, "value"), when.is_empty()) {
            (None, true) => Err(fault(row, "this row has nothing to copy".to_owned())),
            (value, _) => Ok(RelayRow { when, grant: parsed(row, "grant")?, value }),
        }
    };
    let action = |action| {
        known(action, &["service", "name"], &["token"])?;
        let any_of = each(action, "token", |token| conditions(known(token, &[], &["claim"])?))?;
        Ok(Admission {
            service: parsed(action, "service")?,
            action: parsed(action, "name")?,
            any_of,
        })
    };
    let admits =
        only(summary, "admits")?.map(|all| each(known(all, &[], &["action"])?, "action", action));
    let sends =
        only(summary, "sends")?.ok_or_else(|| fault(summary, "`summary` lacks `sends`".into()))?;
    Ok(BorderSummary {
        vocabulary: parsed(summary, "vocabulary")?,
        relay: each(summary, "relay", row)?,
        sends: read_sends(known(sends, &[], &["claim", "choice", "exception"])?)?,
        admits: admits.transpose()?,
        agreements: each(summary, "agreement", |it| parsed(known(it, &["with"], &[])?, "with"))?,
    })
}

fn read_sends(sends: Element) -> Result<SentTokens> {
    let number = |number| {
        let (low, high) = read_ends(known(number, &["at-least", "at-most"], &["in"])?)?;
        let attributes = each(number, "in", |it| parsed(known(it, &["uri"], &[])?, "uri"))?;
        Ok(SentNumber { attributes, low, high })
    };
    let option = |option| {
        let claims = each(known(option, &[], &["claim", "number"])?, "claim", read_values)?;
        Ok(SentOption { claims, numbers: each(option, "number", number)? })
    };
    Ok(SentTokens {
        always: each(sends, "claim", read_values)?,
        choices: each(sends, "choice", |it| each(known(it, &[], &["option"])?, "option", option))?,
        exceptions: each(sends, "exception", |it| conditions(known(it, &[], &["claim"])?))?,
    })
}

fn each<'a, T>(
    parent: Element<'a>,
    name: &'a str,
    read: impl Fn(Element<'a>) -> Result<T>,
) -> Result<Vec<T>> {
    parent.parts(name).map(read).collect()
}

fn conditions(parent: Element) -> Result<Vec<FederatedValues>> {
    each(parent, "claim", |claim| {
        read_values(known(claim, &["uri", "at-least", "at-most"], &["value"])?)
    })
}

fn read_values(claim: Element) -> Result<FederatedValues> {
    known(claim, &["uri", "at-least", "at-most"], &["value", "except"])?;
    let list = |name| each(claim, name, |it| Ok(known(it, &[], &[])?.text()));
    let (listed, excepted, (low, high)) = (list("value")?, list("except")?, read_ends(claim)?);
    let values =
        match (listed.is_empty(), excepted.is_empty(), (low.0, high.0) == (i64::MIN, i64::MAX)) {
            (true, _, true) => ValueSet::AllBut(excepted),
            (false, true, true) => ValueSet::OneOf(listed),
            (true, true, false) => ValueSet::Range(low, high),
            _ => return Err(fault(claim, "this claim gives its values in two ways".to_owned())),
        };
    Ok(FederatedValues { attribute: parsed(claim, "uri")?, values })
}

fn read_ends(of: Element) -> Result<(Bound, Bound)> {
    let end = |key, open| {
        Ok::<_, crate::base::Error>(Bound(optional(of, key, |it| it.parse().ok())?.unwrap_or(open)))
    };
    Ok((end("at-least", i64::MIN)?, end("at-most", i64::MAX)?))
}
