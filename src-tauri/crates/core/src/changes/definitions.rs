//! Federated attributes, to and from the definitions that bundles and proposals carry.

use crate::model::{Attribute, AttributeDefinition, Federation};

/// The federated attribute that it defines, under that very name even if the name is taken.
pub(super) fn federated(fed: &Federation, definition: &AttributeDefinition) -> Attribute {
    Attribute { name: definition.name.clone(), ..definition.declared(fed, None) }
}

pub(super) fn definitions(fed: &Federation) -> Vec<AttributeDefinition> {
    fed.attributes_of(None).map(|(_, attribute)| AttributeDefinition::of(attribute)).collect()
}
