//! What may be deprecated, and what may succeed it.

use rustc_hash::FxHashSet;

use super::checker::{field, refuse};
use super::spelling::check_year;
use crate::base::{Keyword, Result};
use crate::model::federation::Federation;
use crate::model::records::{Attribute, Deprecation};

const FIELD: &str = "deprecated";

pub(super) fn check(fed: &Federation, attribute: &Attribute) -> Result<()> {
    let mut seen = FxHashSet::default();
    for own in &attribute.deprecated {
        if attribute.owner.is_some() {
            let hint = "Rename a domain's own attribute or value instead.";
            return refuse(FIELD, "only federated attributes can be deprecated", hint);
        }
        if !seen.insert(&own.value) {
            let message = format!("`{}` is deprecated twice", own.subject(&attribute.name));
            return refuse(FIELD, message, "Keep one of the two.");
        }
        field(FIELD, own.value.iter().try_for_each(|value| attribute.check_value(value)))?;
        check_year(FIELD, own.until)?;
        successor(fed, attribute, own)?;
    }
    Ok(())
}

fn successor(fed: &Federation, attribute: &Attribute, own: &Deprecation) -> Result<()> {
    let Some(successor) = &own.successor else { return Ok(()) };
    let old = own.subject(&attribute.name);
    let Some(term) = successor.term(fed) else {
        let message =
            format!("`{}`, the successor of `{old}`, is no federated attribute", successor.uri);
        return refuse(FIELD, message, "Name another successor.");
    };
    let (next, new) = (fed.require::<Attribute>(term.attribute)?, fed.term_text(&term));
    field(FIELD, term.value.iter().try_for_each(|value| next.check_value(value)))?;
    let refused = |hint: String| refuse(FIELD, format!("`{new}` cannot succeed `{old}`"), hint);
    if own.value.is_some() != term.value.is_some() {
        refused("An attribute succeeds an attribute, and a value a value.".to_owned())
    } else if own.value.is_none() && next.value_type != attribute.value_type {
        refused(format!("Name an attribute of the type {}.", attribute.value_type.word()))
    } else if next.deprecated.iter().any(|it| it.value.is_none() || it.value == term.value) {
        refused(format!("`{new}` is deprecated itself. Name one that stays."))
    } else {
        Ok(())
    }
}
