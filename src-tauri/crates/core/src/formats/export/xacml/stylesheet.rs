//! A stylesheet for each agreement, which applies its rows to the provider's rules instead of to
//! the partner's tokens.

use std::collections::{BTreeMap, BTreeSet};

use super::elements::{NAMESPACE, encoded, identifier};
use super::expression::{Writer, function, truth};
use super::{policy, terms};
use crate::analysis::logic::Exchange;
use crate::base::Result;
use crate::base::xml::write::DECLARATION;
use crate::formats::export::builder::ExportBuilder;
use crate::formats::export::checks::{Accepts, Check, Logic};
use crate::formats::export::exporter::{ExportFormatInfo, ExportKind, Exporter};
use crate::formats::export::markup::Node;
use crate::model::{Agreement, Attribute, Bound, Id, Table, Test};

pub(crate) const XSLT: Exporter = Exporter {
    info: ExportFormatInfo {
        title: "XSLT",
        kind: ExportKind::Policies,
        purpose: "Policies in a partner's words",
        writes: "For each agreement, a stylesheet that restates the XACML in the partner's \
            attributes",
        usage: "Each stylesheet restates the domain's XACML policies in the attributes of one \
            partner: xsltproc from-PARTNER.xsl policy.xml.",
        tested: Some("xsltproc."),
    },
    write: stylesheets,
    of_agreements: Some(("from-", ".xsl")),
};

fn stylesheets(draft: &mut ExportBuilder, logic: &Logic) -> Result<()> {
    let guards = draft.access.guards();
    for domain in draft.domains() {
        let mut agreements =
            logic.fed.all::<Agreement>().filter(|(_, it)| it.domain == domain).peekable();
        if agreements.peek().is_none() {
            continue;
        }
        let mut writer = Writer::new(draft, logic);
        policy::policy_set(&mut writer, domain, &guards)?;
        let asked = tests_of(std::mem::take(&mut writer.written));
        for (id, agreement) in agreements {
            let text = stylesheet(&mut writer, id, agreement, &asked)?;
            let name = format!("from-{}.xsl", writer.draft.layout.folder(agreement.from));
            writer.draft.xml_file(domain, &name, text);
        }
    }
    draft.note(match draft.files.is_empty() {
        true => "There is no agreement from a partner, and so no stylesheet.",
        false => "Run each stylesheet on the policy.xml of the same domain's XACML export.",
    });
    Ok(())
}

/// What the policy asks of each attribute, value by value.
fn tests_of(checks: Vec<Check>) -> BTreeMap<Id, BTreeSet<Test>> {
    let mut tests: BTreeMap<Id, BTreeSet<Test>> = BTreeMap::new();
    for check in checks {
        tests.entry(check.id).or_default().extend(match check.accepts {
            Accepts::Any => vec![Test::Any],
            Accepts::OneOf(values) => values.into_iter().map(Test::Is).collect(),
            Accepts::AtLeast(low) => vec![Test::AtLeast(Bound(low))],
            Accepts::AtMost(high) => vec![Test::AtMost(Bound(high))],
        });
    }
    tests
}

fn stylesheet(
    writer: &mut Writer,
    id: Id,
    agreement: &Agreement,
    asked: &BTreeMap<Id, BTreeSet<Test>>,
) -> Result<String> {
    let Logic { fed, program } = writer.logic;
    let exchanges = [
        Exchange::Home(agreement.from),
        Exchange::Direct { agreement: id, provider: agreement.domain },
    ];
    let mut attributes = Vec::new();
    for (&attribute, tests) in asked {
        let restated = tests.iter().map(|test| {
            let atom = program.demand(attribute, test);
            when(recognising(test), writer.behind(&exchanges, &[atom], id).quoted_for_xslt())
        });
        let is_it = format!("$attribute = {}", literal(&fed.require::<Attribute>(attribute)?.uri));
        attributes.push(when(is_it, choose(restated.collect())));
    }
    let has_rows = program.tables.contains_key(&Table::Agreement(id));
    let route = if has_rows { terms::hold(writer.draft, id)? } else { truth(false) };
    let variable = |name: &str, text: &str| {
        Node::new("xsl:variable").with("name", name).with("select", literal(text))
    };
    let template = |name: &str| Node::new("xsl:template").with("name", name);
    let parameters =
        ["attribute", "test", "value"].map(|name| Node::new("xsl:param").with("name", name));
    let parts = [
        variable("policies", &identifier(writer.draft, "policies", agreement.domain)),
        variable("partner", &encoded(&fed.name_of(agreement.from))),
        template("route").child(route.quoted_for_xslt()),
        template("restate").children(parameters).child(choose(attributes)),
    ];
    let mut text = format!(
        "{DECLARATION}<xsl:stylesheet version=\"1.0\" xmlns:xsl=\"http://www.w3.org/1999/XSL/Transform\"\n    \
         xmlns:x=\"{NAMESPACE}\"\n    xmlns=\"{NAMESPACE}\" exclude-result-prefixes=\"x\">\n"
    );
    text += include_str!("restate.xsl");
    parts.iter().for_each(|part| part.write(1, &mut text));
    Ok(text + "</xsl:stylesheet>\n")
}

/// Tests the parameters that `restate.xsl` passes.
fn recognising(test: &Test) -> String {
    let (name, value) = match test {
        Test::Is(value) => ("is".to_owned(), value.clone()),
        Test::AtLeast(low) => (function("integer-less-than-or-equal"), low.0.to_string()),
        Test::AtMost(high) => (function("integer-greater-than-or-equal"), high.0.to_string()),
        _ => return "$test = 'any'".to_owned(),
    };
    format!("$test = '{name}' and $value = {}", literal(&value))
}

fn when(test: String, then: Node) -> Node {
    Node::new("xsl:when").with("test", test).child(then)
}

/// One of the cases, or else the transformation stops.
fn choose(cases: Vec<Node>) -> Node {
    let name = Node::new("xsl:with-param")
        .with("name", "what")
        .with("select", "concat($attribute, ' ', $value)");
    let refuse = Node::new("xsl:call-template").with("name", "refuse").child(name);
    if cases.is_empty() {
        return refuse;
    }
    Node::new("xsl:choose").children(cases).child(Node::new("xsl:otherwise").child(refuse))
}

/// XPath 1.0 has no escapes.
fn literal(text: &str) -> String {
    match text.contains('\'') {
        true => format!("concat('{}')", text.replace('\'', "', \"'\", '")),
        false => format!("'{text}'"),
    }
}
