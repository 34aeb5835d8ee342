//! What the federation has promised: the versions on offer, their staleness, what publishing would
//! do, and search. Publishing itself is an [`Edit`](crate::changes::Edit).
//!
//! `docs/registry.md` gives the rules.

mod draft;
mod integrity;
mod leaks;
mod listing;
mod offered;
mod review;
mod search;
pub(crate) mod stale;

pub(crate) use self::draft::PublicationDraft;
pub use self::draft::marked_for_publishing;
pub(crate) use self::integrity::{check_intact, digest};
pub(crate) use self::leaks::check_named_leaks;
pub use self::leaks::leaks_of;
pub use self::listing::{Listing, ListingStatus, VersionSummary, listings};
pub use self::offered::{OfferedVersion, check_leaks, offered};
pub use self::review::{PublishOutcome, PublishReview, review};
pub use self::search::{AskedAttribute, Registry, SearchHit, SearchQuery, search};
pub use self::stale::{StaleKind, StaleReason};
