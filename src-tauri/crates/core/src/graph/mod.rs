//! The call graph and the delegation graph: as data for the app, and as DOT or SVG. No I/O.

mod drawing;
mod svg;

use serde::Serialize;

use self::drawing::{Drawing, Link, Shape};
use crate::access::{Access, Route};
use crate::model::{Agreement, CallAs, Domain, Federation, Id, Keyword, Row, Service, Table};
use crate::text::count;

/// One service's call of another.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct CallEdge {
    pub from: Id,
    pub to: Id,
    /// The caller's action that makes it; `None` for every action.
    pub on: Option<String>,
    pub action: String,
    #[serde(rename = "as")]
    pub made_as: CallAs,
    /// The routes that are open to it. With none it always fails.
    pub routes: Vec<Route>,
}

/// A way in which claims or trust pass between domains. `None` is the federation.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct DelegationEdge {
    pub from: Option<Id>,
    pub to: Option<Id>,
    pub agreement: Option<Id>,
    pub rows: Vec<Id>,
    /// Services of `to` for which `from` decides.
    pub entrusts: Vec<Id>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum GraphKind {
    Calls,
    Delegations,
}

pub fn call_edges(access: &Access) -> Vec<CallEdge> {
    let fed = access.federation();
    let calls = fed
        .all::<Service>()
        .flat_map(|(id, service)| service.calls.iter().map(move |call| (id, service.domain, call)));
    calls
        .map(|(from, domain, call)| CallEdge {
            from,
            to: call.service,
            on: call.on.clone(),
            action: fed
                .action_of(call.service, call.action.as_deref())
                .unwrap_or_default()
                .to_owned(),
            made_as: call.made_as,
            routes: access.routes(domain, call.service),
        })
        .collect()
}

pub fn delegation_edges(fed: &Federation) -> Vec<DelegationEdge> {
    let mut rows: std::collections::BTreeMap<Table, Vec<Id>> = Default::default();
    fed.all::<Row>().for_each(|(id, row)| rows.entry(row.table).or_default().push(id));
    let mut edge = |table, from, to| DelegationEdge {
        from,
        to,
        agreement: None,
        rows: rows.remove(&table).unwrap_or_default(),
        entrusts: Vec::new(),
    };
    let mut edges = Vec::new();
    for (id, _) in fed.all::<Domain>() {
        let both =
            [edge(Table::Outbound(id), Some(id), None), edge(Table::Inbound(id), None, Some(id))];
        edges.extend(both.into_iter().filter(|edge| !edge.rows.is_empty()));
    }
    for (id, agreement) in fed.all::<Agreement>() {
        let edge = edge(Table::Agreement(id), Some(agreement.from), Some(agreement.domain));
        edges.push(DelegationEdge {
            agreement: Some(id),
            entrusts: agreement.entrusts.clone(),
            ..edge
        });
    }
    edges
}

/// In Graphviz's language, with a cluster for each domain of the call graph.
pub fn dot(access: &Access, kind: GraphKind) -> String {
    drawing(access, kind).dot()
}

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
    let mut shapes: Vec<Shape> = domains
        .iter()
        .map(|&(id, domain)| Shape {
            id,
            label: domain.name.clone(),
            group: None,
            colour: colour(id),
        })
        .collect();
    if edges.iter().any(|edge| edge.agreement.is_none()) {
        shapes.push(Shape {
            id: Id::SETTINGS,
            label: format!("{} (federation)", fed.settings().name),
            group: None,
            colour: None,
        });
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
    lines.extend((!edge.entrusts.is_empty()).then(|| {
        format!(
            "decides for {}",
            crate::text::listing(edge.entrusts.iter().map(|&id| fed.name_of(id)), 3)
        )
    }));
    Link {
        from: edge.from.unwrap_or(Id::SETTINGS),
        to: edge.to.unwrap_or(Id::SETTINGS),
        lines,
        is_dashed: edge.rows.is_empty(),
    }
}
