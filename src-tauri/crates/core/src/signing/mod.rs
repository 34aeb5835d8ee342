//! Keys and XML signatures. The cryptography and the canonicalization are the libraries'. No I/O.

mod advice;
mod der;
mod elements;
mod encrypted;
mod key_file;
mod keys;
mod private_key;
mod public_key;
mod signature;

pub(crate) use elements::{Signatures, TokenSigner, decoded};
pub(crate) use key_file::certificate_in;
pub use keys::{KeyFiles, Signer, generate_key};
pub(crate) use public_key::PublicKey;
pub(crate) use signature::{Verified, verify};

use crate::{Error, ErrorCode, Result};

/// SHA-256.
pub(crate) fn digest_of(bytes: &[u8]) -> Vec<u8> {
    aws_lc_rs::digest::digest(&aws_lc_rs::digest::SHA256, bytes).as_ref().to_vec()
}

/// 128 bits that cannot be guessed, in hex.
pub(crate) fn random_reference() -> Result<String> {
    let mut random = [0; 16];
    aws_lc_rs::rand::fill(&mut random).map_err(|_| {
        Error::new(ErrorCode::Io, "the system gives no random numbers").hint("Try again.")
    })?;
    Ok(crate::text::hex(&random))
}
