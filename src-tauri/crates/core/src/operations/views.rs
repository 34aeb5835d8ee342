//! Questions that change nothing, answered in the shape that a screen draws.

pub use crate::analysis::graph::{call_edges, delegation_edges};
pub use crate::analysis::views::{mapping_view, preview, snapshot, snapshot_since};
pub use crate::formats::drawing::{dot, svg};
