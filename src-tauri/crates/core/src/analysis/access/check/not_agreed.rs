//! Tables that differ from what was last agreed with the other side.

use super::finding::Finding;
use crate::analysis::access::engine::Access;
use crate::model::{Acceptance, FindingCode, NotAgreed};

const HINT: &str = "The other side still goes by what was agreed. Propose the difference, in Mappings or with `entente propose --not-agreed`, or change the table back.";

impl Access {
    pub(super) fn rows_not_agreed(&self) -> Vec<Finding> {
        let finding = |table: NotAgreed| {
            let found = Finding::new(FindingCode::NotAgreed, table.text(&self.fed), HINT);
            self.keyed(
                Finding { rows: self.row_refs(table.added.clone()), ..found },
                key_of(&table),
            )
        };
        self.fed.not_agreed().into_iter().map(finding).collect()
    }

    /// The agreed rows that the table of this finding lacks.
    pub(super) fn agreed_and_gone(&self, key: &Acceptance) -> Vec<String> {
        let tables = self.fed.not_agreed().into_iter().filter(|table| key_of(table) == *key);
        tables.flat_map(|table| table.removed).map(|row| format!("the lack of {row}")).collect()
    }
}

fn key_of(table: &NotAgreed) -> Acceptance {
    let (domain, provider) = (table.subject.domain, table.subject.provider);
    let key = Acceptance::in_domain(FindingCode::NotAgreed, provider.unwrap_or(domain));
    Acceptance { origin: provider.map(|_| domain), ..key }
}
