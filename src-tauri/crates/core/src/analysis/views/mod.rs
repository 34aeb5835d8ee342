//! Views of a federation, in the shape that screens draw.

mod mapping;
mod pattern;
mod preview;
mod promoted_changes;
mod proposals;
mod record_changes;
mod requirements;
mod snapshot;

pub use self::mapping::{Line, MappingView, mapping_view};
pub use self::pattern::{ValueFate, try_values};
pub use self::preview::{Position, Preview, PreviewChange, PreviewFile, Span, preview};
pub(crate) use self::promoted_changes::{asked_claims, promoted_change};
pub(crate) use self::proposals::proposal_summary;
pub use self::proposals::{ProposalSummary, proposals};
pub(crate) use self::record_changes::changed_words;
pub use self::record_changes::{FieldChange, RecordChange, RecordChangeKind, record_changes};
pub(crate) use self::requirements::needs_in_words;
pub use self::requirements::{OperationPreview, TokenPreview};
pub use self::snapshot::{
    CertificateView, ContractView, Entry, Need, Problem, ServiceView, Snapshot, snapshot,
    snapshot_since, undeclared,
};
