//! The elements that all XACML files are made of.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::expression;
use crate::formats::export::builder::ExportBuilder;
use crate::formats::export::markup::Node;
use crate::model::Id;

pub(super) const NAMESPACE: &str = "urn:oasis:names:tc:xacml:3.0:core:schema:wd-17";

/// A name as one part of an identifier.
pub(super) fn encoded(name: &str) -> String {
    const UNSAFE: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.');
    utf8_percent_encode(name, UNSAFE).to_string()
}

pub(super) fn identifier(draft: &ExportBuilder, kind: &str, record: Id) -> String {
    let name = draft.fed.name_of(record);
    let parts: Vec<String> = name.split('/').map(encoded).collect();
    format!("urn:entente:xacml:{kind}:{}", parts.join(":"))
}

pub(super) fn policy_set(id: String, description: String, policies: Vec<Node>) -> Node {
    Node::new("PolicySet")
        .with("xmlns", NAMESPACE)
        .with("PolicySetId", id)
        .with("Version", "1.0")
        .with(
            "PolicyCombiningAlgId",
            "urn:oasis:names:tc:xacml:3.0:policy-combining-algorithm:deny-unless-permit",
        )
        .child(Node::new("Description").text(description))
        .child(Node::new("Target"))
        .children(policies)
}

/// A policy for one service, with no rule yet.
pub(super) fn policy(id: String, service: &str) -> Node {
    Node::new("Policy")
        .with("PolicyId", id)
        .with("Version", "1.0")
        .with(
            "RuleCombiningAlgId",
            "urn:oasis:names:tc:xacml:3.0:rule-combining-algorithm:deny-unless-permit",
        )
        .child(target("resource", service))
}

pub(super) fn rule(id: String, description: String, action: &str, condition: Node) -> Node {
    Node::new("Rule")
        .with("RuleId", id)
        .with("Effect", "Permit")
        .child(Node::new("Description").text(description))
        .child(target("action", action))
        .child(Node::new("Condition").child(condition))
}

/// `what` is `resource` or `action`.
fn target(what: &str, name: &str) -> Node {
    let designator = expression::designator(
        &format!("urn:oasis:names:tc:xacml:3.0:attribute-category:{what}"),
        &format!("urn:oasis:names:tc:xacml:1.0:{what}:{what}-id"),
        "string",
    );
    let matching = Node::new("Match")
        .with("MatchId", expression::function("string-equal"))
        .children([expression::value("string", name), designator]);
    Node::new("Target").child(Node::new("AnyOf").child(Node::new("AllOf").child(matching)))
}
