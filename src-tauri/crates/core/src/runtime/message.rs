//! What goes into the runtime, and what comes out.

use std::path::PathBuf;
use std::sync::Arc;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use crate::analysis::registry::AskedAttribute;
use crate::contract::CredentialKind;

#[derive(Clone)]
#[non_exhaustive]
pub struct RuntimeOptions {
    /// The folder of the keys.
    pub keys: PathBuf,
    /// Claims such as `load=40`, which the enforcement points take as coming with every request.
    pub conditions: Vec<String>,
    /// The leaks that a published contract may have and still be served, by name.
    pub accepted_leaks: Vec<String>,
    pub clock: Arc<dyn Fn() -> Timestamp + Send + Sync>,
}

impl RuntimeOptions {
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
    Tokens { domain: Option<String> },
    /// A domain's decisions and loans.
    Authorization { domain: String },
    /// The enforcement point in front of a service.
    Service { domain: String, name: String, port: Option<String> },
}

/// A SOAP message, with the HTTP headers that bear on it.
#[derive(Debug, Clone, Copy)]
pub struct SoapRequest<'a> {
    pub content_type: &'a str,
    pub soap_action: Option<&'a str>,
    pub body: &'a [u8],
}

#[derive(Debug)]
pub enum Reply {
    Response(Response),
    /// The call is permitted, and goes on to the service.
    Forward(Forward),
}

#[derive(Debug)]
#[non_exhaustive]
pub struct Response {
    pub status: u16,
    pub content_type: &'static str,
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
    pub content_type: String,
    pub soap_action: Option<String>,
    pub body: String,
    /// Its entry in the log.
    pub entry: i64,
}

/// Each is a part of a name, in any letter case.
#[derive(Debug, Clone, Default, Deserialize)]
#[non_exhaustive]
#[serde(default, deny_unknown_fields)]
pub struct DiscoveryQuery {
    pub q: String,
    pub name: String,
    pub operation: String,
    pub attribute: String,
    /// A whole name.
    pub domain: Option<String>,
}

#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Discovered {
    /// `DOMAIN/NAME`.
    pub service: String,
    pub version: u32,
    /// Paths on the gateway, the root first.
    pub files: Vec<String>,
    pub operations: Vec<String>,
    pub attributes: Vec<AskedAttribute>,
    /// The kinds of credential that they ask for besides issued tokens.
    pub credentials: Vec<CredentialKind>,
}
