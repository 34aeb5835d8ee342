//! What an export leaves out because it is in another workspace. Deployed or imported, an empty
//! file in its place would wipe the real rules.

use crate::base::text::listing;
use crate::base::{Error, ErrorCode, Result};
use crate::model::{Domain, Federation, Id};

/// The chosen domains whose tables and rules this workspace does not hold.
#[derive(Default)]
pub(crate) struct NotHeld {
    domains: Vec<Id>,
    names: String,
    /// Whether no other domain was chosen.
    are_all: bool,
}

impl NotHeld {
    /// `None` chooses every domain.
    pub fn among(fed: &Federation, chosen: Option<Id>) -> Self {
        let mut domains = fed.domains_kept_elsewhere();
        domains.retain(|&id| chosen.is_none_or(|chosen| chosen == id));
        let wanted = chosen.map_or_else(|| fed.all::<Domain>().count(), |_| 1);
        Self {
            names: listing(domains.iter().map(|&id| fed.name_of(id)), domains.len()),
            are_all: !domains.is_empty() && domains.len() == wanted,
            domains,
        }
    }

    pub fn has(&self, domain: Id) -> bool {
        self.domains.contains(&domain)
    }

    /// `what` is left out of theirs, such as `tables and rules`.
    pub fn note(&self, what: &str) -> Option<String> {
        let names = &self.names;
        (!self.domains.is_empty()).then(|| {
            format!("Left out, as this workspace does not hold them: the {what} of {names}.")
        })
    }

    /// For a file that speaks of the whole federation.
    pub fn note_on_model(&self) -> Option<String> {
        self.note("inbound tables, rules and users")
    }

    /// Fails if nothing else was chosen.
    pub fn check(&self) -> Result<()> {
        if self.are_all { Err(self.refusal()) } else { Ok(()) }
    }

    pub fn refusal(&self) -> Error {
        let message =
            format!("this workspace does not hold the tables and rules of {}", self.names);
        Error::new(ErrorCode::Inexpressible, message).hint(
            "Nothing is exported: deployed, an empty file would wipe the real rules. Export them \
             from the workspace in which they are kept.",
        )
    }
}
