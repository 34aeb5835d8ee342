//! Keys and XML signatures. The cryptography and the canonicalization are the libraries'.

mod advice;
mod algorithms;
mod certificate;
pub(crate) mod chain;
mod der;
mod elements;
mod encrypted;
mod key_file;
mod keys;
mod private_key;
mod public_key;
mod signature;

pub(crate) use self::certificate::unreadable;
pub use self::certificate::{CertificateFacts, SignerTrust};
pub(crate) use self::elements::{Signatures, TokenSigner, decoded};
pub(crate) use self::key_file::certificate_in;
pub use self::keys::{KeyFiles, Signer, generate_key};
pub(crate) use self::public_key::PublicKey;
pub(crate) use self::signature::{Verified, verify};
use super::error::{Error, ErrorCode, Result};

/// SHA-256.
pub(crate) fn digest_of(bytes: &[u8]) -> Vec<u8> {
    aws_lc_rs::digest::digest(&aws_lc_rs::digest::SHA256, bytes).as_ref().to_vec()
}

/// 128 bits that cannot be guessed, in hex.
pub(crate) fn random_reference() -> Result<String> {
    let mut random = [0; 16];
    // The signing library's generator takes some 30 ms to seed itself in each process.
    getrandom::fill(&mut random).map_err(|_| {
        Error::new(ErrorCode::Io, "the system gives no random numbers").hint("Try again.")
    })?;
    Ok(super::text::hex(&random))
}
