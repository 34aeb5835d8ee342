//! Conditions as XACML expressions. `restate.xsl` recognises the shapes that `check` writes.

use std::collections::BTreeMap;
use std::fmt::Display;

use crate::analysis::logic::{Atom, Exchange};
use crate::formats::export::builder::ExportBuilder;
use crate::formats::export::checks::{Accepts, Alternatives, Check, Logic};
use crate::formats::export::markup::Node;
use crate::model::{Id, Source};

const SUBJECT: &str = "urn:oasis:names:tc:xacml:1.0:subject-category:access-subject";
pub(super) const ENVIRONMENT: &str = "urn:oasis:names:tc:xacml:3.0:attribute-category:environment";
/// What the enforcement point knows of a call. In a category of its own, no claim can pose as it.
const CALL: &str = "urn:entente:xacml:call";

pub(super) fn function(name: &str) -> String {
    format!("urn:oasis:names:tc:xacml:1.0:function:{name}")
}

pub(super) fn apply(name: &str, arguments: impl IntoIterator<Item = Node>) -> Node {
    Node::new("Apply").with("FunctionId", function(name)).children(arguments)
}

fn data_type(name: &str) -> String {
    format!("http://www.w3.org/2001/XMLSchema#{name}")
}

pub(super) fn value(kind: &str, value: impl Display) -> Node {
    Node::new("AttributeValue").with("DataType", data_type(kind)).text(value.to_string())
}

pub(super) fn designator(category: &str, id: &str, kind: &str) -> Node {
    Node::new("AttributeDesignator")
        .with("Category", category)
        .with("AttributeId", id)
        .with("DataType", data_type(kind))
        .with("MustBePresent", "false")
}

pub(super) fn of_call(name: &str, kind: &str) -> Node {
    designator(CALL, &format!("urn:entente:xacml:{name}"), kind)
}

pub(super) fn call_has(name: &str, wanted: &str) -> Node {
    one_of("string", of_call(name, "string"), &[wanted])
}

pub(super) fn one_of(kind: &str, bag: Node, values: &[impl Display]) -> Node {
    if let [only] = values {
        return apply(&format!("{kind}-is-in"), [value(kind, only), bag]);
    }
    let listed = apply(&format!("{kind}-bag"), values.iter().map(|one| value(kind, one)));
    apply(&format!("{kind}-at-least-one-member-of"), [bag, listed])
}

/// Whether `bound` stands in that relation to some value of the bag. An empty bag fails.
pub(super) fn compare(kind: &str, bound: impl Display, relation: &str, bag: Node) -> Node {
    let relation =
        Node::new("Function").with("FunctionId", function(&format!("{kind}-{relation}")));
    Node::new("Apply")
        .with("FunctionId", "urn:oasis:names:tc:xacml:3.0:function:any-of")
        .children([relation, value(kind, bound), bag])
}

pub(super) fn truth(holds: bool) -> Node {
    value("boolean", holds)
}

pub(super) fn all(parts: impl IntoIterator<Item = Node>) -> Node {
    connect("and", true, parts)
}

pub(super) fn any(parts: impl IntoIterator<Item = Node>) -> Node {
    connect("or", false, parts)
}

fn connect(name: &str, neutral: bool, parts: impl IntoIterator<Item = Node>) -> Node {
    let (idle, decisive) = (truth(neutral), truth(!neutral));
    let mut parts: Vec<Node> = parts.into_iter().filter(|part| *part != idle).collect();
    match parts.len() {
        _ if parts.contains(&decisive) => decisive,
        0 | 1 => parts.pop().unwrap_or(idle),
        _ => apply(name, parts),
    }
}

/// Writes the conditions on claims, and remembers them for the stylesheet.
pub(super) struct Writer<'w, 'a> {
    pub draft: &'w mut ExportBuilder<'a>,
    pub logic: &'w Logic<'w>,
    pub written: Vec<Check<'w>>,
}

impl<'w, 'a> Writer<'w, 'a> {
    pub fn new(draft: &'w mut ExportBuilder<'a>, logic: &'w Logic<'w>) -> Self {
        Self { draft, logic, written: Vec::new() }
    }

    /// Whether a token meets all of `atoms` once it has passed the gates. `owner` is refused if
    /// that is too much to write.
    pub fn behind(&mut self, gates: &[Exchange], atoms: &[Atom], owner: Id) -> Node {
        let each = atoms.iter().map(|&atom| {
            let needs = self.draft.within_limits(owner, self.logic.before(gates, &[atom]));
            let alternatives = gathered(self.logic.alternatives(&needs.unwrap_or_default()));
            any(alternatives.into_iter().map(|checks| self.checks(checks)).collect::<Vec<_>>())
        });
        all(each.collect::<Vec<_>>())
    }

    pub fn checks(&mut self, checks: Vec<Check<'w>>) -> Node {
        all(checks.into_iter().map(|check| self.check(check)).collect::<Vec<_>>())
    }

    fn check(&mut self, check: Check<'w>) -> Node {
        let (uri, kind) =
            (&check.attribute.uri, if check.is_integer() { "integer" } else { "string" });
        self.draft.check_uri(check.id);
        let is_request = check.attribute.source == Source::Request;
        let bag = designator(if is_request { ENVIRONMENT } else { SUBJECT }, uri, kind);
        let node = match &check.accepts {
            Accepts::Any => {
                let size = apply(&format!("{kind}-bag-size"), [bag]);
                apply("integer-greater-than", [size, value("integer", 0)])
            }
            Accepts::OneOf(values) => one_of(kind, bag, values),
            Accepts::AtLeast(low) => compare(kind, low, "less-than-or-equal", bag),
            Accepts::AtMost(high) => compare(kind, high, "greater-than-or-equal", bag),
        };
        self.written.extend((!is_request).then_some(check));
        node
    }
}

/// Joins the alternatives that each ask only for values of one attribute, as a role and its
/// seniors do.
fn gathered(alternatives: Alternatives<'_>) -> Alternatives<'_> {
    let (mut lists, mut others) = (BTreeMap::<Id, Check>::new(), Vec::new());
    for checks in alternatives {
        let [only @ Check { accepts: Accepts::OneOf(values), .. }] = checks.as_slice() else {
            others.push(checks);
            continue;
        };
        match lists.get_mut(&only.id) {
            Some(Check { accepts: Accepts::OneOf(known), .. }) => known.extend_from_slice(values),
            _ => drop(lists.insert(only.id, only.clone())),
        }
    }
    lists.into_values().map(|check| vec![check]).chain(others).collect()
}
