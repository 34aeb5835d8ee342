//! Keys, and enveloped XML signatures over whole documents. The cryptography and the
//! canonicalization are the libraries'. No I/O.

mod keys;
mod signature;

pub use keys::{KeyFiles, Signer, generate_key};
pub(crate) use signature::{Verified, verify};
