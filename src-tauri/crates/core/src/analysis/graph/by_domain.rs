//! A graph summed up by domain, and the choice of the form in which it can be read.

use serde::Serialize;

use super::edges::{call_edges, delegation_edges};
use super::links::{self, DomainLink, Weight};
use super::matrix::GraphMatrix;
use crate::analysis::access::Access;
use crate::model::{Domain, Service};

/// With more boxes or more lines than these, a picture is too large or too tangled to read.
const READABLE_BOXES: usize = 40;
const READABLE_LINES: usize = 20;
/// Lines that do not cross can be read for as long as they fit on a page.
const READABLE_SPOKES: usize = 24;

/// Which graph to draw.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum GraphKind {
    /// Services, and the calls between them.
    Calls,
    /// Domains and the federation, and the tables and agreements between them.
    Delegations,
}

/// A graph with one link for each pair of domains that deal with each other.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct DomainGraph {
    /// Whether it can be read without summing up, with a line for each edge.
    pub is_small: bool,
    /// Whether it is best drawn with the federation in the middle, where all of its links meet.
    pub is_star: bool,
    /// The calls within a domain are a link to itself.
    pub links: Vec<DomainLink>,
    /// The widths of the lines.
    pub weights: Vec<Weight>,
    /// What to draw instead, where even the links are too many to read as lines.
    pub matrix: Option<GraphMatrix>,
}

/// Sums a graph up by domain. Its matrix has at most `most` rows of domains, and as many columns.
pub fn domain_graph(access: &Access, kind: GraphKind, most: usize) -> DomainGraph {
    let fed = access.federation();
    let (links, boxes, lines, reading) = match kind {
        GraphKind::Calls => {
            let edges = call_edges(access);
            let reading = "Each number counts the calls from the row's domain to the column's.";
            (links::of_calls(fed, &edges), fed.all::<Service>().count(), edges.len(), reading)
        }
        GraphKind::Delegations => {
            let links = Vec::from_iter(delegation_edges(fed).iter().map(links::of_delegation));
            let reading = if links.iter().any(|link| link.from.and(link.to).is_some()) {
                "Each number counts the rows and entrusted services by which the column admits the row."
            } else {
                "Each number counts rows."
            };
            let lines = links.len();
            (links, fed.all::<Domain>().count(), lines, reading)
        }
    };
    let between = links.iter().filter(|link| link.from != link.to);
    let is_dense = between.clone().count() > READABLE_LINES
        || !links.is_empty() && fed.all::<Domain>().count() > READABLE_BOXES;
    let is_star = is_dense
        && fed.all::<Domain>().count() <= READABLE_SPOKES
        && links.iter().all(|link| link.from.and(link.to).is_none());
    DomainGraph {
        is_star,
        is_small: boxes <= READABLE_BOXES && lines <= READABLE_LINES,
        weights: Weight::scale(between.map(|link| link.count)),
        matrix: (is_dense && !is_star).then(|| GraphMatrix::of(fed, &links, most, reading)),
        links,
    }
}
