//! Rules 1 to 3: whose token it is, and which federated claims stand for its own.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::contract::{Demand, Token};
use crate::limits::MINIMAL_SETS;
use crate::logic::{Atom, Formula, Gate, Program, Strangers, TooComplex};
use crate::model::{Attribute, Domain, Federation, IDENTITY_DIALECT, Id, Service, Test};
use crate::xml::NodeId;
use crate::{Diagnostic, DiagnosticCode, Place, Remedy};

/// What a token of the original contract becomes.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Restated {
    /// False for a token that is left whole: a kept issuer's, or one that blocks as foreign.
    pub is_promoted: bool,
    pub claims: Vec<FederatedClaim>,
    /// For each of the token's own claims.
    #[serde(skip)]
    pub(super) fates: Vec<Fate>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct FederatedClaim {
    pub attribute: Id,
    pub name: String,
    pub uri: String,
    pub value: Option<String>,
    pub optional: bool,
    /// The index of the first local claim that it stands for; `None` if it is only also requested.
    #[serde(skip)]
    pub(super) stands_for: Option<usize>,
    /// The `Claims` element that lists it, if the token has one.
    #[serde(skip)]
    pub(super) list: Option<NodeId>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Fate {
    /// Federated claims yield it, through these rows.
    Yielded {
        attributes: Vec<Id>,
        rows: Vec<Id>,
    },
    Dropped,
    /// It stays as it is, in a preview that cannot be saved.
    Blocks,
}

/// One domain's attributes, or the federation's, as contracts name them.
pub(crate) struct Vocabulary<'a> {
    pub(super) fed: &'a Federation,
    /// [`Id::SETTINGS`] for the federation.
    domain: Id,
    by_uri: FxHashMap<&'a str, Id>,
}

impl<'a> Vocabulary<'a> {
    pub fn of(fed: &'a Federation, domain: Id) -> Self {
        let by_uri = fed
            .attributes_of(Some(domain).filter(|&id| id != Id::SETTINGS))
            .map(|(id, attribute)| (attribute.uri.as_str(), id))
            .collect();
        Self { fed, domain, by_uri }
    }

    pub fn attribute(&self, uri: &str) -> Option<Id> {
        self.by_uri.get(uri).copied()
    }

    /// The condition that a contract's claim sets; `None` if the domain does not declare it.
    pub fn atom(
        &self,
        program: &Program,
        demand: &Demand,
        strangers: &mut Strangers,
    ) -> Option<Atom> {
        let test = demand.value.clone().map_or(Test::Any, Test::Is);
        Some(program.demand(self.attribute(&demand.uri)?, &test, strangers))
    }

    /// The minimal sets of federated claims that yield a contract's claim.
    pub fn sources(
        &self,
        program: &Program,
        demand: &Demand,
        strangers: &mut Strangers,
    ) -> Result<Arc<Formula>, TooComplex> {
        match self.atom(program, demand, strangers) {
            None => Ok(Arc::default()),
            Some(atom) if self.domain == Id::SETTINGS => Ok(Arc::new(Formula::all_of([atom]))),
            Some(atom) => program.yielding(Gate::Inbound(self.domain), atom),
        }
    }

    pub(super) fn restate(
        &self,
        program: &Program,
        service: &Service,
        token: &Token,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Restated {
        let mut restated = Restated { is_promoted: false, claims: Vec::new(), fates: Vec::new() };
        if service.keeps(token) {
            return restated;
        }
        diagnostics.extend(token.doubts.iter().cloned());
        if service.imported.is_some() {
            return self.as_it_is(token, diagnostics);
        }
        let own =
            self.fed.get::<Domain>(self.domain).map_or(&[][..], |domain| &domain.token_services);
        if let Some(issuer) =
            token.named_issuer().filter(|issuer| !own.iter().any(|known| known == issuer))
        {
            diagnostics.push(self.foreign(issuer, own).at(token.place.clone()));
            return restated;
        }
        restated.is_promoted = true;
        for (index, demand) in token.claims.iter().enumerate() {
            let place = || Place::line(&token.place.file, demand.line);
            let mut strangers = Strangers::default();
            let fate = match self.sources(program, demand, &mut strangers) {
                Ok(sets) if !sets.is_never() => {
                    let list = token.lists.iter().copied().rfind(|&list| list < demand.node);
                    let mut attributes = Vec::new();
                    for claim in self.claims_for(program, &sets, &strangers) {
                        attributes.push(claim.attribute);
                        restated.list(FederatedClaim {
                            optional: claim.optional || demand.optional,
                            stands_for: Some(index),
                            list,
                            ..claim
                        });
                    }
                    let atom = self.atom(program, demand, &mut strangers);
                    let rows = atom
                        .into_iter()
                        .flat_map(|atom| program.rows_yielding(Gate::Inbound(self.domain), atom));
                    Fate::Yielded { attributes, rows: rows.collect() }
                }
                Ok(_) => {
                    diagnostics.push(self.unmapped(demand).at(place()));
                    if demand.optional { Fate::Dropped } else { Fate::Blocks }
                }
                Err(TooComplex) => {
                    let message = format!(
                        "more than {MINIMAL_SETS} sets of federated claims yield `{}`",
                        demand.uri
                    );
                    let hint = "Use fewer rows with several conditions on the way to it.";
                    diagnostics.push(
                        Diagnostic::new(DiagnosticCode::TooComplex, message, hint).at(place()),
                    );
                    Fate::Blocks
                }
            };
            restated.fates.push(fate);
        }
        for &attribute in &service.also_request {
            if !restated.claims.iter().any(|claim| claim.attribute == attribute) {
                let list = token.lists.first().copied();
                restated
                    .claims
                    .extend(self.claim(attribute).map(|claim| FederatedClaim { list, ..claim }));
            }
        }
        restated
    }

    pub(super) fn claim(&self, attribute: Id) -> Option<FederatedClaim> {
        let Attribute { name, uri, .. } = self.fed.get(attribute)?;
        let (name, uri) = (name.clone(), uri.clone());
        Some(FederatedClaim {
            attribute,
            name,
            uri,
            value: None,
            optional: true,
            stands_for: None,
            list: None,
        })
    }

    /// Mandatory if in every set; with a value if all the sets that have it agree.
    fn claims_for(
        &self,
        program: &Program,
        sets: &Formula,
        strangers: &Strangers,
    ) -> Vec<FederatedClaim> {
        let mut uses: std::collections::BTreeMap<Id, (usize, Atom, bool)> = Default::default();
        for set in sets.sets() {
            for same in set.chunk_by(|a, b| a.attribute == b.attribute) {
                let (count, first, agreed) =
                    uses.entry(same[0].attribute).or_insert((0, same[0], true));
                *count += 1;
                *agreed &= same == [*first];
            }
        }
        let has_values = self.fed.settings().dialect != IDENTITY_DIALECT;
        let claim = |(attribute, (count, first, agreed)): (Id, (usize, Atom, bool))| {
            let value = first
                .fact()
                .filter(|_| agreed && has_values)
                .and_then(|fact| program.value_of(fact, strangers));
            Some(FederatedClaim {
                value,
                optional: count < sets.sets().len(),
                ..self.claim(attribute)?
            })
        };
        uses.into_iter().filter_map(claim).collect()
    }

    fn foreign(&self, issuer: &str, own: &[String]) -> Diagnostic {
        let domain = self.fed.name_of(self.domain);
        let mut hint = format!(
            "If it is {domain}'s own, add it to the domain's `token_services`. If it is a third party's, add it to the service's `keep_issuers`."
        );
        if let Some(near) = own
            .iter()
            .find(|known| strsim::osa_distance(&known.to_lowercase(), &issuer.to_lowercase()) <= 2)
        {
            hint = format!("It differs only slightly from `{near}`. {hint}");
        }
        Diagnostic::new(
            DiagnosticCode::ForeignIssuer,
            format!("the issuer `{issuer}` is not a token service of {domain}"),
            hint,
        )
        .remedy(Remedy::ChooseIssuer { issuer: issuer.to_owned() })
    }

    fn unmapped(&self, demand: &Demand) -> Diagnostic {
        let domain = self.fed.name_of(self.domain);
        let claim = format!(
            "`{}`{}",
            demand.uri,
            demand
                .value
                .iter()
                .map(|value| format!(" with the value `{value}`"))
                .collect::<String>()
        );
        let (why, hint) = match self.attribute(&demand.uri) {
            Some(id) => (
                "no federated claim yields".to_owned(),
                format!(
                    "Map a federated attribute to `{}` with an inbound row of {domain}.",
                    self.fed.name_of(id)
                ),
            ),
            None => (
                format!("{domain} does not declare"),
                format!(
                    "Declare an attribute of {domain} with this URI, and map a federated attribute to it with an inbound row."
                ),
            ),
        };
        let diagnostic = match demand.optional {
            true => Diagnostic::new(
                DiagnosticCode::DroppedClaim,
                format!("{why} the optional claim {claim}, so it is dropped"),
                hint,
            ),
            false => Diagnostic::new(
                DiagnosticCode::UnmappedClaim,
                format!("{why} the mandatory claim {claim}"),
                hint,
            ),
        };
        diagnostic.remedy(Remedy::MapClaim { uri: demand.uri.clone(), value: demand.value.clone() })
    }
}

impl Restated {
    /// The rows through which federated claims yield the token's own.
    pub(crate) fn rows(&self) -> impl Iterator<Item = Id> {
        self.fates.iter().flat_map(Fate::rows)
    }

    /// The indices of the token's own claims that block the promotion.
    pub(crate) fn blocking(&self) -> impl Iterator<Item = usize> {
        (0..self.fates.len()).filter(|&index| self.fates[index] == Fate::Blocks)
    }

    /// Each attribute is listed once per `Claims`: mandatory wins, and a value stays if all agree.
    fn list(&mut self, claim: FederatedClaim) {
        match self
            .claims
            .iter_mut()
            .find(|known| (known.attribute, known.list) == (claim.attribute, claim.list))
        {
            Some(known) => {
                known.optional &= claim.optional;
                known.value.take_if(|value| Some(&*value) != claim.value.as_ref());
            }
            None => self.claims.push(claim),
        }
    }
}

impl Service {
    /// Whose attributes its contract names, for [`Vocabulary::of`].
    pub(crate) fn vocabulary(&self) -> Id {
        if self.imported.is_some() { Id::SETTINGS } else { self.domain }
    }

    /// Whether the token is a third party's, which the federation does not replace.
    pub fn keeps(&self, token: &Token) -> bool {
        token.issuer.as_ref().is_some_and(|issuer| self.keep_issuers.contains(issuer))
    }
}
