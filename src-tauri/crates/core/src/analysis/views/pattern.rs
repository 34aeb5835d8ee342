//! What one condition of a row does with given values.

use serde::Serialize;

use crate::base::{Error, Result};
use crate::model::{Attribute, Federation, Id, Pattern, Row};

/// What becomes of one value, if the row's other conditions hold.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(tag = "fate", content = "as", rename_all = "lowercase")]
pub enum ValueFate {
    /// It does not meet the condition.
    Fails,
    /// It meets a condition whose values are not copied.
    Meets,
    /// It is granted as this.
    Copied(String),
    /// It would become this, which the granted attribute does not allow.
    Dropped(String),
}

/// The fate of each value at the row's condition with this index.
pub fn try_values(
    fed: &Federation,
    row: Id,
    condition: usize,
    values: &[String],
) -> Result<Vec<ValueFate>> {
    let row = fed.require::<Row>(row)?;
    let missing = || Error::invalid("the row no longer has this condition");
    let test = &row.when.get(condition).ok_or_else(missing)?.test;
    let texts = test.pattern().map(Pattern::texts);
    let granted = fed.require::<Attribute>(row.grant.attribute)?;
    let rewrite =
        row.value.as_ref().map(|it| it.rewrite(row.when[0].test.pattern())).transpose()?;
    let rewrite = rewrite.unwrap_or_default();
    let fate = |value: &String| {
        if !texts.as_ref().map_or_else(|| test.passes(value), |it| it.contains(value)) {
            return ValueFate::Fails;
        }
        if condition > 0 || row.grant.value.is_some() {
            return ValueFate::Meets;
        }
        match rewrite.apply(value) {
            Some(made) if granted.allows(&made) => ValueFate::Copied(made),
            made => ValueFate::Dropped(made.unwrap_or_default()),
        }
    };
    Ok(values.iter().map(fate).collect())
}
