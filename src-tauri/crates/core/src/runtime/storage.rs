//! What the runtime needs of a workspace and its log.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use jiff::Timestamp;
use jiff::civil::Date;

use super::audit::{AuditEntry, IssuedAuthorization, ReplayCheck};
use crate::base::Result;
use crate::base::signing::TokenSigner;
use crate::changes::Edit;
use crate::model::{Certificate, Federation, Id, Loan};

pub(crate) struct PartyKeys {
    pub certificate: Certificate,
    /// `None` for a folder with only a certificate: that of a real token service.
    pub signer: Option<TokenSigner>,
}

pub(crate) struct Keyring {
    /// The federation, under [`Id::SETTINGS`], and each domain.
    pub parties: Vec<(Id, PartyKeys)>,
    /// The folders that are no domain's.
    pub unused: Vec<PathBuf>,
}

/// The workspace that is served, with its keys.
pub(crate) trait FederationStore: Send {
    /// The federation as it is now, whoever has changed it.
    fn current(&mut self) -> Result<&Arc<Federation>>;

    /// Makes the keys that are missing from `folder`.
    fn keyring(&mut self, fed: &Federation, folder: &Path, now: Timestamp) -> Result<Keyring>;

    /// Applies what `plan` makes of the current state, as a user's last word on loans `like` this
    /// one. It takes effect only if `log` succeeds.
    fn apply_for_user(
        &mut self,
        like: &Loan,
        reason: &str,
        plan: &dyn Fn(&Federation) -> Result<Edit>,
        log: &mut dyn FnMut() -> Result<()>,
    ) -> Result<()>;
}

/// The compliance log, and what else must outlast a restart.
pub(crate) trait AuditStore: AuthorizationStore + ReplayCache + Send {
    fn entry(&self, number: i64) -> Result<Option<AuditEntry>>;

    /// Gives the entry's number.
    fn append(&self, entry: &AuditEntry) -> Result<i64>;
}

/// The authorization tokens that were issued, and the calls made on each day.
pub(crate) trait AuthorizationStore {
    /// Tokens that have expired are dropped.
    fn keep(&self, issued: &IssuedAuthorization, now: Timestamp) -> Result<()>;

    /// The one for this purpose that lasts longest, but not beyond `latest`.
    fn kept_for(&self, purpose: &str, latest: Timestamp) -> Result<Option<IssuedAuthorization>>;

    fn kept_as(&self, number: &str) -> Result<Option<IssuedAuthorization>>;

    fn calls_on(&self, agreement: Id, day: Date) -> Result<u32>;

    /// Counts one more call, unless there are `most` already. Says whether it did.
    fn count_call(&self, agreement: Id, day: Date, most: u32) -> Result<bool>;
}

pub(crate) trait ReplayCache {
    /// Remembers a message until a moment, unless there are `most` already.
    fn remember(
        &self,
        digest: &[u8],
        now: Timestamp,
        until: Timestamp,
        most: u32,
    ) -> Result<ReplayCheck>;
}
