//! Promotion as splices into XML. `docs/promotion.md` gives the rules.

pub(crate) mod abridged;
mod addresses;
mod claims;
mod issuer;
mod markup;
mod secrets;
pub(crate) mod warnings;

pub(crate) use self::addresses::{address_leaks, password_remedy};
use self::markup::Markup;
use crate::base::Result;
use crate::contract::diagnostic::Diagnostic;
use crate::contract::reading::ParsedContract;
use crate::contract::restated::RestatedToken;
use crate::contract::rewrite::{Rewrite, Splice, TokenIssuer};
use crate::contract::token::TokenRequirement;

pub(super) fn splices(
    reading: &ParsedContract,
    rewrite: &Rewrite,
    placed: &[String],
    file: usize,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Vec<Splice>> {
    let markup = Markup::of(&reading.files[file].parsed()?.document);
    let mut splices = secrets::remove(&markup);
    let tokens = reading.requirements.tokens.iter().zip(rewrite.tokens);
    for (token, restated) in tokens.filter(|(token, _)| token.file == file) {
        diagnostics.extend(secrets::hides(markup.document.element(token.part), token));
        if restated.is_promoted && rewrite.is_own {
            splices.extend(token_splices(&markup, token, restated, &rewrite.issuer));
        }
    }
    if rewrite.is_own {
        splices.extend(addresses::rewrite(reading, rewrite, placed, file));
    }
    Ok(splices)
}

fn token_splices(
    markup: &Markup,
    token: &TokenRequirement,
    restated: &RestatedToken,
    federated: &TokenIssuer,
) -> Vec<Splice> {
    let (element, mut gained) = (markup.document.element(token.part), Vec::new());
    let mut splices = issuer::rewrite(markup, element, token, federated, &mut gained);
    splices.extend(claims::rewrite(markup, element, token, restated, federated, &mut gained));
    splices.extend(markup.prepend(element, gained));
    splices
}
