//! The other side's file, read and verified.

use std::sync::Arc;

use super::message::Message;
use crate::base::limits::{MIB, PROPOSAL_BYTES, PROPOSAL_CHANGES};
use crate::base::signing::{CertificateFacts, Verified};
use crate::base::xml::Document;
use crate::base::{Error, ErrorCode, Result, signing};
use crate::model::*;

/// A file whose signature holds. Who signed it is yet to be checked.
#[derive(Debug, Clone)]
pub struct IncomingProposal {
    pub(crate) name: String,
    pub(crate) message: Message,
    pub(crate) verified: Verified,
    pub(crate) bytes: Arc<[u8]>,
}

pub(crate) fn too_large() -> Error {
    let message = format!(
        "a proposal has at most {} MiB and {PROPOSAL_CHANGES} changes",
        PROPOSAL_BYTES / MIB
    );
    Error::new(ErrorCode::TooLarge, message).hint("Split it into several.")
}

impl IncomingProposal {
    /// Errors call the file `name`.
    pub fn read(name: &str, bytes: &[u8]) -> Result<Self> {
        let read = || {
            if bytes.len() as u64 > PROPOSAL_BYTES {
                return Err(too_large());
            }
            let document = Document::parse(bytes)?;
            Message::check_kind(&document)?;
            let (verified, message) = (signing::verify(&document)?, Message::read(&document)?);
            if message.entries.len() > PROPOSAL_CHANGES {
                return Err(too_large());
            }
            Ok(Self { name: name.to_owned(), message, verified, bytes: bytes.into() })
        };
        read().map_err(|error| error.named(name))
    }

    /// The name of the domain or federation that it says it is from.
    pub fn sender(&self) -> &str {
        let Message { from, domain, provider, federation, .. } = &self.message;
        if *from == Side::Domain { domain } else { provider.as_ref().unwrap_or(federation) }
    }

    /// What a list of signed files says of it.
    pub(crate) fn listed(&self, is_ours: bool, entry: Option<u32>) -> SignedFile {
        let Message { reference, title, round, from, stance, at, .. } = &self.message;
        SignedFile {
            reference: reference.clone(),
            title: title.clone(),
            round: *round,
            side: *from,
            sender: self.sender().to_owned(),
            is_ours,
            stance: *stance,
            at: *at,
            entry,
        }
    }

    /// The certificate that it is signed with, which may be anyone's.
    pub fn certificate(&self) -> Result<CertificateFacts> {
        CertificateFacts::of(&self.verified.certificate)
    }
}
