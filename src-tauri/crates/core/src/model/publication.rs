//! Published versions, which never change, and the record that says which one is on offer.

use std::fmt;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::records::{Row, Settings};
use super::service::ContractId;
use crate::base::Id;

/// One version of a promoted contract, with everything as it was then. It is no record: undo and
/// removals leave it alone, so that its number is never given again.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Publication {
    /// Names the promoted files, and so the publication.
    pub id: ContractId,
    /// It may have been removed since.
    pub service: Id,
    pub domain: String,
    pub name: String,
    pub version: u32,
    pub author: String,
    #[cfg_attr(feature = "typescript", ts(type = "string"))]
    pub at: Timestamp,
    pub original: ContractId,
    /// SHA-256 over the original's paths and bytes, in hex.
    pub original_digest: String,
    /// The same over the promoted files.
    pub digest: String,
    /// The domain's own: not for partners' eyes.
    pub rows: Vec<UsedRow>,
    pub leaks: Vec<Leak>,
    pub settings: Settings,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct UsedRow {
    pub id: Id,
    pub row: Row,
    pub text: String,
}

/// Something of the domain's own that shows in a promoted contract.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Leak {
    /// The claim's URI, the token service's address, or the word `password`.
    pub name: String,
    pub message: String,
    pub file: String,
    pub line: u32,
}

/// The version of a service that the federation's registry offers now.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(rename = "OfferedVersion"))]
#[non_exhaustive]
pub struct Offer {
    pub service: Id,
    pub publication: ContractId,
}

impl Publication {
    /// `DOMAIN/NAME`, as it was published.
    pub(crate) fn qualified_name(&self) -> String {
        format!("{}/{}", self.domain, self.name)
    }
}

impl fmt::Display for Publication {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "version {} of {}/{}", self.version, self.domain, self.name)
    }
}
