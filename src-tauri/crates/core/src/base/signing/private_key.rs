//! The private keys that sign, and the names of those that cannot.

use std::sync::Arc;

use aws_lc_rs::encoding::AsDer;
use aws_lc_rs::rand::SystemRandom;
use aws_lc_rs::signature::{self, EcdsaKeyPair, RsaKeyPair};
use x509_cert::der::Decode;
use x509_cert::der::asn1::UintRef;

use super::advice::{Advice, unsupported, unusable};
use super::algorithms::{ECDSA_SHA256, ECDSA_SHA384, RSA_SHA256};
use super::der::{self, SEQUENCE};
use super::public_key::{CURVE, RSA};
use crate::base::error::{Error, Result};

#[derive(Clone)]
pub(super) struct PrivateKey {
    pair: Arc<Pair>,
    /// Pseudonyms are derived from these bytes, so an RSA key's must stay as they came.
    pub pkcs8: Vec<u8>,
    /// Its XML signature algorithm.
    pub method: &'static str,
}

enum Pair {
    Rsa(RsaKeyPair),
    Curve(EcdsaKeyPair),
}

impl PrivateKey {
    pub fn from_pkcs8(bytes: &[u8], advice: Advice) -> Result<Self> {
        let other = match der::oid_at(bytes, &[1, 0]).ok_or_else(damaged)?.as_str() {
            RSA => {
                let refused = || refused_rsa(der::at(bytes, &[2, 0]).unwrap_or_default());
                let pair = RsaKeyPair::from_pkcs8(bytes).map_err(|_| refused())?;
                return Ok(Self::rsa(pair, bytes.to_vec()));
            }
            CURVE => return Self::on_curve(bytes, &[1, 1], advice),
            "1.2.840.113549.1.1.10" => "an RSA key that is restricted to PSS",
            "1.2.840.10040.4.1" => "a DSA key",
            "1.3.101.110" => "an X25519 key",
            "1.3.101.111" => "an X448 key",
            "1.3.101.112" => "an Ed25519 key",
            "1.3.101.113" => "an Ed448 key",
            oid => &format!("a key of the algorithm {oid}"),
        };
        Err(unsupported(other))
    }

    pub fn from_pkcs1(bytes: &[u8]) -> Result<Self> {
        let pair = RsaKeyPair::from_der(bytes).map_err(|_| refused_rsa(bytes))?;
        let pkcs8 = pair.as_der().map_err(|_| damaged())?.as_ref().to_vec();
        Ok(Self::rsa(pair, pkcs8))
    }

    pub fn from_sec1(bytes: &[u8], advice: Advice) -> Result<Self> {
        Self::on_curve(bytes, &[2, 0], advice)
    }

    fn rsa(pair: RsaKeyPair, pkcs8: Vec<u8>) -> Self {
        Self { pair: Arc::new(Pair::Rsa(pair)), pkcs8, method: RSA_SHA256 }
    }

    /// `curve` is where in `bytes` the curve is named.
    fn on_curve(bytes: &[u8], curve: &[usize], advice: Advice) -> Result<Self> {
        if der::at(bytes, curve).is_some_and(|it| it.starts_with(&[SEQUENCE])) {
            return Err(advice.curve_form());
        }
        // SHA-256 wherever the library signs with it, since every release checks that.
        let (algorithm, method) = match der::oid_at(bytes, curve).ok_or_else(damaged)?.as_str() {
            "1.2.840.10045.3.1.7" => (&signature::ECDSA_P256_SHA256_FIXED_SIGNING, ECDSA_SHA256),
            "1.3.132.0.34" => (&signature::ECDSA_P384_SHA384_FIXED_SIGNING, ECDSA_SHA384),
            "1.3.132.0.35" => (&signature::ECDSA_P521_SHA256_FIXED_SIGNING, ECDSA_SHA256),
            other => {
                return Err(unsupported(&format!("an EC key on the curve {}", curve_name(other))));
            }
        };
        let pair = EcdsaKeyPair::from_private_key_der(algorithm, bytes).map_err(|_| damaged())?;
        let pkcs8 = pair.to_pkcs8v1().map_err(|_| damaged())?.as_ref().to_vec();
        Ok(Self { pair: Arc::new(Pair::Curve(pair)), pkcs8, method })
    }

    /// As an XML signature's value.
    pub fn sign(&self, message: &[u8]) -> Option<Vec<u8>> {
        let random = SystemRandom::new();
        match &*self.pair {
            Pair::Rsa(pair) => {
                let mut value = vec![0; pair.public_modulus_len()];
                pair.sign(&signature::RSA_PKCS1_SHA256, &random, message, &mut value).ok()?;
                Some(value)
            }
            Pair::Curve(pair) => Some(pair.sign(&random, message).ok()?.as_ref().to_vec()),
        }
    }
}

fn refused_rsa(pkcs1: &[u8]) -> Error {
    let modulus = der::at(pkcs1, &[1]).and_then(|it| UintRef::from_der(it).ok());
    let bits = modulus.and_then(|it| {
        Some(8 * it.as_bytes().len() - it.as_bytes().first()?.leading_zeros() as usize)
    });
    match bits {
        Some(bits @ (..2048 | 8193..)) => unsupported(&format!("an RSA key of {bits} bits")),
        // A tenth field lists the further primes.
        _ if der::parts(pkcs1).len() > 9 => unsupported("an RSA key of more than two primes"),
        _ => damaged(),
    }
}

fn curve_name(oid: &str) -> &str {
    match oid.strip_prefix("1.3.132.0.").unwrap_or(oid) {
        "1.2.840.10045.3.1.1" => "P-192",
        "33" => "P-224",
        "10" => "secp256k1",
        "1" => "K-163",
        "26" => "K-233",
        "16" => "K-283",
        "36" => "K-409",
        "38" => "K-571",
        "15" => "B-163",
        "27" => "B-233",
        "17" => "B-283",
        "37" => "B-409",
        "39" => "B-571",
        "1.3.36.3.3.2.8.1.1.7" => "brainpoolP256r1",
        "1.3.36.3.3.2.8.1.1.11" => "brainpoolP384r1",
        "1.3.36.3.3.2.8.1.1.13" => "brainpoolP512r1",
        "1.2.156.10197.1.301" => "SM2",
        _ => oid,
    }
}

fn damaged() -> Error {
    unusable("this private key is damaged")
}
