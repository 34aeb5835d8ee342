//! Outbound rows that could send a scoped value which is not their domain's to send.

use std::ops::ControlFlow;

use super::finding::Finding;
use crate::analysis::access::crossings::Crossings;
use crate::analysis::access::engine::Access;
use crate::analysis::access::witness::Witness;
use crate::analysis::logic::{Atom, Exchange, Fact, Rule, Token, TooComplex};
use crate::base::pattern::TextSet;
use crate::base::text::listing;
use crate::model::{Domain, FindingCode, Id, Row};

impl Access {
    pub(super) fn foreign_scopes(&self) -> Vec<Finding> {
        let rows = self.fed.all::<Row>().filter(|&(id, _)| !self.is_stand_in(id));
        let scoped = rows.filter_map(|(id, row)| Some((id, row, self.fed.scope_of(row)?)));
        self.across_crossings(&Vec::from_iter(scoped), |crossings, (id, row, own)| {
            let finding = match self.sends_outside(crossings, *id, row, own) {
                Ok(None) => return Vec::new(),
                Ok(Some((claim, witness))) => self.foreign_scope(*id, row, claim, witness),
                Err(TooComplex) => self.incomplete(format!("the {}", self.fed.describe(*id))),
            };
            let key = self.key_of_row(finding.code, *id, row);
            vec![Finding { rows: self.row_refs([*id]), ..self.keyed(finding, key) }]
        })
    }

    /// Another member's scope makes the better example, so those are tried first.
    fn sends_outside(
        &self,
        crossings: &mut Crossings,
        id: Id,
        row: &Row,
        own: &TextSet,
    ) -> Result<Option<(Fact, Option<Witness>)>, TooComplex> {
        let Some(rule) = self.program.rule_before_scopes(id, row) else { return Ok(None) };
        let others = self.fed.all::<Domain>().filter(|&(id, _)| id != row.table.holder());
        let next =
            others.map(|(_, domain)| domain.scoped_values()).find(|it| !it.is_plainly_empty());
        for set in next.into_iter().chain([TextSet::everything()]).flat_map(|it| it.without(own)) {
            let foreign = self.program.like(row.grant.attribute, &set);
            if let Some(found) = self.sender(crossings, row.table.holder(), &rule, foreign)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    fn sender(
        &self,
        crossings: &mut Crossings,
        domain: Id,
        rule: &Rule,
        foreign: Atom,
    ) -> Result<Option<(Fact, Option<Witness>)>, TooComplex> {
        let program = &self.program;
        let sent =
            |token: &Token| program.granted(rule, token).find(|&it| program.is_met_by(foreign, it));
        let (conditions, mut found) = (program.conditions(rule, foreign), None);
        crossings.explore(Some(domain), &conditions, |home, reached| {
            let holder = self.holder(home, &self.at_home(home, reached.set())?)?;
            let listed = || {
                let mut tokens =
                    self.network.residents_of(home).map(|id| self.network.token_of(id));
                tokens.find(|token| token.meets_all(reached.set()))
            };
            let closed = holder.as_ref().map(|own| program.pass(Exchange::Home(home), own));
            let arrived = closed.or_else(listed).map(|start| {
                reached.exchanges().into_iter().fold(start, |token, via| program.pass(via, &token))
            });
            let witness = holder.map(|holder| self.witness(home, &holder));
            found = arrived.as_ref().and_then(sent).map(|claim| (claim, witness));
            Ok(if found.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
        })?;
        // A visitor from a member whose tables are not here may bring anything.
        if found.is_none() && self.has_unseen_callers() {
            let wanted = crate::analysis::logic::Formula::any_of(conditions)?;
            for set in program.before(Exchange::Inbound(domain), &wanted)?.sets() {
                let brought = program.token_of(set.iter().filter_map(|&atom| program.sample(atom)));
                found = found
                    .or(sent(&program.pass(Exchange::Inbound(domain), &brought))
                        .map(|it| (it, None)));
            }
        }
        Ok(found)
    }

    fn foreign_scope(&self, id: Id, row: &Row, claim: Fact, witness: Option<Witness>) -> Finding {
        let domain = row.table.holder();
        let (name, scopes) =
            (self.fed.name_of(domain), self.fed.get::<Domain>(domain).map(|it| &it.scopes));
        let why = match scopes.filter(|scopes| !scopes.is_empty()) {
            Some(scopes) => format!("which is in none of {name}'s scopes ({})", listing(scopes, 4)),
            None => format!("and {name} has no scope"),
        };
        let message =
            format!("The {} could send {}, {why}.", self.fed.describe(id), self.fact_text(claim));
        let hint = "Decisions drop such a value, but a token service without that check sends it. Narrow the row to the domain's scopes, or list the scope.";
        Finding { witness, ..Finding::new(FindingCode::ForeignScope, message, hint) }
    }
}
