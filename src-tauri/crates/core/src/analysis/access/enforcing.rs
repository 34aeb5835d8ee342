//! One hop at a time, for the gateway: the same rows and rules as a decision, on real tokens.

use jiff::Timestamp;

use super::engine::Access;
use super::route::Route;
use crate::analysis::logic::Exchange;
use crate::analysis::promotion::atoms_for;
use crate::base::Keyword;
use crate::contract::ClaimRequirement;
use crate::model::{Agreement, Attribute, CallAs, Claim, Id, Table};

/// Why not, for the administrator's eyes only.
type Why = String;

impl Access {
    /// The closed token after an exchange.
    pub(crate) fn behind(&self, exchange: Exchange, claims: &[Claim]) -> Vec<Claim> {
        let token = self.program.pass(exchange, &self.program.token(claims));
        token.facts().iter().map(|&fact| self.claim_of(fact)).collect()
    }

    /// The agreement that a route from a domain to a service rests on, if the route is open now.
    pub(crate) fn open_route(
        &self,
        from: Id,
        service: Id,
        route: Route,
        at: Timestamp,
    ) -> Result<Option<Id>, Why> {
        let way = self.ways_to(from, service).find(|way| way.route == route).ok_or_else(|| {
            let (from, service) = (self.fed.name_of(from), self.fed.name_of(service));
            format!("there is no {} route from {from} to {service}", route.word())
        })?;
        way.agreement.map(|id| self.check_terms(id, at)).transpose().map(|_| way.agreement)
    }

    /// The provider's agreement from a partner, if it has rows and its terms hold.
    pub(crate) fn open_agreement(
        &self,
        provider: Id,
        partner: Id,
        at: Timestamp,
    ) -> Result<Id, Why> {
        let has_rows = |id: &Id| self.program.has_rows(Table::Agreement(*id));
        let id = self.network.agreement(provider, partner).filter(has_rows).ok_or_else(|| {
            let (provider, partner) = (self.fed.name_of(provider), self.fed.name_of(partner));
            format!("{provider} has no agreement with rows from {partner}")
        })?;
        self.check_terms(id, at).map(|()| id)
    }

    fn check_terms(&self, agreement: Id, at: Timestamp) -> Result<(), Why> {
        let terms = &self.fed.require::<Agreement>(agreement).map_err(|error| error.message)?.terms;
        terms.breach(at).map_or(Ok(()), |why| {
            Err(format!("the {} does not hold: {why}", self.fed.describe(agreement)))
        })
    }

    /// Whether an agreement's rows read the attribute.
    pub(crate) fn is_read_by(&self, agreement: Id, attribute: Id) -> bool {
        let rules = self.program.rules_of(Table::Agreement(agreement));
        rules.iter().flat_map(|rule| &rule.when).any(|atom| atom.attribute == attribute)
    }

    /// Whether the closed claims include one that a contract demands.
    pub(crate) fn carries(&self, claims: &[Claim], demand: &ClaimRequirement) -> bool {
        let is_it = |claim: &&Claim| {
            self.fed.get::<Attribute>(claim.attribute).is_some_and(|it| it.uri == demand.uri)
        };
        claims.iter().find(is_it).is_some_and(|claim| {
            let token = self.program.token(claims);
            let atoms = atoms_for(&self.program, claim.attribute, demand);
            atoms.into_iter().any(|atom| token.meets(atom))
        })
    }

    /// The index of a permit rule that the closed claims meet. With no `request`, request
    /// conditions are taken as met.
    pub(crate) fn rule_met(
        &self,
        service: Id,
        action: &str,
        claims: &[Claim],
        request: Option<&[Claim]>,
    ) -> Option<usize> {
        let action =
            &self.network.actions[self.network.action(&self.fed, service, Some(action)).ok()?];
        let token = self.program.token(claims);
        let request = request.map(|claims| self.program.token(claims));
        let mut rules = action.rules.iter();
        let met = rules.find(|rule| {
            token.meets_all(&rule.claims) && request.iter().all(|it| it.meets_all(&rule.request))
        });
        met.map(|rule| rule.index)
    }

    /// The authorize rule or the loan by which a caller may take an entrusted action.
    pub(crate) fn ground_for(
        &self,
        home: Id,
        (service, action): (Id, &str),
        claims: &[Claim],
        user: Option<Id>,
        at: Timestamp,
    ) -> Result<Id, Why> {
        let action =
            self.network.action(&self.fed, service, Some(action)).map_err(|error| error.message)?;
        let token = self.program.token(claims);
        let loan = || user.map_or(Err(Vec::new()), |user| self.loan(user, action, at));
        self.authorization(home, action, &token).map_or_else(loan, Ok).map_err(|loans| {
            let rule = format!("no authorize rule of {} is met", self.fed.name_of(home));
            [vec![rule], loans].concat().join(", and ")
        })
    }

    /// The calls that an action makes.
    pub(crate) fn calls_of(&self, service: Id, action: &str) -> Vec<(Id, &str, CallAs)> {
        let action = self.network.action(&self.fed, service, Some(action));
        let calls = action.iter().flat_map(|&action| &self.network.actions[action].calls);
        let callee = |&(callee, made_as): &(usize, CallAs)| {
            let callee = &self.network.actions[callee];
            (callee.service, &*callee.name, made_as)
        };
        calls.map(callee).collect()
    }
}
