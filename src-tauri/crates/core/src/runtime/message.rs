//! What goes into the runtime, and what comes out.

use std::path::PathBuf;
use std::sync::Arc;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use crate::analysis::registry::AskedAttribute;
use crate::contract::CredentialKind;

/// What a runtime needs besides its workspace.
#[derive(Clone)]
#[non_exhaustive]
pub struct RuntimeOptions {
    /// The folder of the keys.
    pub keys: PathBuf,
    /// Claims such as `load=40`, which the enforcement points take as coming with every request.
    pub conditions: Vec<String>,
    /// The leaks that a published contract may have and still be served, by name.
    pub accepted_leaks: Vec<String>,
    /// Gives the present moment, for tokens, terms and the log.
    pub clock: Arc<dyn Fn() -> Timestamp + Send + Sync>,
}

impl RuntimeOptions {
    /// With the system's clock, no conditions and no accepted leaks.
    pub fn new(keys: impl Into<PathBuf>) -> Self {
        Self {
            keys: keys.into(),
            conditions: Vec::new(),
            accepted_leaks: Vec::new(),
            clock: Arc::new(Timestamp::now),
        }
    }
}

/// Where a SOAP message was sent.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Endpoint {
    /// A domain's token service, or the federation's.
    Tokens {
        /// The domain's name; `None` for the federation.
        domain: Option<String>,
    },
    /// A domain's decisions and loans.
    Authorization {
        /// The domain's name.
        domain: String,
    },
    /// The enforcement point in front of a service.
    Service {
        /// The provider's name.
        domain: String,
        /// The service's name.
        name: String,
        /// A port of its contract; `None` will do where that has at most one.
        port: Option<String>,
    },
}

/// A SOAP message, with the HTTP headers that bear on it.
#[derive(Debug, Clone, Copy)]
pub struct SoapRequest<'a> {
    /// The `Content-Type` header, with its parameters.
    pub content_type: &'a str,
    /// The `SOAPAction` header, with or without its quotes.
    pub soap_action: Option<&'a str>,
    /// The whole envelope, as it arrived.
    pub body: &'a [u8],
}

/// What the gateway is to do about a message.
#[derive(Debug)]
pub enum Reply {
    /// The runtime answers by itself, with a result or a fault.
    Response(Response),
    /// The call is permitted, and goes on to the service.
    Forward(Forward),
}

/// An HTTP response that carries a SOAP envelope.
#[derive(Debug)]
#[non_exhaustive]
pub struct Response {
    /// 200, or for a fault 400 or 500.
    pub status: u16,
    /// That of the envelope's SOAP version.
    pub content_type: &'static str,
    /// The whole envelope.
    pub body: String,
    /// Its entry in the log; `None` if the log could not be written.
    pub entry: Option<i64>,
}

/// A permitted call, as its service is to get it.
#[derive(Debug)]
#[non_exhaustive]
pub struct Forward {
    /// The upstream that the administrator set.
    pub address: String,
    /// That of the message's SOAP version; in SOAP 1.2, with the action if there is one.
    pub content_type: String,
    /// In quotes, as the header has it; `None` in SOAP 1.2.
    pub soap_action: Option<String>,
    /// The caller's envelope, whose `Security` header now holds only the provider's token for them.
    pub body: String,
    /// Its entry in the log.
    pub entry: i64,
}

/// A search of the published contracts. Each text is a part of a name, in any letter case, and an
/// empty one matches all.
#[derive(Debug, Clone, Default, Deserialize)]
#[non_exhaustive]
#[serde(default, deny_unknown_fields)]
pub struct DiscoveryQuery {
    /// Words, each looked for in the domain, the name, the operations and the attributes' names.
    pub q: String,
    /// In the service's name.
    pub name: String,
    /// In an operation's name.
    pub operation: String,
    /// In the name or URI of an attribute that an operation asks for.
    pub attribute: String,
    /// A whole name.
    pub domain: Option<String>,
}

/// A published service that matches a query.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Discovered {
    /// `DOMAIN/NAME`.
    pub service: String,
    /// The number of the version on offer.
    pub version: u32,
    /// Paths on the gateway, the root first.
    pub files: Vec<String>,
    /// Those that match the query.
    pub operations: Vec<String>,
    /// The federated attributes that those operations ask for.
    pub attributes: Vec<AskedAttribute>,
    /// The kinds of credential that they ask for besides issued tokens.
    pub credentials: Vec<CredentialKind>,
}
