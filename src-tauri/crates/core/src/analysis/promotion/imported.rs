//! An imported contract is promoted already. It is left as it is, and must fit the federation.

use super::restate::{Vocabulary, qualifier};
use crate::base::Place;
use crate::contract::{
    ClaimRequirement, Diagnostic, DiagnosticCode, FederatedClaim, RestatedToken, TokenRequirement,
};
use crate::model::Attribute;

const ASK: &str = "Its domain must promote it again, from the federation's newest bundle.";

impl Vocabulary<'_> {
    pub(crate) fn as_it_is(
        &self,
        token: &TokenRequirement,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> RestatedToken {
        let mut restated =
            RestatedToken { is_promoted: false, claims: Vec::new(), outcomes: Vec::new() };
        let own = &self.fed.settings().token_service;
        if token.issuer.as_ref() != Some(own) {
            let message = format!("this token's issuer is not the federation's, `{own}`");
            let block = Diagnostic::new(DiagnosticCode::ForeignIssuer, message, ASK);
            diagnostics.push(block.at(token.place.clone()));
            return restated;
        }
        restated.is_promoted = true;
        for demand in &token.claims {
            match self.known(demand) {
                Some(claim) => restated.claims.push(claim),
                None if demand.optional => {}
                None => diagnostics
                    .push(unknown(demand).at(Place::line(&token.place.file, demand.line))),
            }
        }
        restated
    }

    fn known(
        &self,
        ClaimRequirement { uri, value, optional, .. }: &ClaimRequirement,
    ) -> Option<FederatedClaim> {
        let id = self.attribute(uri)?;
        let attribute = self.fed.get::<Attribute>(id)?;
        value.iter().try_for_each(|value| attribute.check_value(value)).ok()?;
        Some(FederatedClaim { value: value.clone(), optional: *optional, ..self.claim(id)? })
    }
}

fn unknown(demand: &ClaimRequirement) -> Diagnostic {
    let claim = format!("`{}`{}", demand.uri, qualifier(demand));
    let message = format!("the mandatory claim {claim} is not one of the federation's");
    Diagnostic::new(DiagnosticCode::UnmappedClaim, message, ASK)
}
