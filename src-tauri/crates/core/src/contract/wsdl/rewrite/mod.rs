//! Promotion as splices into XML. `docs/promotion.md` gives the rules.

pub(crate) mod abridged;
pub(crate) mod addresses;
pub(crate) mod claims;
pub(crate) mod issuer;
mod markup;
pub(crate) mod secrets;

pub(crate) use self::addresses::mend_for_password;
pub(crate) use self::claims::claim_namespace;
pub(crate) use self::markup::Markup;
