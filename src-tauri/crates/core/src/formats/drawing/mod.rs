//! The call graph and the delegation graph, as DOT or SVG.

mod canvas;
mod colours;
mod graphs;
mod matrix;
mod shapes;
mod spokes;

use self::graphs::Graphs;
use crate::analysis::access::Access;
pub use crate::analysis::graph::GraphKind;
use crate::analysis::graph::domain_graph;
use crate::base::limits::{MATRIX_DOMAINS, REPORT_MATRIX_DOMAINS};
use crate::base::{Error, Result};
use crate::model::{Id, Service};

/// In Graphviz's language, with every edge, and a cluster for each domain of the call graph.
pub fn dot(access: &Access, kind: GraphKind) -> String {
    Graphs::of(access).whole(kind).dot()
}

/// The graph as a picture, laid out without Graphviz. A large one is summed up by domain, and a
/// dense one is a matrix.
pub fn svg(access: &Access, kind: GraphKind) -> String {
    picture(access, kind, MATRIX_DOMAINS)
}

/// The same, small enough for a printed page.
pub(crate) fn svg_for_a_page(access: &Access, kind: GraphKind) -> String {
    picture(access, kind, REPORT_MATRIX_DOMAINS)
}

/// Like [`dot`], with only what leads to and from `focus`: a domain, or `DOMAIN/SERVICE`.
pub fn dot_around(access: &Access, kind: GraphKind, focus: &str) -> Result<String> {
    let ends = focused(access, kind, focus)?;
    Ok(Graphs::of(access).whole(kind).around(&ends).dot())
}

/// A picture of `focus`, a domain or `DOMAIN/SERVICE`, between what leads to it and from it.
pub fn svg_around(access: &Access, kind: GraphKind, focus: &str) -> Result<String> {
    let (graphs, ends) = (Graphs::of(access), focused(access, kind, focus)?);
    let drawing = match kind {
        GraphKind::Calls if focus.contains('/') => graphs.whole(kind),
        _ => graphs.by_domain(kind, &domain_graph(access, kind, MATRIX_DOMAINS)),
    };
    Ok(spokes::svg(&drawing, ends[0]))
}

fn picture(access: &Access, kind: GraphKind, most: usize) -> String {
    let (graphs, summed) = (Graphs::of(access), domain_graph(access, kind, most));
    match &summed.matrix {
        _ if summed.is_small => graphs.whole(kind).svg(),
        Some(dense) => matrix::svg(dense, &graphs.hues),
        None if summed.is_star => spokes::svg(&graphs.by_domain(kind, &summed), Id::SETTINGS),
        None if summed.links.is_empty() => shapes::note(match kind {
            GraphKind::Calls => "No service calls another.",
            GraphKind::Delegations => "No claims pass between domains.",
        }),
        None => graphs.by_domain(kind, &summed).svg(),
    }
}

/// The record that is named, and then a domain's services.
fn focused(access: &Access, kind: GraphKind, focus: &str) -> Result<Vec<Id>> {
    let fed = access.federation();
    if !focus.contains('/') {
        let domain = fed.find_domain(focus)?;
        let own = fed.all::<Service>().filter(|(_, it)| it.domain == domain);
        return Ok(std::iter::once(domain).chain(own.map(|(id, _)| id)).collect());
    }
    if kind == GraphKind::Delegations {
        return Err(Error::invalid(format!(
            "the delegation graph has no service such as `{focus}`"
        ))
        .hint("Focus on a domain, or draw the call graph."));
    }
    Ok(vec![fed.find_service(focus)?])
}
