//! The call graph and the delegation graph: edge by edge, and summed up by domain.

mod by_domain;
mod edges;
mod links;
mod matrix;

pub use self::by_domain::{DomainGraph, GraphKind, domain_graph};
pub use self::edges::{CallEdge, DelegationEdge, call_edges, delegation_edges};
pub use self::links::{DomainLink, Weight};
pub use self::matrix::{GraphMatrix, MatrixCell, MatrixHeading};
