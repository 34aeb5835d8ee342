//! Tells which of many files are the roots of contracts.

use std::sync::Arc;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::chosen_files::ChosenFiles;
use super::file::{File, FileRole, Source};
use super::file_source::{Chosen, FileSource, MemoryFiles};
use super::kinds::{is_named_as_contract, kind_of};
use super::paths;
use super::whole::Contract;
use crate::base::cancel::Progress;
use crate::base::{Error, Result};

/// What a search of files, folders, archives or addresses came up with.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct FoundContracts {
    /// A file that another imports is part of that one's contract, and is not listed itself.
    pub contracts: Vec<FoundContract>,
    /// What is meant as a contract or a part of one, and cannot be read or fetched.
    pub failures: Vec<Error>,
    /// Every chosen file under its source, for the contracts that were taken in without it.
    pub(crate) files: Vec<File>,
}

/// A contract that could be read, and is in no workspace yet.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct FoundContract {
    /// A name for its service.
    pub name: String,
    /// Where its root file was found.
    pub origin: String,
    /// Its root file and all that this reaches.
    pub contract: Arc<Contract>,
}

pub(crate) fn report(progress: Progress, done: usize, total: usize) -> Result<()> {
    progress(done, total).continue_value().ok_or_else(Error::cancelled)
}

/// `name` is what an error calls the file.
pub(crate) fn role_of(source: &Source, name: &str) -> Result<FileRole> {
    kind_of(source).open(source, name).map(|file| file.role)
}

impl FoundContracts {
    /// Adds what another search came up with.
    pub fn extend(&mut self, more: Self) {
        self.contracts.extend(more.contracts);
        self.failures.extend(more.failures);
        self.files.extend(more.files);
    }

    pub(crate) fn take_roots(
        &mut self,
        files: Vec<File>,
        source: &dyn FileSource,
        source_of: &dyn Fn(&str) -> String,
        progress: Progress,
    ) -> Result<()> {
        let mut graph: DiGraph<(File, Result<Contract>), ()> = DiGraph::new();
        // By where its bytes are, since a contract may hold a file under another path.
        let mut nodes = FxHashMap::default();
        let shown = |file: &File| File { path: source_of(&file.path), ..file.clone() };
        let shown = Vec::from_iter(files.iter().map(shown));
        let chosen = Chosen { files: &MemoryFiles::of(&shown), source_of, is_for_it: false };
        let source = &ChosenFiles { inner: source, chosen };
        self.files.extend(shown);
        for (done, file) in files.iter().enumerate() {
            report(progress, done, files.len())?;
            let key = file.source.bytes().as_ptr();
            match role_of(&file.source, &file.path) {
                Ok(role) if role == FileRole::Schema || nodes.contains_key(&key) => {}
                Ok(_) => {
                    let contract =
                        Contract::gather(file.clone(), source).and_then(Contract::checked);
                    nodes.insert(key, graph.add_node((file.clone(), contract)));
                }
                Err(error)
                    if is_named_as_contract(&file.path)
                        || kind_of(&file.source).was_meant(&file.source, &error) =>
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
            let serves =
                |node: NodeIndex| role_of(&graph[node].0.source, "") == Ok(FileRole::Service);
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
            contract: Arc::new(contract.found_at(Some(source_of(&file.path)))),
            origin: file.path,
        }));
        crate::base::text::dedupe_by(&mut self.failures, Error::to_string);
        Ok(())
    }
}

/// A file of attachments that lies elsewhere among the chosen files belongs to the nearest
/// contracts whose parts it names, and is then no contract of its own.
fn join_attachments(contracts: &mut Vec<(File, Contract)>) {
    let lists = contracts.iter().filter(|(file, own)| own.kind().may_attach(&file.source));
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
