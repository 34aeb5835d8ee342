//! What a check could not see, because it is in other people's workspaces.

use crate::model::Border;
use std::collections::{BTreeMap, BTreeSet};

use super::finding::Finding;
use crate::analysis::access::engine::Access;
use crate::base::text::listing;
use crate::model::{Acceptance, FindingCode, Id, Service};

const HINT: &str =
    "Ask those who keep them to run the check too, and accept this finding once they have.";
const SUMMARY_HINT: &str =
    "Ask each member to send the federation its border summary. The next bundle brings them here.";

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
        self.unseen_tables().into_iter().chain(imported.into_iter().map(of_provider)).collect()
    }

    fn unseen_tables(&self) -> Option<Finding> {
        let summaries = Vec::from_iter(self.fed.all::<Border>().filter(|(_, it)| !it.is_own));
        let names = |ids: &[Id]| listing(ids.iter().map(|&id| self.fed.name_of(id)), 6);
        let mut records = self.fed.domains_not_summed_up();
        let mut parts = Vec::new();
        if summaries.is_empty() && self.has_unseen_callers() {
            let message = "The check could not see the other members' tables and users, which no bundle holds: who of them gets in here, and escalations or conflicts that pass through them.";
            return Some(Finding::new(FindingCode::Unseen, message.to_owned(), SUMMARY_HINT));
        } else if !records.is_empty() {
            parts.push(format!(
                "escalations or conflicts that pass through {}, for which it has no border summary made for today's federated attributes",
                names(&records)
            ));
        }
        let mut pairs = BTreeSet::new();
        for (_, Border { domain, summary, .. }) in summaries {
            let own = self.fed.name_of(*domain);
            records.extend((!summary.agreements.is_empty()).then_some(*domain));
            for partner in &summary.agreements {
                pairs.insert(format!(
                    "between {} and {}",
                    own.as_str().min(partner),
                    own.as_str().max(partner)
                ));
            }
        }
        if !pairs.is_empty() {
            parts.push(format!("all that the agreements {} can lead to", listing(pairs, 6)));
        }
        let hint =
            if parts.len() == 1 && parts[0].starts_with("all") { HINT } else { SUMMARY_HINT };
        let message = format!("The check could not see {}.", parts.join("; nor "));
        crate::base::text::dedupe(&mut records);
        (!parts.is_empty())
            .then(|| Finding { records, ..Finding::new(FindingCode::Unseen, message, hint) })
    }
}
