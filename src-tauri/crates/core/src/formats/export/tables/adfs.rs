//! AD FS claim rules. They run once, in order, and each sees what earlier ones issued.

use std::collections::{BTreeMap, BTreeSet};

use super::border::borders;
use super::flat::{Grant, Granted};
use super::{flat, pattern};
use crate::base::Result;
use crate::formats::export::builder::ExportBuilder;
use crate::formats::export::checks::{Accepts, Check, Logic};
use crate::formats::export::exporter::{ExportFormatInfo, ExportKind, Exporter};
use crate::model::Id;

/// The issuer of claims that wait to be issued. AD FS sets that of incoming claims itself.
const WAITING: &str = "urn:entente:waiting";

pub(crate) const ADFS: Exporter = Exporter {
    info: ExportFormatInfo {
        title: "AD FS",
        kind: ExportKind::Mappings,
        purpose: "Mappings as claim rules",
        writes: "The mapping tables as AD FS claim rules",
        usage: "Set inbound and partners' rules on their claims provider trusts, and outbound \
            rules on the federation's relying party trust.",
        tested: Some("an interpreter of our own, not a running AD FS."),
    },
    write,
    of_agreements: Some(("from-", ".rules")),
};

fn write(draft: &mut ExportBuilder, logic: &Logic) -> Result<()> {
    for domain in draft.domains() {
        for border in borders(draft, domain)? {
            let Some(grants) = draft.within_limits(border.holder, flat::grants(logic, &border))
            else {
                continue;
            };
            let text = rules(draft, &grants);
            draft.file(Some(domain), &format!("{}.rules", border.stem), text);
        }
    }
    Ok(())
}

/// A string literal has no escapes.
fn is_quotable(text: &str) -> bool {
    !text.contains(['"', '\n', '\r'])
}

fn rules(draft: &mut ExportBuilder, grants: &[Grant]) -> String {
    let selected = grants.iter().flat_map(Grant::selected);
    let read: BTreeSet<String> = selected.map(|it| it.attribute.uri.to_lowercase()).collect();
    let mut waiting: BTreeMap<Id, (String, &str)> = BTreeMap::new();
    let mut rules = Vec::new();
    for grant in grants {
        refuse_quotes(draft, grant);
        let (value, words) = match &grant.value {
            Granted::Value(value) => (format!("\"{value}\""), format!("={value}")),
            Granted::Copy(check) => {
                ("c.Value".to_owned(), format!(" from {}", check.attribute.name))
            }
        };
        let uri = &grant.attribute.uri;
        // A type that is read as well as issued is held back, so that rows cannot chain.
        let body = if read.contains(&uri.to_lowercase()) {
            let next = (format!("{WAITING}:{}", waiting.len() + 1), uri.as_str());
            let (held, _) = waiting.entry(grant.id).or_insert(next);
            format!("add(Type = \"{held}\", Value = {value}, Issuer = \"{WAITING}\")")
        } else {
            format!("issue(Type = \"{uri}\", Value = {value})")
        };
        let selectors: Vec<String> = grant.selected().enumerate().map(selector).collect();
        rules.push(rule(&(grant.attribute.name.clone() + &words), &selectors.join(" && "), &body));
    }
    for (id, (held, uri)) in waiting {
        rules.push(rule(
            &format!("Issue {}", draft.fed.name_of(id)),
            &format!("c:[Type == \"{held}\", Issuer == \"{WAITING}\"]"),
            &format!("issue(Type = \"{uri}\", Value = c.Value)"),
        ));
    }
    rules.join("\n")
}

fn rule(name: &str, conditions: &str, body: &str) -> String {
    let name = name.replace('"', "'").replace(char::is_control, " ");
    format!("@RuleName = \"{name}\"\n{}\n", format!("{conditions} => {body};").trim_start())
}

fn selector((at, check): (usize, &Check)) -> String {
    let value = match &check.accepts {
        Accepts::Any if !check.is_integer() => String::new(),
        Accepts::OneOf(values) if values.len() == 1 && is_quotable(&values[0]) => {
            format!(", Value == \"{}\"", values[0])
        }
        _ => format!(", Value =~ \"^(?:{})\\z\"", pattern::of(check)),
    };
    let number = if at == 0 { String::new() } else { at.to_string() };
    format!("c{number}:[Type == \"{}\"{value}]", check.attribute.uri)
}

fn refuse_quotes(draft: &mut ExportBuilder, grant: &Grant) {
    grant.check_uris(draft);
    if matches!(&grant.value, Granted::Value(value) if !is_quotable(value)) {
        draft.refuse(grant.row, "a claim rule cannot issue a double quote or a line break");
    }
}
