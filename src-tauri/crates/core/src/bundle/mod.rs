//! Bundles: what the federation has published, as one signed zip. No I/O.
//!
//! `docs/bundles.md` gives the format.

mod archive;
mod catalogue;
mod export;
mod import;
mod manifest;
mod metadata;
pub(crate) mod rezipped;
mod uddi;
mod verify;
mod vocabulary;

use std::sync::Arc;

use jiff::Timestamp;
use serde::Serialize;

pub(crate) use self::archive::too_large;
pub use self::export::{BundlePlan, PlannedService, export, plan};
pub(crate) use self::import::import;
pub use self::import::{BundleChange, BundleEffect, BundleImport, preview};
pub(crate) use self::manifest::{MANIFEST, NAMESPACE};
pub(crate) use self::metadata::{METADATA_ID, metadata};
pub use self::verify::SignedBundle;
use crate::contract::Contract;
use crate::model::{CertificateFacts, Definition, Settings};

/// A bundle that is whole, and signed by someone whom the user trusts. Only this can be imported.
#[derive(Debug, Clone)]
pub struct Bundle {
    content: Content,
    certificate: Vec<u8>,
}

/// All that a bundle is made from. Nothing of a domain's own has a place here.
#[derive(Debug, Clone)]
struct Content {
    date: Timestamp,
    settings: Settings,
    attributes: Vec<Definition>,
    services: Vec<Published>,
}

#[derive(Debug, Clone)]
struct Published {
    domain: String,
    name: String,
    version: u32,
    /// The federation's token service when it was published.
    issuer: String,
    /// For a contract with no operations to name them.
    actions: Vec<String>,
    /// Where its files are in the zip, without a final `/`.
    folder: String,
    contract: Arc<Contract>,
}

/// What a bundle says of itself.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct BundleSummary {
    pub federation: String,
    #[cfg_attr(feature = "typescript", ts(type = "string"))]
    pub date: Timestamp,
    pub attributes: usize,
    /// As `DOMAIN/NAME`.
    pub services: Vec<String>,
    pub signer: CertificateFacts,
}

impl Published {
    fn qualified_name(&self) -> String {
        format!("{}/{}", self.domain, self.name)
    }

    /// The path in the zip of one of its contract's files.
    fn path_of(&self, file: &str) -> String {
        format!("{}/{file}", self.folder)
    }
}

fn sha256(bytes: &[u8]) -> String {
    let digest = aws_lc_rs::digest::digest(&aws_lc_rs::digest::SHA256, bytes);
    crate::text::hex(digest.as_ref())
}

/// A path of the zip as a relative URL.
pub(crate) fn link(path: &str) -> String {
    use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
    const UNSAFE: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');
    utf8_percent_encode(path, UNSAFE).to_string()
}
