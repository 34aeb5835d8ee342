//! Bundles: what the federation has published, as one signed zip, written and verified.
//! [`changes::bundle`](crate::changes::bundle) takes one into a workspace.
//!
//! `docs/bundles.md` gives the format.

mod archive;
mod catalogue;
mod content;
mod deprecations;
mod export;
mod manifest;
mod marks;
mod members;
mod metadata;
mod rezipped;
mod signers;
mod uddi;
mod verify;
mod vocabulary;

pub(crate) use self::archive::too_large;
pub(crate) use self::content::{Content, Member, Members, NAMESPACE, Published, link};
pub use self::export::{BundlePlan, PlannedService, export, plan};
pub(crate) use self::manifest::MANIFEST;
pub(crate) use self::metadata::{METADATA_ID, metadata};
pub(crate) use self::rezipped::top_folder;
pub(crate) use self::signers::{check_counts, is_for_bundles};
pub use self::verify::{Bundle, BundleSummary, SignedBundle};
