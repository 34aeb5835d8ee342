//! Services on which the registry and the decisions disagree.

use super::finding::Finding;
use crate::analysis::access::engine::Access;
use crate::model::{Acceptance, FindingCode, Service};

impl Access {
    pub(super) fn withdrawn_yet_promoted(&self) -> Vec<Finding> {
        let finding = |id| {
            let message = format!(
                "The registry lists {} as withdrawn, yet it is marked as promoted, so it still takes calls through the federation.",
                self.fed.name_of(id)
            );
            let hint = "Withdraw it to deny those calls, or publish it.";
            let finding = Finding::new(FindingCode::Withdrawn, message, hint);
            self.keyed(finding, Acceptance::of_service(FindingCode::Withdrawn, id))
        };
        let is_promoted = |&id: &_| self.fed.get::<Service>(id).is_some_and(|it| it.promoted);
        self.fed.withdrawn_services().into_iter().filter(is_promoted).map(finding).collect()
    }
}
