//! Conditions that keep nobody out, since another row grants the same without them.

use rayon::prelude::*;

use super::finding::Finding;
use crate::analysis::access::engine::Access;
use crate::analysis::logic::Bypass;
use crate::model::{FindingCode, Row, Table};

impl Access {
    pub(super) fn pointless_conditions(&self) -> Vec<Finding> {
        let of_table = |&table: &Table| {
            // A derive table's own rows must not count twice.
            let reads = self.fed.vocabularies(table).ok().and_then(|(from, _)| from);
            self.program.bypasses(table, reads.filter(|_| !matches!(table, Table::Derive(_))))
        };
        let tables: Vec<&Table> = self.program.tables.keys().collect();
        let mut bypasses: Vec<Bypass> = tables.into_par_iter().flat_map_iter(of_table).collect();
        bypasses.sort_unstable_by_key(|bypass| bypass.narrow);
        bypasses.iter().filter_map(|bypass| self.pointless(bypass)).collect()
    }

    fn pointless(&self, Bypass { narrow, wide, conditions }: &Bypass) -> Option<Finding> {
        let row = self.fed.get::<Row>(*narrow)?;
        let pointless: Vec<_> = conditions.iter().map(|&index| row.when[index].clone()).collect();
        let message = format!(
            "The {} asks for {} in vain: the row {} grants the same without that.",
            self.fed.describe(*narrow),
            self.fed.conditions_text(&pointless),
            self.fed.row_text(self.fed.get(*wide)?)
        );
        let hint = "If the condition is meant, remove or narrow the row that does without it. If not, remove the row that has it.";
        let finding = Finding::new(FindingCode::PointlessCondition, message, hint);
        let key = self.key_of_row(finding.code, *narrow, row);
        Some(Finding { rows: self.row_refs([*wide, *narrow]), ..self.keyed(finding, key) })
    }
}
