//! Views of a federation, in the shape that screens draw. No I/O.

mod lines;
mod needs;
mod preview;
mod snapshot;

pub use lines::{Line, MappingView, mapping_view};
pub(crate) use needs::needs_in_words;
pub use needs::{OperationPreview, TokenPreview};
pub use preview::{Position, Preview, PreviewChange, PreviewFile, Span, preview};
pub use snapshot::{
    CertificateView, ContractView, Entry, Need, Problem, ServiceView, Snapshot, snapshot,
    snapshot_since, undeclared,
};
