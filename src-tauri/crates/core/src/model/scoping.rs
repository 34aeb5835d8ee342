//! Which values of a scoped federated attribute may leave a domain.

use super::federation::Federation;
use super::records::{Attribute, Domain, Row, Table};
use crate::base::pattern::{Glob, TextSet};

impl Domain {
    /// The values that end in `@` and one of its scopes.
    pub(crate) fn scoped_values(&self) -> TextSet {
        let ending = |scope| Glob::any().between(&[], Glob::exact(&format!("@{scope}")).pieces());
        TextSet::new(self.scopes.iter().map(ending).collect(), Vec::new())
    }
}

impl Federation {
    /// The values that may leave by this row, if it sends a scoped attribute.
    pub(crate) fn scope_of(&self, row: &Row) -> Option<TextSet> {
        let Table::Outbound(domain) = row.table else { return None };
        self.get::<Attribute>(row.grant.attribute).filter(|it| it.scoped)?;
        self.get::<Domain>(domain).map(Domain::scoped_values)
    }
}
