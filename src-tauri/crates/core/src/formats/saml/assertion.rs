//! What an assertion says.

use jiff::Timestamp;

use super::holder::HolderKey;

pub(super) const SAML_2: &str = "urn:oasis:names:tc:SAML:2.0:assertion";
pub(super) const SAML_1: &str = "urn:oasis:names:tc:SAML:1.0:assertion";
/// The namespace of the gateway's own operations.
pub(crate) const GATEWAY: &str = "urn:entente:gateway";
/// Not [`GATEWAY`]: a client that has declared that may change a token's prefix for it, and so
/// break the signature.
pub(super) const NOTES: &str = "urn:entente:gateway:notes";

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(crate) enum Version {
    #[default]
    Two,
    OneOne,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Assertion {
    pub id: String,
    pub version: Version,
    pub issuer: String,
    pub subject: String,
    /// Each restriction must be met, by any one of its addresses.
    pub audiences: Vec<Vec<String>>,
    pub starts: Timestamp,
    pub expires: Timestamp,
    pub proof: Proof,
    pub attributes: Vec<AttributeStatement>,
    pub notes: Notes,
    /// For an authorization token: the action that it permits.
    pub authorizes: Option<String>,
}

#[derive(Debug, Clone, Default)]
pub(crate) enum Proof {
    #[default]
    Bearer,
    Holder(HolderKey),
    /// Such as a symmetric key, or a sender who vouches.
    Unsupported,
}

/// One attribute with its values.
#[derive(Debug, Clone)]
pub(crate) struct AttributeStatement {
    /// Issuers spell a claim type in several ways: the likeliest reading comes first.
    pub uris: Vec<String>,
    pub values: Vec<String>,
}

/// What the gateway must know of a token later. It travels as `Advice`, which others pass over.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Notes {
    /// The token is this service's own credential.
    pub service: Option<String>,
    /// The issuer of the token that it was exchanged for, if that is another.
    pub via: Option<String>,
    /// The action to which its subject was admitted. Such a token is for the service alone.
    pub admitted: Option<String>,
    /// The services and actions that it is good for. If there are none, it is good for any.
    pub calls: Vec<(String, String)>,
}

impl Version {
    /// As WS-Trust names it.
    pub fn token_type(self) -> &'static str {
        match self {
            Self::Two => "http://docs.oasis-open.org/wss/oasis-wss-saml-token-profile-1.1#SAMLV2.0",
            Self::OneOne => {
                "http://docs.oasis-open.org/wss/oasis-wss-saml-token-profile-1.1#SAMLV1.1"
            }
        }
    }

    pub(super) fn namespace(self) -> &'static str {
        if self == Self::Two { SAML_2 } else { SAML_1 }
    }

    /// Clients give the token type or the namespace.
    pub fn named(uri: &str) -> Option<Self> {
        [Self::Two, Self::OneOne]
            .into_iter()
            .find(|it| [it.token_type(), it.namespace()].contains(&uri))
    }
}
