//! What a caller must show besides issued tokens: passwords, certificates and the like.

use serde::{Deserialize, Serialize};

use crate::base::Place;

/// The kinds of thing that a contract can demand of a caller.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "kebab-case")]
pub enum CredentialKind {
    /// A token from a token service. Only this kind can come through the federation.
    Issued,
    Password,
    Certificate,
    Kerberos,
    ApiKey,
    Other,
}

impl CredentialKind {
    /// Such as `a password`.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Issued => "an issued token",
            Self::Password => "a password",
            Self::Certificate => "a client certificate",
            Self::Kerberos => "a Kerberos or Windows login",
            Self::ApiKey => "an API key",
            Self::Other => "a credential of another kind",
        }
    }
}

/// A credential other than an issued token.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Credential {
    pub kind: CredentialKind,
    /// The name of the assertion that demands it.
    pub assertion: String,
    /// The first place where it stands.
    pub place: Place,
}

impl Credential {
    /// Such as `a password`. One of an unknown kind is called by its assertion.
    pub fn words(&self) -> String {
        match self.kind {
            CredentialKind::Other => format!("a credential of another kind ({})", self.assertion),
            kind => kind.noun().to_owned(),
        }
    }
}
