//! The addresses that a contract gives: endpoints, metadata and imports.

use std::ops::Range;

use crate::base::xml::Element;
use crate::base::xml::namespaces::{is_policy, is_schema, is_wsdl};

impl Element<'_> {
    /// The endpoint or metadata address that this element gives, and where it is written.
    pub(super) fn address(self) -> Option<(String, Range<usize>)> {
        let found = match self.name() {
            "address" => self.written("location"),
            "endpoint" if is_wsdl(self.namespace()) => self.written("address"),
            "Address" | "Location" => self.written_text(),
            "URI" if self.parent().is_some_and(|it| it.is_named("AppliesTo")) => {
                self.written_text().filter(|(subject, _)| !subject.contains("#wsdl"))
            }
            _ => None,
        };
        found.filter(|(address, _)| !address.is_empty())
    }

    /// The files or policies that this element names, and where that is written.
    pub(super) fn locations(self) -> Option<(String, Range<usize>)> {
        let namespace = self.namespace();
        match self.name() {
            "import" | "include" if is_wsdl(namespace) => self.written("location"),
            "import" | "include" | "redefine" | "override" if is_schema(namespace) => {
                self.written("schemaLocation")
            }
            name => {
                let key = if name == "PolicyReference" { "URI" } else { "PolicyURIs" };
                let found = self.attributes().find(|it| it.is_named(key))?;
                (is_policy(namespace) || is_policy(found.namespace()))
                    .then(|| (found.value().trim().to_owned(), found.value_span()))
            }
        }
    }

    pub(super) fn address_or_locations(self) -> Option<(String, Range<usize>)> {
        self.address().or_else(|| self.locations())
    }

    fn written(self, attribute: &str) -> Option<(String, Range<usize>)> {
        self.attribute(attribute).map(|it| (it.value().trim().to_owned(), it.value_span()))
    }

    fn written_text(self) -> Option<(String, Range<usize>)> {
        let content = self.content().filter(|_| self.children().next().is_none())?;
        Some((self.text().trim().to_owned(), content))
    }
}
