//! A workspace run as token services and enforcement points: bytes in, bytes out. It knows no
//! network; the gateway carries its requests and replies.
//!
//! `docs/gateway.md` gives the protocol and the threat model.

mod admission;
mod answering;
mod audit;
mod authorization;
mod decision;
mod directory;
mod discovery;
mod enforcement;
mod freshness;
mod home_tokens;
mod issuing;
mod loans;
mod message;
mod presented;
mod refusal;
mod requester;
mod session;
mod soap;
mod storage;
mod trial_call;
mod trust;
mod warnings;

pub use self::audit::{AuditEntry, AuditEvent};
pub(crate) use self::audit::{IssuedAuthorization, ReplayCheck};
pub use self::home_tokens::{HomeTokenRequest, TokenSubject};
pub use self::message::{
    Discovered, DiscoveryQuery, Endpoint, Forward, Reply, Response, RuntimeOptions, SoapRequest,
};
pub use self::session::Runtime;
pub(crate) use self::storage::{
    AuditStore, AuthorizationStore, FederationStore, Keyring, PartyKeys, ReplayCache,
};
pub use self::trial_call::{TrialCall, TrialMessage};

#[doc(hidden)]
pub use crate::released::in_runtime::*;
