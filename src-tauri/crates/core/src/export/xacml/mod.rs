//! XACML 3.0: each domain's policies, and stylesheets that restate them for a partner.

mod authorize;
mod expression;
mod policy;
mod stylesheet;
mod terms;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

pub(super) use self::authorize::AUTHORIZE_FILE;
use self::expression::Writer;
pub(super) use self::stylesheet::stylesheets;
use super::markup::Node;
use super::{Draft, Logic};
use crate::Result;
use crate::model::Id;

const NAMESPACE: &str = "urn:oasis:names:tc:xacml:3.0:core:schema:wd-17";

pub(super) fn policies(draft: &mut Draft, logic: &Logic) -> Result<()> {
    let guards = draft.access.guards();
    draft.note(
        "Each request must say by which route the caller came (urn:entente:xacml:route), and \
         under an agreement from which domain (urn:entente:xacml:origin). One that does not is denied.",
    );
    for domain in draft.domains() {
        let mut writer = Writer::new(draft, logic);
        let own = policy::policy_set(&mut writer, domain, &guards)?;
        let entrusted = authorize::policy_set(&mut writer, domain, &guards)?;
        draft.xml_file(domain, "policy.xml", own.document());
        if let Some(entrusted) = entrusted {
            draft.xml_file(domain, AUTHORIZE_FILE, entrusted.document());
        }
    }
    Ok(())
}

/// A name as one part of an identifier.
fn encoded(name: &str) -> String {
    const UNSAFE: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.');
    utf8_percent_encode(name, UNSAFE).to_string()
}

fn identifier(draft: &Draft, kind: &str, record: Id) -> String {
    let name = draft.fed.name_of(record);
    let parts: Vec<String> = name.split('/').map(encoded).collect();
    format!("urn:entente:xacml:{kind}:{}", parts.join(":"))
}

fn policy_set(id: String, description: String, policies: Vec<Node>) -> Node {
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
fn policy(id: String, service: &str) -> Node {
    Node::new("Policy")
        .with("PolicyId", id)
        .with("Version", "1.0")
        .with(
            "RuleCombiningAlgId",
            "urn:oasis:names:tc:xacml:3.0:rule-combining-algorithm:deny-unless-permit",
        )
        .child(target("resource", service))
}

fn rule(id: String, description: String, action: &str, condition: Node) -> Node {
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
