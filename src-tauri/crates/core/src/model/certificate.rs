//! Certificates on record. A workspace never holds a private key.

use base64::prelude::{BASE64_STANDARD, Engine};
use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::TimeZone;
use serde::{Deserialize, Serialize};
use x509_cert::der::Decode;

use crate::base::signing::{CertificateFacts, chain, unreadable};
use crate::base::{Id, Result};

/// An X.509 certificate that the workspace trusts, for one party and one purpose.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Certificate {
    /// Its domain; `None` for the federation.
    pub owner: Option<Id>,
    /// What it is trusted to sign.
    pub purpose: Purpose,
    /// The DER form, in base64.
    pub base64: String,
    /// The last day, in UTC, on which it counts, such as once its successor has been announced.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(as = "Option<String>", optional))]
    pub until: Option<Date>,
}

/// What a certificate is trusted to sign. Trust for one is no trust for the other.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum Purpose {
    /// The SAML assertions that its owner's token service issues.
    Tokens,
    /// The files in which its owner negotiates.
    Proposals,
    /// The bundles in which the federation hands out its attributes and published contracts.
    Bundles,
}

impl Certificate {
    /// `text` is PEM or bare base64, with any white space. Of a chain, it takes the signer.
    pub fn new(owner: Option<Id>, purpose: Purpose, text: &str) -> Result<Self> {
        let certificate = Self { owner, purpose, base64: bare(text), until: None };
        certificate.facts().map(|_| certificate)
    }

    pub(crate) fn from_der(owner: Option<Id>, purpose: Purpose, der: &[u8]) -> Result<Self> {
        Self::new(owner, purpose, &BASE64_STANDARD.encode(der))
    }

    /// Its bytes. Fails if `base64` is no base64.
    pub fn der(&self) -> Result<Vec<u8>> {
        BASE64_STANDARD.decode(&self.base64).map_err(|_| unreadable())
    }

    /// Whether its `until` is over.
    pub(crate) fn has_lapsed(&self, now: Timestamp) -> bool {
        self.until.is_some_and(|day| TimeZone::UTC.to_datetime(now).date() > day)
    }

    /// The last moment at which it counts: its expiry, or the end of `until` if that comes first.
    pub(crate) fn last_moment(&self) -> Result<Timestamp> {
        let end_of = |day: Date| TimeZone::UTC.to_timestamp(day.at(23, 59, 59, 999_999_999)).ok();
        Ok(self.facts()?.expires.min(self.until.and_then(end_of).unwrap_or(Timestamp::MAX)))
    }

    /// Whether both trust the same certificate for the same, whatever their `until`.
    pub(crate) fn is_same_trust(&self, other: &Self) -> bool {
        (self.owner, self.purpose, &self.base64) == (other.owner, other.purpose, &other.base64)
    }

    /// Whether it keeps to RFC 5280 so closely that format 4 can hold it.
    pub(crate) fn is_strict(&self) -> bool {
        self.der().is_ok_and(|der| x509_cert::Certificate::from_der(&der).is_ok())
    }

    /// Its subject, fingerprint and expiry. Fails if it is no X.509 certificate.
    pub fn facts(&self) -> Result<CertificateFacts> {
        CertificateFacts::of(&self.der()?)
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
