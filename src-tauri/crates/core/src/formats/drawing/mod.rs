//! The call graph and the delegation graph, as DOT or SVG.

mod shapes;
mod svg;

use self::shapes::{Drawing, Link, Shape};
use crate::analysis::access::Access;
use crate::analysis::graph::{CallEdge, DelegationEdge, call_edges, delegation_edges};
use crate::base::Keyword;
use crate::base::text::{count, listing};
use crate::model::{CallAs, Domain, Federation, Id, Service};

/// Which graph to draw.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum GraphKind {
    /// Services, and the calls between them.
    Calls,
    /// Domains and the federation, and the tables and agreements between them.
    Delegations,
}

/// In Graphviz's language, with a cluster for each domain of the call graph.
pub fn dot(access: &Access, kind: GraphKind) -> String {
    drawing(access, kind).dot()
}

/// The graph as a picture, laid out without Graphviz.
pub fn svg(access: &Access, kind: GraphKind) -> String {
    drawing(access, kind).svg()
}

fn drawing(access: &Access, kind: GraphKind) -> Drawing {
    let fed = access.federation();
    let domains: Vec<(Id, &Domain)> = fed.all().collect();
    let colour = |domain: Id| domains.binary_search_by_key(&domain, |&(id, _)| id).ok();
    if kind == GraphKind::Calls {
        let shape = |(id, service): (Id, &Service)| Shape {
            id,
            label: service.name.clone(),
            group: Some(fed.name_of(service.domain)),
            colour: colour(service.domain),
        };
        let links = call_edges(access).into_iter().map(|edge| call_link(fed, edge));
        return Drawing {
            title: "calls",
            shapes: fed.all::<Service>().map(shape).collect(),
            links: links.collect(),
        };
    }
    let edges = delegation_edges(fed);
    let shape = |id, label| Shape { id, label, group: None, colour: colour(id) };
    let mut shapes = Vec::from_iter(domains.iter().map(|&(id, it)| shape(id, it.name.clone())));
    if edges.iter().any(|edge| edge.agreement.is_none()) {
        shapes.push(shape(Id::SETTINGS, format!("{} (federation)", fed.settings().name)));
    }
    Drawing {
        title: "delegations",
        shapes,
        links: edges.into_iter().map(|edge| delegation_link(fed, edge)).collect(),
    }
}

fn call_link(fed: &Federation, edge: CallEdge) -> Link {
    let routes: Vec<&str> = edge.routes.iter().map(|route| route.word()).collect();
    let has_several = fed
        .get(edge.to)
        .and_then(|callee| fed.actions_of(callee))
        .is_some_and(|actions| actions.len() > 1);
    let parts = [
        edge.on.map(|on| format!("on {on}")),
        has_several.then_some(edge.action),
        Some(if routes.is_empty() { "no route".to_owned() } else { routes.join(" or ") }),
        (edge.made_as == CallAs::Itself).then(|| "as self".to_owned()),
    ];
    Link {
        from: edge.from,
        to: edge.to,
        lines: vec![parts.into_iter().flatten().collect::<Vec<_>>().join(", ")],
        is_dashed: edge.made_as == CallAs::Itself,
    }
}

fn delegation_link(fed: &Federation, edge: DelegationEdge) -> Link {
    const SPELLED_OUT: usize = 4;
    let mut lines: Vec<String> = match edge.rows.len() {
        0..=SPELLED_OUT => {
            edge.rows.iter().filter_map(|&row| Some(fed.row_text(fed.get(row)?))).collect()
        }
        many => vec![count(many, "row")],
    };
    if !edge.entrusts.is_empty() {
        let services = edge.entrusts.iter().map(|&id| fed.name_of(id));
        lines.push(format!("decides for {}", listing(services, 3)));
    }
    Link {
        from: edge.from.unwrap_or(Id::SETTINGS),
        to: edge.to.unwrap_or(Id::SETTINGS),
        lines,
        is_dashed: edge.rows.is_empty(),
    }
}
