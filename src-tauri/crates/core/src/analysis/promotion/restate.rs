//! Rules 1 to 3: whose token it is, and which federated claims stand for its own.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::analysis::logic::{Atom, Exchange, Formula, Program, Set, TooComplex};
use crate::base::Place;
use crate::base::limits::MINIMAL_SETS;
use crate::contract::{
    ClaimOutcome, ClaimRequirement, Constraint, Diagnostic, DiagnosticCode, FederatedClaim, Remedy,
    RestatedToken, TokenRequirement,
};
use crate::model::{Attribute, Federation, IDENTITY_DIALECT, Id, Service, Test, ValueType};

/// One domain's attributes, or the federation's, as contracts name them.
pub(crate) struct Vocabulary<'a> {
    pub(crate) fed: &'a Federation,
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
    pub fn atoms(&self, program: &Program, demand: &ClaimRequirement) -> Vec<Atom> {
        let attribute = self.attribute(&demand.uri);
        attribute.map(|it| atoms_for(program, it, demand)).unwrap_or_default()
    }

    /// The minimal sets of federated claims that yield a contract's claim.
    pub fn sources(
        &self,
        program: &Program,
        demand: &ClaimRequirement,
    ) -> Result<Arc<Formula>, TooComplex> {
        let yielding = |atom| match self.domain {
            Id::SETTINGS => Ok(Arc::new(Formula::all_of([atom]))),
            domain => program.yielding(Exchange::Inbound(domain), atom),
        };
        match &self.atoms(program, demand)[..] {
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
        token: &TokenRequirement,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> RestatedToken {
        let mut restated =
            RestatedToken { is_promoted: false, claims: Vec::new(), outcomes: Vec::new() };
        if service.keeps(token) {
            return restated;
        }
        diagnostics.extend(token.doubts.iter().cloned());
        if service.imported.is_some() {
            return self.as_it_is(token, diagnostics);
        }
        if let Some(issuer) = self.fed.unknown_issuer_of(service, token) {
            diagnostics.push(self.unknown_issuer(token, issuer).at(token.place.clone()));
            return restated;
        }
        restated.is_promoted = true;
        for (index, demand) in token.claims.iter().enumerate() {
            let place = || Place::line(&token.place.file, demand.line);
            let outcome = match self.sources(program, demand) {
                Ok(sets) if !sets.is_never() => {
                    let list = token.lists.iter().copied().rfind(|&list| list < demand.part);
                    let mut attributes = Vec::new();
                    for claim in self.claims_for(program, sets.sets().iter()) {
                        attributes.push(claim.attribute);
                        restated.list(FederatedClaim {
                            optional: claim.optional || demand.optional,
                            stands_for: Some(index),
                            list,
                            ..claim
                        });
                    }
                    let rows = (self.atoms(program, demand).into_iter()).flat_map(|atom| {
                        program.rows_yielding(Exchange::Inbound(self.domain), atom)
                    });
                    ClaimOutcome::Yielded { attributes, rows: rows.collect() }
                }
                Ok(_) => {
                    diagnostics.push(self.unmapped(demand).at(place()));
                    if demand.optional { ClaimOutcome::Dropped } else { ClaimOutcome::Blocks }
                }
                Err(TooComplex) => {
                    let message = format!(
                        "more than {MINIMAL_SETS} sets of federated claims yield `{}`",
                        demand.uri
                    );
                    let hint = "Use fewer rows with several conditions on the way to it.";
                    let block = Diagnostic::new(DiagnosticCode::TooComplex, message, hint);
                    diagnostics.push(block.at(place()));
                    ClaimOutcome::Blocks
                }
            };
            restated.outcomes.push(outcome);
        }
        restated
    }

    /// Lists what these sets of federated claims need: those that meet the rules under the token.
    pub(super) fn state<'s>(
        &self,
        program: &Program,
        token: &TokenRequirement,
        sets: impl Iterator<Item = &'s Set>,
        restated: &mut RestatedToken,
    ) {
        for claim in self.claims_for(program, sets) {
            let known = restated.claims.iter().find(|known| known.attribute == claim.attribute);
            let list = known.map_or(token.lists.first().copied(), |known| known.list);
            restated.list(FederatedClaim { is_stated: true, list, ..claim });
        }
    }

    pub(super) fn also_request(
        &self,
        service: &Service,
        token: &TokenRequirement,
        restated: &mut RestatedToken,
    ) {
        for &attribute in &service.also_request {
            if !restated.claims.iter().any(|claim| claim.attribute == attribute) {
                let list = token.lists.first().copied();
                restated
                    .claims
                    .extend(self.claim(attribute).map(|claim| FederatedClaim { list, ..claim }));
            }
        }
    }

    pub(crate) fn claim(&self, attribute: Id) -> Option<FederatedClaim> {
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
            let fact = first.fact().filter(|_| agreed && has_values);
            let value = fact.and_then(|fact| program.value_of(fact));
            Some(FederatedClaim { value, optional: count < total, ..self.claim(attribute)? })
        };
        uses.into_iter().filter_map(claim).collect()
    }

    fn unknown_issuer(&self, token: &TokenRequirement, issuer: &str) -> Diagnostic {
        let own = self.fed.token_services_of(self.domain);
        let domain = self.fed.name_of(self.domain);
        let mut hint = format!(
            "If it is {domain}'s own, declare it as one. If it is a third party's, have the service keep it."
        );
        let distance =
            |own: &str| strsim::osa_distance(&own.to_lowercase(), &issuer.to_lowercase());
        if let Some(near) = own.iter().find(|known| distance(known) <= 2) {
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

    fn unmapped(&self, demand: &ClaimRequirement) -> Diagnostic {
        let domain = self.fed.name_of(self.domain);
        let claim = format!("`{}`{}", demand.uri, qualifier(demand));
        let is_text =
            |id| self.fed.get::<Attribute>(id).is_some_and(|it| it.value_type == ValueType::Text);
        let is_range = matches!(demand.constraint, Some(Constraint::Range { .. }));
        let attribute = self.attribute(&demand.uri).map(|id| (id, self.fed.name_of(id)));
        let (why, hint) = match attribute {
            Some((id, name)) if is_range && is_text(id) => (
                "no text can meet".to_owned(),
                format!("Make `{name}` an integer attribute of {domain}, and map it."),
            ),
            Some((_, name)) => (
                "no federated claim yields".to_owned(),
                format!("Map a federated attribute to `{name}` with an inbound row of {domain}."),
            ),
            None => (
                format!("{domain} does not declare"),
                format!(
                    "Declare an attribute of {domain} with this URI, and map a federated attribute to it with an inbound row."
                ),
            ),
        };
        let (code, what) = match demand.optional {
            true => {
                (DiagnosticCode::DroppedClaim, format!("optional claim {claim}, so it is dropped"))
            }
            false => (DiagnosticCode::UnmappedClaim, format!("mandatory claim {claim}")),
        };
        Diagnostic::new(code, format!("{why} the {what}"), hint)
            .remedy(Remedy::MapClaim { uri: demand.uri.clone(), value: demand.value.clone() })
    }
}

pub(crate) fn atoms_for(program: &Program, attribute: Id, demand: &ClaimRequirement) -> Vec<Atom> {
    let atom = |test| program.demand(attribute, &test);
    match (&demand.constraint, demand.values()) {
        (Some(Constraint::Range { .. }), _) if !program.is_integer(attribute) => {
            vec![Atom::never(attribute)]
        }
        (Some(Constraint::Range { low, high }), _) => {
            let (low, high) = (low.unwrap_or(i64::MIN), high.unwrap_or(i64::MAX));
            vec![program.tight(Atom::between(attribute, low, high))]
        }
        (_, []) => vec![atom(Test::Any)],
        (_, values) => values.iter().map(|value| atom(Test::Is(value.clone()))).collect(),
    }
}

/// What a sentence says after a claim's URI.
pub(super) fn qualifier(demand: &ClaimRequirement) -> String {
    demand.value.as_ref().map_or_else(|| demand.condition(), |it| format!(" with the value `{it}`"))
}

impl Service {
    /// Whose attributes its contract names, for [`Vocabulary::of`].
    pub(crate) fn vocabulary(&self) -> Id {
        if self.imported.is_some() { Id::SETTINGS } else { self.domain }
    }
}
