//! What a promoted contract is to say.

use super::leaks::{Demanded, LocalNames};
use crate::contract::restated::RestatedToken;

/// The token service that promoted tokens come from.
#[derive(Clone, Copy)]
pub(crate) struct TokenIssuer<'a> {
    pub token_service: &'a str,
    pub metadata: Option<&'a str>,
    /// Of the claims that it issues.
    pub dialect: &'a str,
}

/// What partners are to see in the place of an address, if that is another.
pub(crate) type PublicAddresses<'a> = &'a dyn Fn(&str) -> Option<String>;

pub(crate) struct Rewrite<'a> {
    /// One for each of the contract's tokens.
    pub tokens: &'a [RestatedToken],
    pub issuer: TokenIssuer<'a>,
    /// Someone else's contract is promoted already, and loses only its secrets.
    pub is_own: bool,
    pub public_addresses: Option<PublicAddresses<'a>>,
    /// What must not be left in the result.
    pub local_names: &'a LocalNames,
    pub demanded: Demanded<'a>,
}
