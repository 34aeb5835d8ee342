//! Tells operations of one name apart, and gives each its name as an action.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::text::unique_name;
use crate::base::xml::Element;
use crate::contract::interface::QName;
use crate::contract::requirements::{Operation, OperationId};

/// Remembers the last one, which is that of the next operation too.
#[derive(Default)]
pub(super) struct PortTypeName<'a>(Option<(Element<'a>, Arc<QName>)>);

impl<'a> PortTypeName<'a> {
    /// That of the port type which declares the operation, or which its binding is for.
    pub fn of(&mut self, operation: Element<'a>) -> Arc<QName> {
        let owner = operation.parent().unwrap_or(operation);
        self.0.take_if(|(known, _)| {
            known.id != owner.id || !std::ptr::eq(known.document, owner.document)
        });
        let name = || {
            owner.reference("type").unwrap_or_else(|| {
                let namespace = owner.parent().and_then(|wsdl| wsdl.get("targetNamespace"));
                (namespace.unwrap_or_default(), component_name(owner))
            })
        };
        self.0.get_or_insert_with(|| (owner, Arc::new(name()))).1.clone()
    }
}

impl OperationId {
    /// `operation` is a port type's, or a binding's if no port type declares it. `overloads` are
    /// all of its name there.
    pub(super) fn of(
        port_type: Arc<QName>,
        name: &str,
        operation: Element,
        overloads: &[Element],
    ) -> Self {
        let overload = (overloads.len() > 1).then(|| {
            let number = overloads.iter().take_while(|other| other.id != operation.id).count() + 1;
            distinct_input(operation, overloads).unwrap_or_else(|| number.to_string())
        });
        Self { port_type, name: name.to_owned(), overload }
    }
}

fn input_name(operation: Element) -> Option<String> {
    operation.parts("input").next()?.get("name")
}

fn distinct_input(operation: Element, overloads: &[Element]) -> Option<String> {
    let own = input_name(operation)?;
    let is_shared =
        overloads.iter().any(|it| it.id != operation.id && input_name(*it).as_ref() == Some(&own));
    (!is_shared).then_some(own)
}

/// Whether a binding's operation is for this overload. One whose input names none of them is
/// taken to be for all.
pub(super) fn bound_as(bound: Element, overload: Element, overloads: &[Element]) -> bool {
    if overloads.len() == 1 {
        return true;
    }
    let named = input_name(bound);
    let is_named = |other: &Element| named.is_some() && input_name(*other) == named;
    is_named(&overload) || !overloads.iter().any(is_named)
}

pub(super) fn name_actions(operations: &mut [Operation]) {
    let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
    operations.iter().for_each(|it| *counts.entry(&it.identity.name).or_default() += 1);
    let mut taken: FxHashSet<String> = FxHashSet::default();
    let name = |Operation { identity, .. }: &Operation| {
        if counts[&*identity.name] == 1 {
            return identity.name.clone();
        }
        let overload = identity.overload.as_ref().map(|it| format!(".{it}")).unwrap_or_default();
        let wanted = format!("{}.{}{overload}", identity.port_type.1, identity.name);
        let name = unique_name(&wanted, |it| counts.contains_key(it) || taken.contains(it));
        taken.insert(name.clone());
        name
    };
    let names: Vec<String> = operations.iter().map(name).collect();
    operations.iter_mut().zip(names).for_each(|(operation, name)| operation.name = name);
}

/// Its `name`; for a WSDL 2.0 binding operation, the name that it refers to.
pub(super) fn component_name(element: Element) -> String {
    element
        .get("name")
        .or_else(|| element.reference("ref").map(|(_, name)| name))
        .unwrap_or_default()
}
