//! What reading or promoting a contract has to say about it.

use std::fmt;

use serde::Serialize;

use super::credential::CredentialKind;
use crate::base::{Error, Id, Place};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,
    Note,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        })
    }
}

/// `docs/promotion.md` explains each.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "kebab-case")]
pub enum DiagnosticCode {
    Unreadable,
    MissingPolicy,
    MissingBinding,
    PolicyCycle,
    TooComplex,
    NotUnderstood,
    ForeignIssuer,
    UnmappedClaim,
    MissingImport,
    MissingPortType,
    DuplicatePolicy,
    UnknownSubject,
    NoAlternative,
    DroppedClaim,
    NotRequested,
    NoRequirement,
    Dialect,
    Leak,
    Password,
    Signed,
    RemoteImport,
    Altered,
    InvalidUri,
    Credential,
    Moved,
}

impl DiagnosticCode {
    fn severity(self) -> Severity {
        match self {
            Self::Unreadable
            | Self::MissingPolicy
            | Self::MissingBinding
            | Self::MissingPortType
            | Self::Altered
            | Self::InvalidUri
            | Self::PolicyCycle
            | Self::TooComplex
            | Self::NotUnderstood
            | Self::ForeignIssuer
            | Self::UnmappedClaim => Severity::Error,
            Self::Dialect | Self::Moved => Severity::Note,
            _ => Severity::Warning,
        }
    }
}

/// A mend that can be offered on the spot.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Remedy {
    /// With [`Edit::MapClaim`](crate::edit::Edit::MapClaim).
    MapClaim { uri: String, value: Option<String> },
    /// Declare it as the domain's token service, or keep it as a third party's.
    ChooseIssuer { issuer: String },
    /// With [`Edit::AlsoRequest`](crate::edit::Edit::AlsoRequest).
    AlsoRequest { attributes: Vec<Id> },
    /// Say in the service's `partners_have` whether partners have this.
    PartnersHave { credential: CredentialKind },
    /// Add to the service's `public_addresses` what partners should see in place of this.
    PublicAddress { inner: String },
    /// Give this federated attribute another URI.
    ChangeUri { attribute: Id },
}

/// An error blocks the promotion.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Diagnostic {
    pub severity: Severity,
    pub code: DiagnosticCode,
    pub message: String,
    pub hint: Option<String>,
    /// In the original contract; for a leak or a password, in the promoted one.
    pub place: Option<Place>,
    pub remedy: Option<Remedy>,
}

impl Diagnostic {
    pub(crate) fn new(
        code: DiagnosticCode,
        message: impl Into<String>,
        hint: impl Into<String>,
    ) -> Self {
        let (message, hint) = (message.into(), Some(hint.into()));
        Self { severity: code.severity(), code, message, hint, place: None, remedy: None }
    }

    pub(crate) fn at(self, place: Place) -> Self {
        Self { place: Some(place), ..self }
    }

    pub(crate) fn remedy(self, remedy: Remedy) -> Self {
        Self { remedy: Some(remedy), ..self }
    }

    pub fn blocks(&self) -> bool {
        self.severity == Severity::Error
    }
}

impl From<Error> for Diagnostic {
    fn from(error: Error) -> Self {
        let place = error.place.map(|place| *place);
        Self { hint: error.hint, place, ..Self::new(DiagnosticCode::Unreadable, error.message, "") }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.place.iter().try_for_each(|place| write!(f, "{place}: "))?;
        f.write_str(&self.message)
    }
}
