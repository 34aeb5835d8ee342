//! Views of a federation, in the shape that screens draw. No I/O.

mod lines;
mod preview;
mod snapshot;

pub use lines::{Line, MappingView, mapping_view};
pub(crate) use preview::needs_in_words;
pub use preview::{
    OperationPreview, Position, Preview, PreviewChange, PreviewFile, Span, TokenPreview, preview,
};
pub use snapshot::{
    CertificateView, ContractView, Entry, Need, Problem, ServiceView, Snapshot, snapshot,
    snapshot_since, undeclared,
};
