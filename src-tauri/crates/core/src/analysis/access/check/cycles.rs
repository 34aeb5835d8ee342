//! Services that call each other, and agreements that lead back to where they began.

use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;

use super::finding::Finding;
use crate::analysis::access::engine::Access;
use crate::base::text::listing;
use crate::model::{Acceptance, Agreement, FindingCode, Id, Service};

impl Access {
    pub(super) fn cycles(&self) -> Vec<Finding> {
        let services = self.fed.all::<Service>();
        let calls =
            services.flat_map(|(id, it)| it.calls.iter().map(move |call| (id, call.service)));
        let agreements =
            self.fed.all::<Agreement>().map(|(_, agreement)| (agreement.from, agreement.domain));
        let names = |group: &[Id]| listing(group.iter().map(|&id| self.fed.name_of(id)), 12);
        let of_calls = groups(calls).into_iter().map(|group| {
            let what = if group.len() == 1 { "calls itself" } else { "call each other in a cycle" };
            let message = format!("{} {what}.", names(&group));
            let hint =
                "Check that the services stop calling at some point, or remove one of the calls.";
            let key = Acceptance::of_service(FindingCode::CallCycle, group[0]);
            Finding { records: group, ..self.keyed(Finding::new(key.code, message, hint), key) }
        });
        let of_agreements = groups(agreements).into_iter().map(|group| {
            let message = format!("The agreements between {} form a cycle.", names(&group));
            let hint = "A token can come back to where it began. That does no harm while no escalation is reported.";
            let key = Acceptance::in_domain(FindingCode::DelegationCycle, group[0]);
            Finding { records: group, ..self.keyed(Finding::new(key.code, message, hint), key) }
        });
        of_calls.chain(of_agreements).collect()
    }
}

/// The strongly connected groups that hold a cycle, oldest member first.
fn groups(edges: impl Iterator<Item = (Id, Id)>) -> Vec<Vec<Id>> {
    let graph: DiGraphMap<Id, ()> = edges.collect();
    let mut groups = kosaraju_scc(&graph);
    groups.retain(|group| group.len() > 1 || graph.contains_edge(group[0], group[0]));
    groups.iter_mut().for_each(|group| group.sort_unstable());
    groups.sort_unstable();
    groups
}
