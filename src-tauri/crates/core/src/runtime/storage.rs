//! What the runtime needs of a workspace and its log.

use std::path::PathBuf;

use crate::base::signing::TokenSigner;
use crate::model::{Certificate, Id};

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
