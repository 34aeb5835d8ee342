//! A key that signatures are checked against.

use aws_lc_rs::signature::{self, RsaPublicKeyComponents, UnparsedPublicKey};
use x509_cert::der::asn1::UintRef;
use x509_cert::der::{Decode, Encode};

use super::algorithms::{ECDSA_SHA256, ECDSA_SHA384, RSA_SHA256};

pub(super) const RSA: &str = "1.2.840.113549.1.1.1";
pub(super) const CURVE: &str = "1.2.840.10045.2.1";
const ECDSA_SHA512: &str = "http://www.w3.org/2001/04/xmldsig-more#ecdsa-sha512";

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum PublicKey {
    /// Both big-endian, without leading zeros.
    Rsa {
        modulus: Vec<u8>,
        exponent: Vec<u8>,
    },
    Curve {
        point: Vec<u8>,
    },
}

impl PublicKey {
    pub fn of_certificate(der: &[u8]) -> Option<Self> {
        let (certificate, _) = super::chain::parsed(der)?;
        let info = certificate.public_key();
        let key = &*info.subject_public_key.data;
        match info.algorithm.algorithm.to_id_string().as_str() {
            RSA => {
                let [modulus, exponent] = <[UintRef; 2]>::from_der(key).ok()?;
                Some(Self::rsa(modulus.as_bytes(), exponent.as_bytes()))
            }
            CURVE => Some(Self::Curve { point: key.to_vec() }),
            _ => None,
        }
    }

    pub fn rsa(modulus: &[u8], exponent: &[u8]) -> Self {
        let plain = |number: &[u8]| number.iter().copied().skip_while(|&byte| byte == 0).collect();
        Self::Rsa { modulus: plain(modulus), exponent: plain(exponent) }
    }

    /// What tells it from other keys.
    pub fn bytes(&self) -> Vec<u8> {
        match self {
            Self::Rsa { modulus, exponent } => [&modulus[..], exponent].concat(),
            Self::Curve { point } => point.clone(),
        }
    }

    /// Such a key is still checked against if it is on record, but no new token names one.
    pub fn is_weak(&self) -> bool {
        matches!(self, Self::Rsa { modulus, .. } if modulus.len() < 2048 / 8)
    }

    /// `method` is an XML signature algorithm. SHA-1 and short keys are what real issuers still use.
    pub(super) fn verifies(&self, method: &str, message: &[u8], value: &[u8]) -> bool {
        match self {
            Self::Rsa { modulus, exponent } => {
                let parameters = match method {
                    RSA_SHA256 => &signature::RSA_PKCS1_1024_8192_SHA256_FOR_LEGACY_USE_ONLY,
                    "http://www.w3.org/2000/09/xmldsig#rsa-sha1" => {
                        &signature::RSA_PKCS1_1024_8192_SHA1_FOR_LEGACY_USE_ONLY
                    }
                    "http://www.w3.org/2001/04/xmldsig-more#rsa-sha384" => {
                        &signature::RSA_PKCS1_2048_8192_SHA384
                    }
                    "http://www.w3.org/2001/04/xmldsig-more#rsa-sha512" => {
                        &signature::RSA_PKCS1_2048_8192_SHA512
                    }
                    _ => return false,
                };
                RsaPublicKeyComponents { n: modulus, e: exponent }
                    .verify(parameters, message, value)
                    .is_ok()
            }
            Self::Curve { point } => verify_on_curve(point, method, message, value).is_some(),
        }
    }
}

/// The value is two numbers of the curve's size. Any digest goes with any curve.
fn verify_on_curve(point: &[u8], method: &str, message: &[u8], value: &[u8]) -> Option<()> {
    let algorithm = match (value.len(), method) {
        (64, ECDSA_SHA256) => &signature::ECDSA_P256_SHA256_ASN1,
        (64, ECDSA_SHA384) => &signature::ECDSA_P256_SHA384_ASN1,
        (64, ECDSA_SHA512) => &signature::ECDSA_P256_SHA512_ASN1,
        (96, ECDSA_SHA256) => &signature::ECDSA_P384_SHA256_ASN1,
        (96, ECDSA_SHA384) => &signature::ECDSA_P384_SHA384_ASN1,
        (96, ECDSA_SHA512) => &signature::ECDSA_P384_SHA512_ASN1,
        (132, ECDSA_SHA256) => &signature::ECDSA_P521_SHA256_ASN1,
        (132, ECDSA_SHA384) => &signature::ECDSA_P521_SHA384_ASN1,
        (132, ECDSA_SHA512) => &signature::ECDSA_P521_SHA512_ASN1,
        _ => return None,
    };
    let (r, s) = value.split_at(value.len() / 2);
    let der = [UintRef::new(r).ok()?, UintRef::new(s).ok()?].to_der().ok()?;
    UnparsedPublicKey::new(algorithm, point).verify(message, &der).ok()
}
