//! What a holder can gain by having their token exchanged: escalations and duty conflicts.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::slice;

use super::finding::{Crossing, Finding};
use crate::analysis::access::crossings::Crossings;
use crate::analysis::access::engine::Access;
use crate::analysis::access::holders::minimal;
use crate::analysis::access::route::Route;
use crate::analysis::access::witness::Witness;
use crate::analysis::logic::{AllOf, Exchange, Fact, Formula, Set, Token, TooComplex, blame};
use crate::base::text::{dedupe_by, listing};
use crate::model::{Acceptance, Caller, Conflict, FindingCode, Id, Term, User};

/// Demands on one domain's token, each with the exchanges that lead from there to a goal.
#[derive(Default)]
struct Ways(Vec<(Set, Vec<Exchange>)>);

impl Ways {
    fn formula(&self) -> Result<Formula, TooComplex> {
        Formula::any_of(self.0.iter().map(|(set, _)| set.clone()).collect())
    }

    fn shortest(&self, token: &Token) -> &[Exchange] {
        let open = self.0.iter().filter(|(set, _)| token.meets_all(set));
        open.map(|(_, exchanges)| &exchanges[..]).min_by_key(|it| it.len()).unwrap_or_default()
    }
}

impl Access {
    pub(super) fn escalation(
        &self,
        crossings: &mut Crossings,
        domain: Id,
        claim: Fact,
        stands_for_more: bool,
    ) -> Result<Option<Finding>, TooComplex> {
        let has_it = self.program.yielding(Exchange::Home(domain), claim.into())?;
        let (mut ways, mut found) = (Ways::default(), None::<Token>);
        let explored =
            crossings.explore(Some(domain), &[Set::from_elem(claim.into(), 1)], |at, reached| {
                if at != domain {
                    return Ok(ControlFlow::Continue(()));
                }
                let goal = self.at_home(domain, reached.set())?;
                if let Some(holder) =
                    self.holder_failing(domain, &goal, slice::from_ref(&has_it))?
                {
                    ways.0.push((reached.set().clone(), reached.exchanges()));
                    if found.as_ref().is_none_or(|least| holder.facts().len() < least.facts().len())
                    {
                        found = Some(holder);
                    }
                }
                // Without rows that always fire, nothing comes of holding nothing.
                let is_least = found.as_ref().is_some_and(|holder| {
                    holder.facts().len() <= usize::from(!self.program.has_unconditional_rows())
                });
                Ok(if is_least { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
            });
        let Some(holder) = found else { return explored.map(|()| None) };
        let holder = ways
            .formula()
            .and_then(|all| self.program.before(Exchange::Home(domain), &all))
            .map_or(holder.clone(), |all| minimal(holder, &all.into()));
        let exchanges = ways.shortest(&self.program.pass(Exchange::Home(domain), &holder));
        let (path, rows) = self.replay(domain, &holder, exchanges, claim);
        let witness = self.witness(domain, &holder);
        let through: Vec<&str> = path[..path.len().saturating_sub(1)]
            .iter()
            .map(|crossing| crossing.to.as_str())
            .collect();
        let through =
            if through.is_empty() { "the federation".to_owned() } else { through.join(", then ") };
        let text = self.fact_text(claim);
        let more = if stands_for_more { " The same goes for other values." } else { "" };
        let who = capitalized(&witness.text);
        let message = format!("{who} can go through {through} and come home with {text}.{more}");
        let hint = "Remove or narrow one of the rows on the way.";
        let finding = Finding::new(FindingCode::Escalation, message, hint);
        let claim = Some(self.term_of(claim));
        let key = Acceptance { claim, ..Acceptance::in_domain(finding.code, domain) };
        Ok(Some(Finding {
            witness: Some(witness),
            paths: vec![path],
            rows: self.row_refs(rows),
            ..self.keyed(finding, key)
        }))
    }

    pub(super) fn term_of(&self, fact: Fact) -> Term {
        Term { attribute: fact.attribute, value: Some(self.claim_of(fact).value) }
    }

    pub(super) fn duty_conflicts(&self) -> Vec<Finding> {
        let mut conflicts: Vec<(Id, &Conflict)> = self.fed.all().collect();
        conflicts.retain(|&(id, _)| !self.is_stand_in(id));
        dedupe_by(&mut conflicts, |(_, conflict)| {
            conflict.claims.iter().collect::<std::collections::BTreeSet<_>>()
        });
        self.across_crossings(&conflicts, |crossings, &(id, conflict)| {
            self.breaches(crossings, id, conflict).unwrap_or_else(|TooComplex| {
                let key = Acceptance::in_domain(FindingCode::Incomplete, conflict.domain);
                vec![self.keyed(self.incomplete(format!("the {}", self.fed.describe(id))), key)]
            })
        })
    }

    fn breaches(
        &self,
        crossings: &mut Crossings,
        id: Id,
        conflict: &Conflict,
    ) -> Result<Vec<Finding>, TooComplex> {
        let atoms = conflict.claims.iter().map(|claim| self.program.atom(&claim.into()));
        let claims: Vec<Fact> = atoms.filter_map(|atom| atom.fact()).collect();
        let mut by_origin: BTreeMap<Id, Vec<Ways>> = BTreeMap::new();
        for (index, &claim) in claims.iter().enumerate() {
            let goal = [Set::from_elem(claim.into(), 1)];
            crossings.explore(Some(conflict.domain), &goal, |origin, reached| {
                let ways = by_origin
                    .entry(origin)
                    .or_insert_with(|| claims.iter().map(|_| Ways::default()).collect());
                ways[index].0.push((reached.set().clone(), reached.exchanges()));
                Ok(ControlFlow::Continue(()))
            })?;
        }
        let mut findings = Vec::new();
        for (origin, ways) in by_origin {
            let each = ways.iter().map(|ways| Ok(self.simplified(origin, ways.formula()?)));
            let all = AllOf::of(each.collect::<Result<Vec<_>, TooComplex>>()?);
            let Some((witness, holder)) = self.breaker(origin, &all)? else { continue };
            let closed = self.program.pass(Exchange::Home(origin), &holder);
            let (paths, rows): (Vec<_>, Vec<_>) = ways
                .iter()
                .zip(&claims)
                .map(|(ways, &claim)| self.replay(origin, &holder, ways.shortest(&closed), claim))
                .unzip();
            let verb = if paths.iter().all(Vec::is_empty) { "holds" } else { "can come to hold" };
            let held = listing(claims.iter().map(|&claim| self.fact_text(claim)), 8);
            let who = if witness.text.starts_with(&witness.domain) {
                witness.text.clone()
            } else {
                capitalized(&witness.text)
            };
            let domain = self.fed.name_of(conflict.domain);
            let message = format!("{who} {verb} {held} in {domain}, which must stay apart.");
            let hint = format!(
                "Declare the matching conflict in {}, remove one of the rows on the way, or take a claim away.",
                witness.domain
            );
            let finding = Finding::new(FindingCode::DutyConflict, message, hint);
            let key = Acceptance {
                origin: Some(origin),
                conflict: conflict.claims.clone(),
                ..Acceptance::in_domain(finding.code, conflict.domain)
            };
            findings.push(Finding {
                witness: Some(witness),
                paths,
                rows: self.row_refs(rows.concat()),
                records: vec![id],
                ..self.keyed(finding, key)
            });
        }
        Ok(findings)
    }

    /// A possible holder whose closed token meets `all`; failing that, a listed user or service.
    fn breaker(&self, origin: Id, all: &AllOf) -> Result<Option<(Witness, Token)>, TooComplex> {
        let goal = self.program.before_all(Exchange::Home(origin), all)?;
        if let Some(holder) = self.holder(origin, &goal)? {
            return Ok(Some((self.witness(origin, &holder), holder)));
        }
        let mut residents = self.network.residents_of(origin);
        let resident = residents.find(|&resident| all.holds(&self.network.token_of(resident)));
        Ok(resident.map(|resident| {
            let own = self.program.token(self.fed.holds_of(resident));
            let holder = minimal(own, &goal);
            if self.is_stand_in(resident) {
                return (self.witness(origin, &holder), holder);
            }
            let caller = self.fed.get::<User>(resident).map(|_| Caller::User { user: resident });
            let text = self.fed.name_of(resident);
            (Witness { caller, text, ..self.witness(origin, &holder) }, holder)
        }))
    }

    /// Exchanges a holder's token. Returns the crossings, and the rows that led to `goal`.
    fn replay(
        &self,
        origin: Id,
        holder: &Token,
        exchanges: &[Exchange],
        goal: Fact,
    ) -> (Vec<Crossing>, Vec<Id>) {
        let (mut token, at_home) = self.program.trace(Exchange::Home(origin), holder);
        let (mut path, mut traces, mut from, mut federated) =
            (Vec::new(), Vec::new(), origin, None);
        for &exchange in exchanges {
            let firings;
            (token, firings) = self.program.trace(exchange, &token);
            traces.push(firings);
            let texts = self.token_texts(&token);
            let (to, route) = match exchange {
                Exchange::Inbound(to) => (to, Route::Federated),
                Exchange::Direct { provider, .. } => (provider, Route::Direct),
                _ => {
                    federated = Some(texts);
                    continue;
                }
            };
            path.push(Crossing {
                from: self.fed.name_of(from),
                from_id: from,
                to: self.fed.name_of(to),
                to_id: to,
                route,
                federated: federated.take(),
                token: texts,
                is_summed_up: false,
            });
            from = to;
        }
        let (mut wanted, mut rows) = (self.program.token_of([goal]), Vec::new());
        for firings in traces.iter().rev() {
            let blamed;
            (blamed, wanted) = blame(firings, wanted, &self.program.token_of([]));
            rows.splice(0..0, blamed);
        }
        rows.splice(0..0, blame(&at_home, wanted, holder).0);
        (path, rows)
    }
}

/// For a phrase that begins with one of our own words.
pub(super) fn capitalized(phrase: &str) -> String {
    let mut letters = phrase.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
