//! Tells which of many files are the roots of contracts.

use std::sync::Arc;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::chosen::ChosenFiles;
use super::file::{File, Source};
use super::file_source::FileSource;
use super::paths;
use super::whole::Contract;
use super::wsdl::RESPELLED;
use crate::base::cancel::Progress;
use crate::base::{Error, ErrorCode, Result};

#[derive(Debug, Default)]
#[non_exhaustive]
pub struct FoundContracts {
    pub contracts: Vec<FoundContract>,
    /// Files inside a folder or archive that are meant as contracts and cannot be read.
    pub failures: Vec<Error>,
}

#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct FoundContract {
    /// A name for its service.
    pub name: String,
    /// Where its root file was found.
    pub origin: String,
    pub contract: Arc<Contract>,
}

pub(crate) fn was_meant_as_contract(failure: &Error, source: &Source) -> bool {
    match failure.code {
        ErrorCode::WrongKind => failure.field == Some(RESPELLED),
        _ => source.mentions_contracts(),
    }
}

pub(crate) fn report(progress: Progress, done: usize, total: usize) -> Result<()> {
    progress(done, total).continue_value().ok_or_else(Error::cancelled)
}

pub(crate) fn is_named_wsdl(path: &str) -> bool {
    path.to_lowercase().ends_with(".wsdl")
}

impl FoundContracts {
    pub(crate) fn take_roots(
        &mut self,
        files: Vec<File>,
        shelf: &dyn FileSource,
        progress: Progress,
    ) -> Result<()> {
        let mut graph: DiGraph<(File, Result<Contract>), ()> = DiGraph::new();
        // By where its bytes are, since a contract may hold a file under another path.
        let mut nodes = FxHashMap::default();
        let shelf = &ChosenFiles::among(&files, shelf);
        for (done, file) in files.iter().enumerate() {
            report(progress, done, files.len())?;
            let key = file.source.bytes().as_ptr();
            match file.parsed() {
                Ok(parsed) if parsed.is_schema_only() || nodes.contains_key(&key) => {}
                Ok(_) => {
                    let contract =
                        Contract::gather(file.clone(), shelf).and_then(Contract::checked);
                    nodes.insert(key, graph.add_node((file.clone(), contract)));
                }
                Err(error)
                    if is_named_wsdl(&file.path) || was_meant_as_contract(&error, &file.source) =>
                {
                    self.failures.push(error);
                }
                Err(_) => {}
            }
        }
        for node in graph.node_indices() {
            let Ok(contract) = &graph[node].1 else { continue };
            let imported = contract.files().filter_map(|(_, bytes)| nodes.get(&bytes.as_ptr()));
            for to in Vec::from_iter(imported.copied()) {
                graph.add_edge(node, to, ());
            }
        }
        // Of files that import each other, the one with a service is the root.
        let root_of = |group: &Vec<NodeIndex>| {
            let importers =
                group.iter().flat_map(|&node| graph.neighbors_directed(node, petgraph::Incoming));
            let serves = |node: NodeIndex| graph[node].0.parsed().is_ok_and(|parsed| parsed.serves);
            let is_imported = importers.into_iter().any(|importer| !group.contains(&importer));
            group.iter().copied().min_by_key(|&node| (!serves(node), node)).filter(|_| !is_imported)
        };
        let roots: std::collections::BTreeSet<NodeIndex> =
            kosaraju_scc(&graph).iter().filter_map(root_of).collect();
        let mut contracts = Vec::new();
        for (index, node) in graph.into_nodes_edges().0.into_iter().enumerate() {
            match node.weight {
                _ if !roots.contains(&NodeIndex::new(index)) => {}
                (file, Ok(contract)) => contracts.push((file, contract)),
                (_, Err(error)) => self.failures.push(error),
            }
        }
        join_attachments(&mut contracts);
        self.contracts.extend(contracts.into_iter().map(|(file, contract)| FoundContract {
            name: contract.suggested_name(),
            origin: file.path,
            contract: Arc::new(contract),
        }));
        crate::base::text::dedupe_by(&mut self.failures, Error::to_string);
        Ok(())
    }
}

/// A file of attachments that lies elsewhere among the chosen files belongs to the nearest
/// contracts whose parts it names, and is then no contract of its own.
fn join_attachments(contracts: &mut Vec<(File, Contract)>) {
    let lists = contracts.iter().filter(|(file, _)| file.source.mentions_attachments());
    for list in Vec::from_iter(lists.map(|(file, _)| file.clone())) {
        let nearness = |path: &str| {
            let steps = paths::folder_of(path).split('/').zip(list.path.split('/'));
            steps.take_while(|(own, its)| own == its).count()
        };
        let joined = contracts.iter().enumerate().filter_map(|(index, (root, contract))| {
            Some((nearness(&root.path), index, contract.with_attachments(&list)?))
        });
        let joined = Vec::from_iter(joined);
        let Some(nearest) = joined.iter().map(|(nearness, ..)| *nearness).max() else { continue };
        for (_, index, contract) in joined.into_iter().filter(|(own, ..)| *own == nearest) {
            contracts[index].1 = contract;
        }
        contracts.retain(|(root, _)| root.path != list.path);
    }
}
