//! Planning the derive rows for claims that imply others.

use rustc_hash::FxHashMap;

use super::builder::{PlanBuilder, THERE_ALREADY};
use super::request::PlanEffect;
use crate::formats::import::Implied;
use crate::model::{Condition, Id, Row, Table, Term, Test};

impl PlanBuilder {
    /// What one claim of a file brings with it. `ids` are its attributes, by their URIs there.
    pub(super) fn take_implied(&mut self, implied: &[Implied], ids: &FxHashMap<&str, Id>) {
        const KIND: &str = "derive row";
        let mut seen = self.owner.map(|domain| self.rows_of(domain)).unwrap_or_default();
        for Implied { holding, brings } in implied {
            let (Some(&from), Some(&to)) = (ids.get(&*holding.0), ids.get(&*brings.0)) else {
                continue;
            };
            let Some(domain) = self.owner else {
                let text = format!("{} → {}", holding.1, brings.1);
                self.skip(KIND, &text, "is taken only into a domain");
                continue;
            };
            let row = Row {
                table: Table::Derive(domain),
                when: vec![Condition { attribute: from, test: Test::Is(holding.1.clone()) }],
                grant: Term { attribute: to, value: Some(brings.1.clone()) },
                value: None,
            };
            let text = self.fed.row_text(&row);
            if seen.insert(row.canonical(), None).is_some() {
                self.skip(KIND, &text, THERE_ALREADY);
            } else {
                self.add(row, None);
                self.report(PlanEffect::Add, KIND, &text, "");
            }
        }
    }
}
