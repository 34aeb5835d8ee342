//! Rows that no token can make fire, from any domain and after any crossings.

use std::ops::ControlFlow;

use super::finding::Finding;
use crate::analysis::access::crossings::Crossings;
use crate::analysis::access::engine::Access;
use crate::analysis::logic::{Atom, Exchange, Formula, Rule, TooComplex};
use crate::model::{Acceptance, FindingCode, Id, Row, Table};

impl Access {
    pub(super) fn dead_rows(&self) -> Vec<Finding> {
        let mut rules: Vec<&Rule> =
            self.program.tables.values().flat_map(|rules| &rules.all).collect();
        rules.retain(|rule| !self.is_stand_in(rule.row));
        rules.sort_by_key(|rule| rule.row);
        self.across_crossings(&rules, |crossings, rule| {
            Vec::from_iter(self.dead_row(crossings, rule))
        })
    }

    fn dead_row(&self, crossings: &mut Crossings, rule: &Rule) -> Option<Finding> {
        let row = self.fed.get::<Row>(rule.row)?;
        let finding = match self.can_fire(crossings, rule, row) {
            Ok(true) => return None,
            Ok(false) => {
                let message = format!("The {} can never fire.", self.fed.describe(rule.row));
                let hint = "Map what it asks for, or remove it. It does no harm if a partner is still to come.";
                Finding::new(FindingCode::DeadRow, message, hint)
            }
            Err(TooComplex) => self.incomplete(format!("the {}", self.fed.describe(rule.row))),
        };
        let key = self.key_of_row(finding.code, rule.row, row);
        Some(Finding { rows: self.row_refs([rule.row]), ..self.keyed(finding, key) })
    }

    /// An acceptance names a claim of the row's own domain: what it grants, or what it sends.
    pub(super) fn key_of_row(&self, code: FindingCode, id: Id, row: &Row) -> Acceptance {
        let own = if matches!(row.table, Table::Outbound(_)) {
            row.when.first().and_then(|first| first.as_term())
        } else {
            Some(row.grant.clone())
        };
        Acceptance { domain: self.fed.domain_of(id), claim: own, ..Acceptance::of(code) }
    }

    fn can_fire(
        &self,
        crossings: &mut Crossings,
        rule: &Rule,
        row: &Row,
    ) -> Result<bool, TooComplex> {
        let Ok((vocabulary, _)) = self.fed.vocabularies(row.table) else { return Ok(false) };
        let conditions = self.program.conditions(rule, Atom::any(row.grant.attribute));
        if self.has_unseen_callers() {
            let Some(domain) = vocabulary else { return Ok(true) };
            let wanted = Formula::any_of(conditions.clone())?;
            if !self.program.before(Exchange::Inbound(domain), &wanted)?.is_never() {
                return Ok(true);
            }
        }
        let mut fires = false;
        crossings.explore(vocabulary, &conditions, |domain, reached| {
            let needs = self.at_home(domain, reached.set())?;
            let mut tokens =
                self.network.residents_of(domain).filter_map(|id| self.network.tokens.get(&id));
            fires = self.holder(domain, &needs)?.is_some()
                || tokens.any(|token| token.meets_all(reached.set()));
            Ok(if fires { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
        })?;
        Ok(fires)
    }
}
