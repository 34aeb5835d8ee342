//! Findings that the other members' border summaries bear on, and a domain's own stale summary.

use super::extent::Extent;
use super::finding::Finding;
use crate::analysis::access::engine::{Access, WithStandIns};
use crate::analysis::access::stand_ins::Origin;
use crate::analysis::access::witness::RowRef;
use crate::base::text::dedupe_by;
use crate::model::{Acceptance, Border, FindingCode, Id, Row, SummaryWords, Table};

impl Access {
    /// Searches with the summaries standing in for the other members' tables, if there are any.
    pub(super) fn across_borders(&self, search: impl Fn(&Self) -> Vec<Finding>) -> Vec<Finding> {
        match self.with_stand_ins() {
            Some(all) => all.retold(search(&all.access)),
            None => search(self),
        }
    }

    pub(super) fn stale_summaries(&self) -> Vec<Finding> {
        let stale = |(id, Border { domain, summary, .. }): (Id, &Border)| {
            let now = self.summed_up(*domain, summary.admits.is_some());
            let cause = match now {
                Ok(now) if now == **summary => return None,
                Ok(now) if now.vocabulary != summary.vocabulary => "the federated attributes have",
                _ => "its tables, rules or agreements have",
            };
            let name = self.fed.name_of(*domain);
            let message = format!(
                "The other members check against a border summary of {name} that is out of date: {cause} changed since."
            );
            let hint = format!(
                "Propose a new one, under Domains or with `entente propose --border {name}`."
            );
            let finding = Finding {
                records: vec![id],
                ..Finding::new(FindingCode::StaleSummary, message, hint)
            };
            Some(self.keyed(finding, Acceptance::in_domain(FindingCode::StaleSummary, *domain)))
        };
        self.fed.all::<Border>().filter(|(_, border)| border.is_own).filter_map(stale).collect()
    }
}

impl WithStandIns {
    /// The findings with no stand-in left in them: a row gives way to what the summary says.
    fn retold(&self, mut findings: Vec<Finding>) -> Vec<Finding> {
        let words = SummaryWords::of(&self.access.fed);
        let borders = self.access.fed.all::<Border>().filter(|(_, border)| !border.is_own);
        let summed_up = rustc_hash::FxHashSet::from_iter(borders.map(|(_, border)| border.domain));
        for finding in &mut findings {
            let rows = std::mem::take(&mut finding.rows).into_iter();
            let told = |row: RowRef| match self.access.is_stand_in(row.id) {
                true => self.statement(row.id, &words),
                false => Some(row),
            };
            finding.rows = rows.filter_map(told).collect();
            dedupe_by(&mut finding.rows, |row| (row.id, row.text.clone()));
            for crossing in finding.paths.iter_mut().flatten() {
                if summed_up.contains(&crossing.to_id) {
                    (crossing.token, crossing.is_summed_up) = (Vec::new(), true);
                }
            }
        }
        findings
    }

    fn statement(&self, row: Id, words: &SummaryWords) -> Option<RowRef> {
        let (fed, &Origin { border, relay }) = (&self.access.fed, self.origins.get(&row)?);
        let Border { domain, summary, .. } = fed.get(border)?;
        let row = fed.get::<Row>(row).filter(|row| matches!(row.table, Table::Outbound(_)))?;
        let said = match relay {
            Some(index) => format!("relay {}", words.row(summary.relay.get(index)?)),
            None => format!("sent {}", fed.term_words(&row.grant)),
        };
        let text = format!("{said} in the border summary of {}", fed.name_of(*domain));
        Some(RowRef { id: border, text: text.into() })
    }

    /// The same for an acceptance's scope, which is stored and so can name no stand-in.
    pub(super) fn in_own_records(&self, mut extent: Extent) -> Extent {
        let (access, words) = (&self.access, SummaryWords::of(&self.access.fed));
        let said = extent.rows.iter().filter_map(|&row| self.statement(row, &words));
        extent.details.extend(said.map(|it| format!("the {}", it.text)));
        crate::base::text::dedupe(&mut extent.details);
        extent.rows.retain(|&row| !access.is_stand_in(row));
        extent.members.retain(|&member| !access.is_stand_in(member));
        extent.holders.retain(|all| !all.iter().any(|it| access.is_stand_in(it.attribute)));
        extent
    }
}
