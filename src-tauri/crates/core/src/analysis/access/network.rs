//! Services, their rules and calls, and the agreements between domains, compiled.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::Serialize;
use smallvec::{SmallVec, smallvec};

use super::admissions::Admissions;
use super::alternatives::{Alternative, Compiler};
use super::route::Route;
use crate::analysis::logic::{Atom, Exchange, Formula, Program, Token};
use crate::analysis::promotion::Vocabulary;
use crate::base::Result;
use crate::model::*;

/// One action of one service.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Target {
    /// `DOMAIN/NAME`.
    pub service: String,
    /// The service's record.
    pub service_id: Id,
    /// The domain that provides it.
    pub domain_id: Id,
    /// The action's name within the service.
    pub action: String,
}

#[derive(Debug)]
pub(super) struct PermitRule {
    /// Its place in the service's `permit`.
    pub index: usize,
    pub claims: Vec<Atom>,
    pub request: Vec<Atom>,
}

#[derive(Debug)]
pub(super) struct Operation {
    pub service: Id,
    pub domain: Id,
    pub name: String,
    /// See [`Access::action_text`].
    pub text: String,
    pub is_promoted: bool,
    pub is_imported: bool,
    /// False if its contract is only partly known. It then has no alternative, and admits nobody.
    pub is_understood: bool,
    /// If imported, in federated attributes.
    pub contract: Arc<[Alternative]>,
    pub rules: Vec<PermitRule>,
    /// If imported, the federated tokens that its provider's border summary says it admits.
    pub admits: Option<Formula>,
    pub calls: Vec<(usize, CallAs)>,
}

impl Operation {
    /// The best alternative of the contract that the token meets on this route.
    pub fn met_by(&self, token: &Token, route: Route) -> Option<&Alternative> {
        let usable =
            self.contract.iter().filter(|it| it.attainability_on(route) != Attainability::Closed);
        let met = usable.filter(|alternative| alternative.is_met_by(token));
        met.min_by_key(|it| (it.attainability_on(route), it.besides.len()))
    }

    /// What the provider's summary admits, on the one route of which a summary speaks.
    pub fn admits_on(&self, route: Route) -> Option<&Formula> {
        self.admits.as_ref().filter(|_| route == Route::Federated)
    }

    /// Whether partners are asked for anything that callers at home are not.
    pub fn asks_more_of_partners(&self) -> bool {
        self.contract.iter().any(|alternative| alternative.attainability != Attainability::Open)
    }
}

pub(crate) type Actions = SmallVec<[usize; 2]>;

/// A record, and its conditions.
type Conjunction = (Id, Vec<Atom>);

#[derive(Debug)]
pub(super) struct Network {
    pub actions: Vec<Operation>,
    pub has_imports: bool,
    /// Whether some contract has an alternative of which it is not said if partners can meet it.
    pub has_undecided: bool,
    of_service: FxHashMap<Id, Range<usize>>,
    /// By provider and partner.
    agreements: FxHashMap<(Id, Id), Id>,
    /// By the caller's domain and the action.
    authorize: FxHashMap<(Id, usize), Vec<Conjunction>>,
    /// The closed claims of each user and service.
    pub tokens: FxHashMap<Id, Token>,
    no_claims: Token,
    /// Each domain's users and services.
    residents: FxHashMap<Id, Vec<Id>>,
    pub conflicts: FxHashMap<Id, Vec<Conjunction>>,
    /// By borrower.
    pub loans: FxHashMap<Id, Vec<(Id, usize)>>,
}

impl Network {
    pub fn of(fed: &Federation, program: &Program) -> Result<Self> {
        let (actions, has_imports, has_undecided, of_service, agreements) = Default::default();
        let (authorize, tokens, residents, conflicts, loans) = Default::default();
        let no_claims = program.token_of([]);
        let mut network = Self {
            actions,
            has_imports,
            has_undecided,
            of_service,
            agreements,
            authorize,
            tokens,
            no_claims,
            residents,
            conflicts,
            loans,
        };
        let mut vocabularies = FxHashMap::default();
        let admissions = Admissions::of(fed, program);
        for (id, service) in fed.all::<Service>() {
            let compiler = match fed.contract_of(service) {
                Some(contract) => {
                    let vocabulary = vocabularies
                        .entry(service.vocabulary())
                        .or_insert_with(|| Vocabulary::of(fed, service.vocabulary()));
                    let requirements = contract.requirements()?;
                    Some(Compiler { fed, program, vocabulary, service, requirements })
                }
                None => None,
            };
            let is_understood =
                compiler.as_ref().is_none_or(|it| service.understands(it.requirements));
            let operations: FxHashMap<&str, _> =
                fed.operations_of(service).iter().map(|it| (&*it.name, it)).collect();
            let mut compiled: FxHashMap<_, Arc<[Alternative]>> = FxHashMap::default();
            network.has_imports |= service.imported.is_some();
            let first = network.actions.len();
            let names = fed.actions_of(service).unwrap_or_default();
            for &name in &names {
                let operation = operations.get(name);
                let contract = match &compiler {
                    None => Arc::from([Alternative::free()]),
                    Some(_) if !is_understood => Arc::default(),
                    Some(compiler) => {
                        let general = || compiler.requirements.policy_of(name);
                        let policy = operation.map_or_else(general, |it| it.policy());
                        let known = compiled.entry(policy);
                        known.or_insert_with_key(|it| compiler.alternatives(it).into()).clone()
                    }
                };
                network.has_undecided |=
                    contract.iter().any(|it| it.attainability == Attainability::Undecided);
                let is_meant =
                    |said: &str| said == name || operation.is_some_and(|it| it.answers_to(said));
                network.actions.push(Operation {
                    service: id,
                    domain: service.domain,
                    name: name.to_owned(),
                    text: match names.len() {
                        1 => fed.name_of(id),
                        _ => format!("{name} of {}", fed.name_of(id)),
                    },
                    is_promoted: service.promoted,
                    is_imported: service.imported.is_some(),
                    is_understood,
                    contract,
                    rules: rules(program, service, is_meant),
                    admits: (service.imported)
                        .and_then(|_| admissions.of_action(service.domain, &service.name, name)),
                    calls: Vec::new(),
                });
            }
            network.of_service.insert(id, first..network.actions.len());
        }
        network.link(fed, program)?;
        Ok(network)
    }

    fn link(&mut self, fed: &Federation, program: &Program) -> Result<()> {
        for (&id, record) in &fed.records {
            match &**record {
                Record::User(user) => self.settle(program, id, user.domain, &user.holds),
                Record::Service(service) => {
                    self.settle(program, id, service.domain, &service.holds);
                    for call in &service.calls {
                        let callees = self.named(fed, call.service, call.action.as_deref())?;
                        let callers = match &call.on {
                            Some(on) => self.named(fed, id, Some(on))?,
                            None => self.actions_of(id).collect(),
                        };
                        for caller in callers {
                            let made = &mut self.actions[caller].calls;
                            for call in callees.iter().map(|&callee| (callee, call.made_as)) {
                                made.extend((!made.contains(&call)).then_some(call));
                            }
                        }
                    }
                }
                Record::Agreement(agreement) => {
                    self.agreements.insert((agreement.domain, agreement.from), id);
                }
                Record::Authorization(rule) => {
                    for action in self.named(fed, rule.service, rule.action.as_deref())? {
                        let atoms = program.atoms(&rule.when);
                        self.authorize.entry((rule.domain, action)).or_default().push((id, atoms));
                    }
                }
                Record::Conflict(conflict) => {
                    let atoms =
                        conflict.claims.iter().map(|claim| program.atom(&claim.into())).collect();
                    self.conflicts.entry(conflict.domain).or_default().push((id, atoms));
                }
                Record::Loan(loan) => {
                    for action in self.named(fed, loan.service, loan.action.as_deref())? {
                        self.loans.entry(loan.to).or_default().push((id, action));
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn settle(&mut self, program: &Program, id: Id, domain: Id, holds: &[Claim]) {
        let own = program.token(holds);
        self.tokens.insert(id, program.pass(Exchange::Home(domain), &own));
        self.residents.entry(domain).or_default().push(id);
    }

    pub fn actions_of(&self, service: Id) -> Range<usize> {
        self.of_service.get(&service).cloned().unwrap_or_default()
    }

    /// Whether some call can be neither permitted nor denied.
    pub fn has_doubts(&self) -> bool {
        self.has_imports || self.has_undecided
    }

    /// Whether the action is imported, and on some route nothing says whom its provider admits.
    pub fn is_left_to_provider(&self, action: &Operation) -> bool {
        let has_partners =
            || self.agreements.keys().any(|&(provider, _)| provider == action.domain);
        action.is_imported && (action.admits.is_none() || has_partners())
    }

    /// The actions that a name stands for: at least one. `None` stands for the service's only one.
    pub fn named(&self, fed: &Federation, service: Id, name: Option<&str>) -> Result<Actions> {
        let all = self.actions_of(service);
        let exact = match name {
            Some(name) => all.clone().find(|&index| self.actions[index].name == name),
            None => Some(all.start).filter(|_| all.len() == 1),
        };
        if let Some(only) = exact {
            return Ok(smallvec![only]);
        }
        // The model has the words for what is wrong.
        let name = fed.action_of(service, name)?;
        let meant: Actions =
            all.filter(|&it| fed.stands_for(service, name, &self.actions[it].name)).collect();
        if meant.is_empty() {
            Err(crate::base::Error::unknown("action", name, []))
        } else {
            Ok(meant)
        }
    }

    /// The same, where the name must stand for one action.
    pub fn action(&self, fed: &Federation, service: Id, name: Option<&str>) -> Result<usize> {
        let meant = self.named(fed, service, name)?;
        if meant.len() > 1 {
            fed.one_action_of(service, name)?;
        }
        Ok(meant[0])
    }

    pub fn agreement(&self, provider: Id, partner: Id) -> Option<Id> {
        self.agreements.get(&(provider, partner)).copied()
    }

    pub fn token_of(&self, resident: Id) -> Token {
        self.tokens.get(&resident).unwrap_or(&self.no_claims).clone()
    }

    /// Those of every permit rule, authorize rule and conflict.
    pub fn conditions(&self) -> impl Iterator<Item = &Atom> {
        let permits = self.actions.iter().flat_map(|it| &it.rules).flat_map(|rule| &rule.claims);
        let others = self.authorize.values().chain(self.conflicts.values()).flatten();
        permits.chain(others.flat_map(|(_, atoms)| atoms))
    }

    pub fn residents_of(&self, domain: Id) -> impl Iterator<Item = Id> {
        self.residents.get(&domain).into_iter().flatten().copied()
    }

    pub fn conflicts_of(&self, domain: Id) -> impl Iterator<Item = &Conjunction> {
        self.conflicts.get(&domain).into_iter().flatten()
    }

    pub fn authorize_rules(&self, domain: Id, action: usize) -> impl Iterator<Item = &Conjunction> {
        self.authorize.get(&(domain, action)).into_iter().flatten()
    }
}

fn rules(program: &Program, service: &Service, is_meant: impl Fn(&str) -> bool) -> Vec<PermitRule> {
    let is_request = |atom: &Atom| program.is_request(atom.attribute);
    let applies = |(_, rule): &(usize, &Permit)| rule.action.as_deref().is_none_or(&is_meant);
    let compile = |(index, rule): (usize, &Permit)| {
        let (request, claims) = rule.when.iter().map(|it| program.atom(it)).partition(is_request);
        PermitRule { index, claims, request }
    };
    service.permit.iter().enumerate().filter(applies).map(compile).collect()
}
