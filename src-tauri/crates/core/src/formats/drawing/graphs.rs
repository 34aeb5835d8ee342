//! The boxes and arrows of each graph: whole, or summed up by domain.

use std::collections::BTreeMap;

use super::shapes::{Drawing, Link, Shape};
use crate::analysis::access::Access;
use crate::analysis::graph::{
    CallEdge, DelegationEdge, DomainGraph, DomainLink, GraphKind, Weight, call_edges,
    delegation_edges,
};
use crate::base::Keyword;
use crate::base::text::{count, listing};
use crate::model::{CallAs, Domain, Federation, Id, Service};

pub(super) struct Graphs<'a> {
    access: &'a Access,
    pub hues: BTreeMap<Id, u16>,
}

impl<'a> Graphs<'a> {
    pub fn of(access: &'a Access) -> Self {
        Self { access, hues: access.federation().domain_hues() }
    }

    /// With an arrow for each call, or for each table and agreement.
    pub fn whole(&self, kind: GraphKind) -> Drawing {
        let fed = self.access.federation();
        if kind == GraphKind::Delegations {
            let links = delegation_edges(fed).into_iter().map(|edge| delegation_link(fed, edge));
            return self.of_domains(kind, links.collect());
        }
        let shape = |(id, service): (Id, &Service)| Shape {
            id,
            label: service.name.clone(),
            group: Some(fed.name_of(service.domain)),
            hue: self.hues.get(&service.domain).copied(),
            note: None,
        };
        let links = call_edges(self.access).into_iter().map(|edge| call_link(fed, edge));
        let shapes = fed.all::<Service>().map(shape).collect();
        Drawing { kind, shapes, links: links.collect(), weights: Vec::new() }
    }

    /// With an arrow for each pair of domains.
    pub fn by_domain(&self, kind: GraphKind, summed: &DomainGraph) -> Drawing {
        let (within, between): (Vec<_>, Vec<_>) =
            summed.links.iter().partition(|link| link.from == link.to);
        let link = |link: &DomainLink| Link {
            from: link.from.unwrap_or(Id::SETTINGS),
            to: link.to.unwrap_or(Id::SETTINGS),
            lines: vec![link.text.clone()],
            weight: Weight::rank(&summed.weights, link.count),
            is_dashed: link.is_dashed,
            is_broken: link.is_broken,
        };
        let mut drawing = self.of_domains(kind, between.into_iter().map(link).collect());
        for shape in &mut drawing.shapes {
            let own = within.iter().find(|link| link.from == Some(shape.id));
            shape.note = own.map(|link| format!("{} within", link.text));
        }
        Drawing { weights: summed.weights.clone(), ..drawing }
    }

    fn of_domains(&self, kind: GraphKind, links: Vec<Link>) -> Drawing {
        let fed = self.access.federation();
        let shape = |id, label| Shape {
            id,
            label,
            group: None,
            hue: self.hues.get(&id).copied(),
            note: None,
        };
        let mut shapes =
            Vec::from_iter(fed.all::<Domain>().map(|(id, it)| shape(id, it.name.clone())));
        if links.iter().any(|link| [link.from, link.to].contains(&Id::SETTINGS)) {
            shapes.push(shape(Id::SETTINGS, format!("{} (federation)", fed.settings().name)));
        }
        Drawing { kind, shapes, links, weights: Vec::new() }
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
        weight: 0,
        is_dashed: edge.made_as == CallAs::Itself,
        is_broken: routes.is_empty(),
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
        weight: 0,
        is_dashed: edge.rows.is_empty(),
        is_broken: false,
    }
}
