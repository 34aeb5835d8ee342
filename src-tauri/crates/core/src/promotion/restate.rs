//! Rules 1 to 3: whose token it is, and which federated claims stand for its own.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::contract::{Constraint, Demand, Token};
use crate::limits::MINIMAL_SETS;
use crate::logic::{Atom, Formula, Gate, Program, Set, Strangers, TooComplex};
use crate::model::{Attribute, Domain, Federation, IDENTITY_DIALECT, Id, Service, Test, ValueType};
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
    /// Whether the permit rules are why it is listed.
    #[serde(skip)]
    pub(super) is_stated: bool,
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

    /// The conditions of which a token must meet one for a contract's claim; none if the domain
    /// does not declare it.
    pub fn atoms(
        &self,
        program: &Program,
        demand: &Demand,
        strangers: &mut Strangers,
    ) -> Vec<Atom> {
        let attribute = self.attribute(&demand.uri);
        attribute.map(|it| atoms_for(program, it, demand, strangers)).unwrap_or_default()
    }

    /// The minimal sets of federated claims that yield a contract's claim.
    pub fn sources(
        &self,
        program: &Program,
        demand: &Demand,
        strangers: &mut Strangers,
    ) -> Result<Arc<Formula>, TooComplex> {
        let yielding = |atom| match self.domain {
            Id::SETTINGS => Ok(Arc::new(Formula::all_of([atom]))),
            domain => program.yielding(Gate::Inbound(domain), atom),
        };
        match &self.atoms(program, demand, strangers)[..] {
            &[only] => yielding(only),
            several => {
                let each = several.iter().map(|&atom| Ok(yielding(atom)?.sets().to_vec()));
                Formula::any_of(each.collect::<Result<Vec<_>, _>>()?.concat()).map(Arc::new)
            }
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
        if let Some(issuer) = self.fed.stranger(service, token) {
            diagnostics.push(self.foreign(token, issuer).at(token.place.clone()));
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
                    for claim in self.claims_for(program, sets.sets().iter(), &strangers) {
                        attributes.push(claim.attribute);
                        restated.list(FederatedClaim {
                            optional: claim.optional || demand.optional,
                            stands_for: Some(index),
                            list,
                            ..claim
                        });
                    }
                    let rows = (self.atoms(program, demand, &mut strangers).into_iter())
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
        restated
    }

    /// Lists what these sets of federated claims need: those that meet the rules under the token.
    pub(super) fn state<'s>(
        &self,
        program: &Program,
        token: &Token,
        sets: impl Iterator<Item = &'s Set>,
        restated: &mut Restated,
    ) {
        for claim in self.claims_for(program, sets, &Strangers::default()) {
            let known = restated.claims.iter().find(|known| known.attribute == claim.attribute);
            let list = known.map_or(token.lists.first().copied(), |known| known.list);
            restated.list(FederatedClaim { is_stated: true, list, ..claim });
        }
    }

    pub(super) fn also_request(&self, service: &Service, token: &Token, restated: &mut Restated) {
        for &attribute in &service.also_request {
            if !restated.claims.iter().any(|claim| claim.attribute == attribute) {
                let list = token.lists.first().copied();
                restated
                    .claims
                    .extend(self.claim(attribute).map(|claim| FederatedClaim { list, ..claim }));
            }
        }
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
            is_stated: false,
            list: None,
        })
    }

    /// Mandatory if in every set; with a value if all the sets that have it agree.
    fn claims_for<'s>(
        &self,
        program: &Program,
        sets: impl Iterator<Item = &'s Set>,
        strangers: &Strangers,
    ) -> Vec<FederatedClaim> {
        let mut uses: std::collections::BTreeMap<Id, (usize, Atom, bool)> = Default::default();
        let mut total = 0;
        for set in sets {
            total += 1;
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
            Some(FederatedClaim { value, optional: count < total, ..self.claim(attribute)? })
        };
        uses.into_iter().filter_map(claim).collect()
    }

    fn foreign(&self, token: &Token, issuer: &str) -> Diagnostic {
        let own = self.fed.get::<Domain>(self.domain).map_or(&[][..], |it| &it.token_services);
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
        let message = match token.metadata.is_empty() {
            true => format!("the issuer `{issuer}` is not a token service of {domain}"),
            false => format!(
                "the issuer is anonymous, and its metadata at `{issuer}` is under no token service of {domain}"
            ),
        };
        Diagnostic::new(DiagnosticCode::ForeignIssuer, message, hint)
            .remedy(Remedy::ChooseIssuer { issuer: issuer.to_owned() })
    }

    fn unmapped(&self, demand: &Demand) -> Diagnostic {
        let domain = self.fed.name_of(self.domain);
        let claim = format!("`{}`{}", demand.uri, qualifier(demand));
        let is_text =
            |id| self.fed.get::<Attribute>(id).is_some_and(|it| it.value_type == ValueType::Text);
        let (why, hint) = match self.attribute(&demand.uri) {
            Some(id)
                if is_text(id) && matches!(demand.constraint, Some(Constraint::Range { .. })) =>
            {
                (
                    "no text can meet".to_owned(),
                    format!(
                        "Make `{}` an integer attribute of {domain}, and map it.",
                        self.fed.name_of(id)
                    ),
                )
            }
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

pub(crate) fn atoms_for(
    program: &Program,
    attribute: Id,
    demand: &Demand,
    strangers: &mut Strangers,
) -> Vec<Atom> {
    let mut atom = |test| program.demand(attribute, &test, strangers);
    match (&demand.constraint, demand.values()) {
        (Some(Constraint::Range { .. }), _) if !program.is_integer(attribute) => {
            vec![Atom::never(attribute)]
        }
        (Some(Constraint::Range { low, high }), _) => {
            let (low, high) = (low.unwrap_or(i64::MIN), high.unwrap_or(i64::MAX));
            vec![program.tight(Atom { attribute, low, high })]
        }
        (_, []) => vec![atom(Test::Any)],
        (_, values) => values.iter().map(|value| atom(Test::Is(value.clone()))).collect(),
    }
}

/// What a sentence says after a claim's URI.
pub(super) fn qualifier(demand: &Demand) -> String {
    demand.value.as_ref().map_or_else(|| demand.condition(), |it| format!(" with the value `{it}`"))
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
}
