//! The edges of both graphs: each call, each table and each agreement.

use serde::Serialize;

use crate::analysis::access::{Access, Route};
use crate::model::{Agreement, CallAs, Domain, Federation, Id, Row, Service, Table};

/// One service's call of another.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct CallEdge {
    /// The service that calls.
    pub from: Id,
    /// The service that is called.
    pub to: Id,
    /// The caller's action that makes it; `None` for every action.
    pub on: Option<String>,
    /// The action of `to` that is called.
    pub action: String,
    /// Whose claims the call carries.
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
    /// The domain whose claims are taken.
    pub from: Option<Id>,
    /// The domain that accepts them.
    pub to: Option<Id>,
    /// `None` for an outbound or inbound table.
    pub agreement: Option<Id>,
    /// The rows of that table or agreement.
    pub rows: Vec<Id>,
    /// Services of `to` for which `from` decides.
    pub entrusts: Vec<Id>,
}

/// An edge for each call that a service declares.
pub fn call_edges(access: &Access) -> Vec<CallEdge> {
    let fed = access.federation();
    let mut edges = Vec::new();
    for (from, service) in fed.all::<Service>() {
        for call in &service.calls {
            let action = fed.action_of(call.service, call.action.as_deref()).unwrap_or_default();
            edges.push(CallEdge {
                from,
                to: call.service,
                on: call.on.clone(),
                action: action.to_owned(),
                made_as: call.made_as,
                routes: access.routes(service.domain, call.service),
            });
        }
    }
    edges
}

/// An edge for each outbound and inbound table that has rows, then one for each agreement.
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
        let entrusts = agreement.entrusts.clone();
        edges.push(DelegationEdge { agreement: Some(id), entrusts, ..edge });
    }
    edges
}
