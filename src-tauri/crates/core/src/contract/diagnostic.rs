//! What reading or promoting a contract has to say about it.

use std::fmt;

use serde::Serialize;

use super::credential::CredentialKind;
use crate::base::{Error, Id, Place};

/// How much a diagnostic or a finding matters. The gravest sorts first.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, serde::Deserialize,
)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// Blocks a promotion, or fails a check.
    Error,
    /// Should be looked at, and stops nothing by itself.
    Warning,
    /// Only for information.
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

/// Stable names for kinds of diagnostic. `docs/promotion.md` explains each.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "kebab-case")]
pub enum DiagnosticCode {
    /// A file is missing, malformed, too large or no contract.
    Unreadable,
    /// A policy reference leads nowhere.
    MissingPolicy,
    /// A port's binding is in none of the files.
    MissingBinding,
    /// A policy refers to itself, directly or through others.
    PolicyCycle,
    /// A policy or a mapping is past a limit.
    TooComplex,
    /// Something that may be a requirement cannot be read as one.
    NotUnderstood,
    /// A token's issuer is neither the domain's nor a third party that the service keeps.
    ForeignIssuer,
    /// No federated claims yield a mandatory claim.
    UnmappedClaim,
    /// An import is absent, ambiguous or of another kind.
    MissingImport,
    /// A port type, or the import that would hold all operations, is in none of the files.
    MissingPortType,
    /// Several policies answer to one reference, and all are taken to apply.
    DuplicatePolicy,
    /// An attachment's subject is not in the contract, so it is taken to apply to every operation.
    UnknownSubject,
    /// Nobody can meet an operation's policy.
    NoAlternative,
    /// No federated claims yield an optional claim, so it is left out.
    DroppedClaim,
    /// Permit rules need attributes that the promoted contract does not ask for.
    NotRequested,
    /// An operation needs no promoted token, or a token goes with a private assertion.
    NoRequirement,
    /// The federation's dialect is one in which stock Apache CXF checks no claims.
    Dialect,
    /// A local claim, token service, inner host or file path shows in the result.
    Leak,
    /// What looks like a password or a key is left in the result.
    Password,
    /// A changed file's signature no longer holds.
    Signed,
    /// A changed file is imported by an address, so partners would read the original.
    RemoteImport,
    /// Read again, the result does not demand what it was meant to.
    Altered,
    /// A claim of the result has a name that is no URI.
    InvalidUri,
    /// Callers need a password or the like, and nothing says whether partners have one.
    Credential,
    /// A file is written at another path, where its import looks for it.
    Moved,
}

impl DiagnosticCode {
    /// Whether one more file may answer it.
    pub(crate) fn is_of_missing_file(self) -> bool {
        use DiagnosticCode::*;
        matches!(self, MissingImport | MissingPolicy | MissingBinding | MissingPortType)
    }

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

/// A change to the workspace that answers a diagnostic, and can be offered beside it.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Remedy {
    /// With [`Edit::MapClaim`](crate::changes::Edit::MapClaim).
    MapClaim {
        /// The local claim that nothing yields.
        uri: String,
        /// The value that the contract demands, if it names one.
        value: Option<String>,
    },
    /// Declare it as the domain's token service, or keep it as a third party's.
    ChooseIssuer {
        /// Its address, as the contract has it.
        issuer: String,
    },
    /// With [`Edit::AlsoRequest`](crate::changes::Edit::AlsoRequest).
    AlsoRequest {
        /// The federated attributes to list as optional claims.
        attributes: Vec<Id>,
    },
    /// Say in the service's `partners_have` whether partners have this.
    PartnersHave {
        /// The kind that the contract demands.
        credential: CredentialKind,
    },
    /// Add to the service's `public_addresses` what partners should see in place of this.
    PublicAddress {
        /// Its scheme, host and port.
        inner: String,
    },
    /// Add a file that the contract imports, with
    /// [`supply`](crate::operations::adding::supply).
    SupplyFile {
        /// As its importer names it.
        location: String,
    },
    /// Give this federated attribute another URI.
    ChangeUri {
        /// The one whose present name is no URI.
        attribute: Id,
    },
}

/// Something that reading or promoting a contract found. An error blocks the promotion.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Diagnostic {
    /// Follows from the code.
    pub severity: Severity,
    /// What a program branches on.
    pub code: DiagnosticCode,
    /// What was found, without the place.
    pub message: String,
    /// The way out, in words.
    pub hint: Option<String>,
    /// In the original contract; for a leak or a password, in the promoted one.
    pub place: Option<Place>,
    /// The way out as a change to the workspace, where there is one.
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

    /// Whether it is an error, so that the promotion cannot be saved.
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
