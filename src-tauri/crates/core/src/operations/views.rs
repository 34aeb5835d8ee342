//! Questions that change nothing, answered in the shape that a screen draws.

pub use crate::graph::{call_edges, delegation_edges, dot, svg};
pub use crate::insight::{mapping_view, preview, snapshot, snapshot_since};
