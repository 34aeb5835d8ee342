//! SAML 2.0 and 1.1 assertions, written and verified. No I/O, and the time is an argument.

mod assertion;
mod holder;
mod read;
mod write;

pub(crate) use self::assertion::{Assertion, AttributeStatement, GATEWAY, Notes, Proof, Version};
pub(crate) use self::holder::HolderKey;
pub(crate) use self::read::{is_assertion, issuer_of};
