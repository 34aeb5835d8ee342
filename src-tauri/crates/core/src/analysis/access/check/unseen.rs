//! What a check could not see, because it is in other people's workspaces.

use std::collections::BTreeMap;

use super::finding::Finding;
use crate::analysis::access::engine::Access;
use crate::base::text::listing;
use crate::model::{Acceptance, FindingCode, Id, Service};

const HINT: &str =
    "Ask those who keep them to run the check too, and accept this finding once they have.";

impl Access {
    /// Whether the federation has members whose outbound tables are not here.
    pub(super) fn has_unseen_callers(&self) -> bool {
        self.fed.settings().bundle_date.is_some()
    }

    pub(super) fn unseen_domains(&self) -> Vec<Finding> {
        let mut imported: BTreeMap<Id, Vec<Id>> = BTreeMap::new();
        for (id, service) in self.fed.all::<Service>().filter(|(_, it)| it.imported.is_some()) {
            imported.entry(service.domain).or_default().push(id);
        }
        let of_provider = |(domain, services): (Id, Vec<Id>)| {
            let message = format!(
                "The check could not see {}'s rules: whom it admits to {}, and what is called from there.",
                self.fed.name_of(domain),
                listing(services.iter().map(|&id| self.fed.name_of(id)), 4)
            );
            let finding =
                Finding { records: services, ..Finding::new(FindingCode::Unseen, message, HINT) };
            self.keyed(finding, Acceptance::in_domain(FindingCode::Unseen, domain))
        };
        let of_callers = self.has_unseen_callers().then(|| {
            let message = "The check could not see the other members' tables and users, which no bundle holds: who of them gets in here, and escalations or conflicts that pass through them.";
            Finding::new(FindingCode::Unseen, message.to_owned(), HINT)
        });
        of_callers.into_iter().chain(imported.into_iter().map(of_provider)).collect()
    }
}
