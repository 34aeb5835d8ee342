//! A contract cut into named parts, so that no change to it goes unseen.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::tokens::TokenOutline;
use super::{canonical, tokens};
use crate::base::Result;
use crate::base::xml::namespaces::{is_policy, is_schema, is_wsdl};
use crate::base::xml::{Element, NodeId};
use crate::contract::difference::ContractDifference;
use crate::contract::reading::ParsedContract;
use crate::contract::requirements::Requirements;

pub(super) struct Outline<'a> {
    pub requirements: &'a Requirements,
    /// For each of the contract's tokens.
    pub asks: Vec<TokenOutline<'a>>,
    /// Keyed by the names from the top down. Namesakes share a part.
    parts: BTreeMap<Vec<String>, Part>,
}

#[derive(Default)]
struct Part {
    title: String,
    /// All but its named parts and its tokens, of which only the places show.
    form: String,
    tokens: Vec<usize>,
    addresses: Vec<String>,
    /// Whether callers who do not know of it are unaffected by it.
    is_optional: bool,
}

impl<'a> Outline<'a> {
    pub fn of(reading: &'a ParsedContract) -> Result<Self> {
        let (requirements, files) = (&reading.requirements, &reading.files);
        let mut asks = Vec::new();
        for token in &requirements.tokens {
            let element = files[token.file].parsed()?.document.element(token.part);
            asks.push(TokenOutline::of(token, element));
        }
        let mut outline = Self { requirements, asks, parts: BTreeMap::new() };
        for (index, file) in files.iter().enumerate() {
            let tokens = (requirements.tokens.iter().enumerate())
                .filter(|(_, token)| token.file == index)
                .map(|(number, token)| (token.part, number));
            outline.cut(file.parsed()?.document.root(), &[], &tokens.collect());
        }
        Ok(outline)
    }

    fn cut(&mut self, element: Element, above: &[String], tokens: &FxHashMap<NodeId, usize>) {
        let name = name_of(element);
        let title = title_of(element, name.as_deref());
        // A reference finds a policy by its Id in whatever file it is.
        let above = if element.is(is_policy, "Policy") { &[] } else { above };
        let key = [above, &[format!("{} {name:?}", element.name())]].concat();
        let (mut form, mut held, mut addresses) = (String::new(), Vec::new(), Vec::new());
        let mut inner = Vec::new();
        canonical::write(element, &mut form, &mut |child, form| {
            let is_own = child.parent().is_some_and(|parent| parent.id == element.id);
            if is_own && is_part(element, child) {
                inner.push(child);
                return true;
            }
            let Some(&token) = tokens.get(&child.id) else {
                addresses.extend(address_of(child));
                return false;
            };
            held.extend(child.subtree().filter_map(|nested| tokens.get(&nested.id)));
            // Whether it may be left out is part of the token, which is compared by itself.
            *form += &format!("[{}]", self.requirements.tokens[token].kind);
            true
        });
        let part = self.parts.entry(key.clone()).or_default();
        part.form += &form;
        part.tokens.extend::<Vec<usize>>(held);
        part.addresses.extend(addresses);
        (part.title, part.is_optional) = (title, is_optional(element));
        inner.into_iter().for_each(|child| self.cut(child, &key, tokens));
    }
}

fn name_of(element: Element) -> Option<String> {
    if element.is(is_policy, "Policy") {
        let id = element.attributes().find(|found| matches!(found.name(), "Id" | "id"));
        return id.map(|id| id.value().trim().to_owned());
    }
    let keys = ["targetNamespace", "name"];
    let own = keys.into_iter().find_map(|key| element.get(key));
    own.or_else(|| element.reference("ref").map(|(_, name)| name))
}

fn title_of(element: Element, name: Option<&str>) -> String {
    let kind = match element.name() {
        "definitions" | "description" => "the WSDL",
        "portType" => "the port type",
        "Policy" => "the policy",
        "complexType" | "simpleType" => "the type",
        other => &format!("the {other}"),
    };
    let name = name.map(|name| format!(" `{name}`")).unwrap_or_default();
    match element.parent().filter(|_| element.name() == "operation").and_then(name_of) {
        Some(parent) => format!("{kind}{name} of `{parent}`"),
        None => format!("{kind}{name}"),
    }
}

/// Whether the child stands by itself, so that its place among its siblings does not matter.
fn is_part(parent: Element, child: Element) -> bool {
    let is_sibling_kind = child.namespace() == parent.namespace() && name_of(child).is_some();
    match parent.name() {
        "schema" => is_schema(parent.namespace()) && is_sibling_kind,
        _ if !is_wsdl(parent.namespace()) => false,
        "definitions" | "description" => {
            is_sibling_kind
                || child.is(is_wsdl, "types")
                || (child.is(is_policy, "Policy") && name_of(child).is_some())
        }
        "types" => child.is(is_schema, "schema"),
        "portType" | "interface" | "binding" | "service" => is_sibling_kind,
        _ => false,
    }
}

fn is_optional(element: Element) -> bool {
    let attaches = element.subtree().any(|inner| {
        inner.name() == "PolicyAttachment"
            || (inner.is(is_policy, "Policy") && inner.attribute("Name").is_some())
    });
    // A WSDL 2.0 binding covers operations that it does not list, so listing one may restrict it.
    !attaches && element.attribute("ref").is_none()
}

fn address_of(element: Element) -> Option<String> {
    match element.name() {
        "address" => element.get("location"),
        "endpoint" => element.get("address"),
        _ => None,
    }
}

/// Each old token's successor: the one in its place, or failing that one that asks no more.
pub(super) fn token_pairs(old: &Outline, new: &Outline) -> BTreeMap<usize, usize> {
    let mut pairs = BTreeMap::new();
    for (key, before) in &old.parts {
        let Some(after) = new.parts.get(key) else { continue };
        if before.tokens.len() == after.tokens.len() {
            pairs.extend(before.tokens.iter().copied().zip(after.tokens.iter().copied()));
            continue;
        }
        let mut free = after.tokens.clone();
        for &token in &before.tokens {
            let is_same =
                |&it: &usize| tokens::differences(&old.asks[token], &new.asks[it]).is_empty();
            pairs.extend(free.iter().position(is_same).map(|at| (token, free.remove(at))));
        }
    }
    pairs
}

pub(super) fn differences(old: &Outline, new: &Outline) -> Vec<ContractDifference> {
    // What goes or comes with the part around it needs no mention of its own.
    let is_outermost = |key: &[String], other: &Outline| {
        key.len() == 1 || other.parts.contains_key(&key[..key.len() - 1])
    };
    let mut differences = Vec::new();
    for (key, before) in &old.parts {
        let title = &before.title;
        let text = match new.parts.get(key) {
            None if is_outermost(key, new) => format!("{title} is gone"),
            Some(after) if after.addresses != before.addresses => {
                let [from, to] = [before, after].map(|part| part.addresses.join("`, `"));
                format!("{title} moves from `{from}` to `{to}`")
            }
            Some(after) if after.form != before.form => format!("{title} changes"),
            _ => continue,
        };
        differences.push(ContractDifference::breaking(text));
    }
    // With no operation to attach them to, all policies apply.
    let has_operations = !old.requirements.operations.is_empty();
    for (key, part) in &new.parts {
        if !old.parts.contains_key(key) && is_outermost(key, old) {
            let can_turn_away = !(part.is_optional && has_operations);
            differences
                .push(ContractDifference { text: format!("{} is new", part.title), can_turn_away });
        }
    }
    differences
}
