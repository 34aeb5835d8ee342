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
    /// The domain's name at the time.
    pub domain: String,
    /// The service's name at the time.
    pub name: String,
    /// From 1, and above all that the service or its name had before.
    pub version: u32,
    /// Who published it, named as in the history.
    pub author: String,
    /// When it was published.
    #[cfg_attr(feature = "typescript", ts(type = "string"))]
    pub at: Timestamp,
    /// Names the files that it was promoted from.
    pub original: ContractId,
    /// SHA-256 over the original's paths and bytes, in hex.
    pub original_digest: String,
    /// The same over the promoted files.
    pub digest: String,
    /// The domain's own: not for partners' eyes.
    pub rows: Vec<UsedRow>,
    /// What of the domain's own showed in the promoted files at the time.
    pub leaks: Vec<Leak>,
    /// The federation's settings that it was promoted under.
    pub settings: Settings,
}

/// A row that a promotion relied on, as it was then.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct UsedRow {
    /// The row may have been changed or removed since.
    pub id: Id,
    /// A copy.
    pub row: Row,
    /// The row and its table in words, with the names of the time.
    pub text: String,
}

/// Something of the domain's own that shows in a promoted contract.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Leak {
    /// What it is accepted by: the claim's URI, the token service's address, the host, the file
    /// path, or the word `password`.
    pub name: String,
    /// The warning that promotion gave.
    pub message: String,
    /// The path of the promoted file.
    pub file: String,
    /// In the promoted file, from 1.
    pub line: u32,
}

/// The version of a service that the federation's registry offers now.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(rename = "OfferedVersion"))]
#[non_exhaustive]
pub struct Offer {
    /// The service that is offered.
    pub service: Id,
    /// The `id` of one of that service's publications.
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
