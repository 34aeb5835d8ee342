//! What a certificate says of itself.

use jiff::Timestamp;
use serde::Serialize;
use x509_cert::der::Decode;

use super::chain;
use crate::base::error::{Error, ErrorCode, Result};

/// What a person checks before trusting a certificate.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct CertificateFacts {
    /// The distinguished name, such as `CN=Example`.
    pub subject: String,
    /// SHA-256, as `AB:CD:…`.
    pub fingerprint: String,
    /// The last moment at which it is valid: its `notAfter`.
    #[cfg_attr(feature = "typescript", ts(type = "string"))]
    pub expires: Timestamp,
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
        let pairs = Vec::from_iter(digest.as_ref().iter().map(|byte| format!("{byte:02X}")));
        Ok(Self {
            subject,
            fingerprint: pairs.join(":"),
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

pub(crate) fn unreadable() -> Error {
    Error::invalid("this is not an X.509 certificate")
        .hint("Give the certificate as PEM or base64, and never a private key.")
}

/// How a file's signer stands with this workspace.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "kebab-case")]
pub enum SignerTrust {
    /// The signer's certificate is one that is on record for the sender.
    OnRecord,
    /// The sender has no certificate on record. The user must confirm the fingerprint.
    FirstContact,
    /// The sender has another certificate on record.
    OtherSigner,
}
