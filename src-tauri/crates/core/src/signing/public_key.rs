//! A key that signatures are checked against.

use aws_lc_rs::signature::{self, RsaPublicKeyComponents, UnparsedPublicKey};
use x509_cert::der::Decode;
use x509_cert::der::asn1::UintRef;

use super::signature::{ECDSA_SHA256, RSA_SHA256};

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
        const RSA: &str = "1.2.840.113549.1.1.1";
        const CURVE: &str = "1.2.840.10045.2.1";
        let info =
            x509_cert::Certificate::from_der(der).ok()?.tbs_certificate.subject_public_key_info;
        let key = info.subject_public_key.as_bytes()?;
        match info.algorithm.oid.to_string().as_str() {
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
            Self::Curve { point } => {
                let algorithm = match method {
                    ECDSA_SHA256 => &signature::ECDSA_P256_SHA256_FIXED,
                    "http://www.w3.org/2001/04/xmldsig-more#ecdsa-sha384" => {
                        &signature::ECDSA_P384_SHA384_FIXED
                    }
                    _ => return false,
                };
                UnparsedPublicKey::new(algorithm, point).verify(message, value).is_ok()
            }
        }
    }
}
