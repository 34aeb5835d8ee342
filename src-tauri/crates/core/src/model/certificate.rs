//! Certificates on record. A workspace never holds a private key.

use base64::prelude::{BASE64_STANDARD, Engine};
use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use x509_cert::der::Decode;

use super::{Id, chain};
use crate::{Error, ErrorCode, Result};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Certificate {
    /// Its domain; `None` for the federation.
    pub owner: Option<Id>,
    pub purpose: Purpose,
    /// The DER form, in base64.
    pub base64: String,
}

/// What a certificate is trusted to sign. Trust for one is no trust for the other.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum Purpose {
    Tokens,
    Proposals,
    Bundles,
}

/// What a person checks before trusting a certificate.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct CertificateFacts {
    pub subject: String,
    /// SHA-256, as `AB:CD:…`.
    pub fingerprint: String,
    #[cfg_attr(feature = "typescript", ts(type = "string"))]
    pub expires: Timestamp,
}

impl Certificate {
    /// `text` is PEM or bare base64, with any white space. Of a chain, it takes the signer.
    pub fn new(owner: Option<Id>, purpose: Purpose, text: &str) -> Result<Self> {
        let certificate = Self { owner, purpose, base64: bare(text) };
        certificate.facts().map(|_| certificate)
    }

    pub(crate) fn from_der(owner: Option<Id>, purpose: Purpose, der: &[u8]) -> Result<Self> {
        Self::new(owner, purpose, &BASE64_STANDARD.encode(der))
    }

    pub fn der(&self) -> Result<Vec<u8>> {
        BASE64_STANDARD.decode(&self.base64).map_err(|_| unreadable())
    }

    /// Whether it keeps to RFC 5280 so closely that format 4 can hold it.
    pub(crate) fn is_strict(&self) -> bool {
        self.der().is_ok_and(|der| x509_cert::Certificate::from_der(&der).is_ok())
    }

    pub fn facts(&self) -> Result<CertificateFacts> {
        CertificateFacts::of(&self.der()?)
    }
}

impl CertificateFacts {
    pub(crate) fn of(der: &[u8]) -> Result<Self> {
        let (subject, seconds) = match x509_cert::Certificate::from_der(der) {
            Ok(x509_cert::Certificate { tbs_certificate: signed, .. }) => (
                signed.subject.to_string(),
                signed.validity.not_after.to_unix_duration().as_secs() as i64,
            ),
            Err(_) => {
                let (loose, _) = chain::parsed(der).ok_or_else(unreadable)?;
                (loose.subject().to_string(), loose.validity().not_after.timestamp())
            }
        };
        let digest = aws_lc_rs::digest::digest(&aws_lc_rs::digest::SHA256, der);
        Ok(Self {
            subject,
            fingerprint: digest
                .as_ref()
                .iter()
                .map(|byte| format!("{byte:02X}"))
                .collect::<Vec<_>>()
                .join(":"),
            expires: Timestamp::from_second(seconds).unwrap_or(Timestamp::MAX),
        })
    }

    pub(crate) fn check_current(&self, now: Timestamp, hint: &str) -> Result<()> {
        if now <= self.expires {
            return Ok(());
        }
        let message = format!("the certificate of {} expired on {}", self.subject, self.expires);
        Err(Error::new(ErrorCode::Signature, message).hint(hint))
    }

    /// Whether a person typed this fingerprint, whatever its case and separators.
    pub(crate) fn has_fingerprint(&self, typed: &str) -> bool {
        let digits = |text: &str| {
            text.chars().filter(char::is_ascii_alphanumeric).collect::<String>().to_uppercase()
        };
        digits(typed) == digits(&self.fingerprint)
    }
}

/// The signer's certificate in plain base64. What is none only loses its wrapping.
pub(super) fn bare(text: &str) -> String {
    if let Some(der) = chain::signer(text) {
        return BASE64_STANDARD.encode(der);
    }
    let body = text
        .split_once("-----BEGIN CERTIFICATE-----")
        .map_or(text, |(_, rest)| rest.split("-----").next().unwrap_or(rest));
    body.split_whitespace().collect()
}

fn unreadable() -> Error {
    Error::invalid("this is not an X.509 certificate")
        .hint("Give the certificate as PEM or base64, and never a private key.")
}
