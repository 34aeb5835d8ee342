//! Questions that change nothing, answered in the shape that a screen draws.

use crate::analysis::access::Access;
use crate::analysis::graph::{self, DomainGraph, GraphKind};
pub use crate::analysis::graph::{call_edges, delegation_edges};
pub use crate::analysis::views::{mapping_view, preview, snapshot, snapshot_since, try_values};
use crate::base::limits::MATRIX_DOMAINS;
pub use crate::formats::drawing::{dot, dot_around, svg, svg_around};

/// A graph summed up by domain, as [`svg`] draws it.
pub fn domain_graph(access: &Access, kind: GraphKind) -> DomainGraph {
    graph::domain_graph(access, kind, MATRIX_DOMAINS)
}
