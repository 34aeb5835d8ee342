//! Finds the contracts among files, folders and archives.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;
use walkdir::WalkDir;

use super::archive;
use super::chosen::Chosen;
use super::disk::{self, Disk};
use crate::contract::{Bundle, Contract, File, RESPELLED, Shelf, Source, paths};
use crate::import::{HEAD_BYTES, is_large_aggregate};
use crate::limits::FOLDER_FILES;
use crate::xml::Document;
use crate::{Error, ErrorCode, Result};

/// Told how many files of how many are done. It may break off the work.
pub type Progress<'a> = &'a dyn Fn(usize, usize) -> ControlFlow<()>;

#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Found {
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

/// A file that another of them imports is part of that contract, not one of its own. Fails if
/// one of the paths themselves cannot be read, or if there is no contract at all.
pub fn find_contracts(paths: &[PathBuf], progress: Progress) -> Result<Found> {
    let (disk, mut found) = (Disk::default(), Found::default());
    let (mut named, mut within) = (Vec::new(), Vec::new());
    for path in paths {
        if path.is_dir() {
            within.extend(folder_files(path)?);
        } else if archive::is_archive(&disk::head(path)) {
            found.take_archive(path, progress)?;
        } else {
            let file = disk.file(path)?;
            if !file.source.parsed(&path.display().to_string())?.is_schema_only()
                || paths.len() == 1
            {
                disk.contract(path)?;
                named.push(file);
            }
        }
    }
    for (done, path) in within.iter().enumerate() {
        report(progress, done, within.len())?;
        if may_be_contract(&path.to_string_lossy(), &disk::head(path)) {
            disk.file(path)
                .map_or_else(|error| found.failures.push(error), |file| named.push(file));
        }
    }
    found.take_roots(named, &disk, progress)?;
    match (found.contracts.is_empty(), found.failures.first(), paths.first()) {
        (true, Some(failure), _) => Err(failure.clone()),
        (true, None, Some(path)) => {
            Err(Error::new(ErrorCode::WrongKind, "there is no contract here")
                .hint("Choose a WSDL, a WS-Policy document, or a folder or zip that holds some.")
                .in_file(path))
        }
        _ => Ok(found),
    }
}

/// Whether a path is for [`find_contracts`], rather than a file to import.
pub fn may_hold_contracts(path: &Path) -> bool {
    let is_contract = |bytes: Vec<u8>| {
        if archive::is_archive(&bytes) {
            return !crate::import::is_workbook(&bytes);
        }
        // Metadata mentions WS-Policy too, so only XML that is broken is judged by its words.
        let source = Source::new(bytes);
        let failure = source.parsed("").err();
        failure.is_none_or(|error| was_meant_as_contract(&error, &source))
    };
    is_named_wsdl(&path.to_string_lossy())
        || (!is_large_aggregate(&disk::first_bytes(path, HEAD_BYTES))
            && disk::read_bytes(path).map_or(true, is_contract))
}

fn was_meant_as_contract(failure: &Error, source: &Source) -> bool {
    match failure.code {
        ErrorCode::WrongKind => failure.field == Some(RESPELLED),
        _ => source.mentions_contracts(),
    }
}

fn report(progress: Progress, done: usize, total: usize) -> Result<()> {
    progress(done, total).continue_value().ok_or_else(Error::cancelled)
}

fn folder_files(folder: &Path) -> Result<Vec<PathBuf>> {
    let is_shown = |entry: &walkdir::DirEntry| {
        entry.depth() == 0 || !is_hidden(&entry.file_name().to_string_lossy())
    };
    let mut files = Vec::new();
    for entry in WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_shown) {
        let entry = entry.map_err(|error| {
            let path = error.path().unwrap_or(folder).to_owned();
            Error::io(&path, "read the folder", &error.into())
        })?;
        if files.len() == FOLDER_FILES {
            return Err(Error::new(
                ErrorCode::TooLarge,
                format!("this folder holds more than {FOLDER_FILES} files"),
            )
            .hint("Choose the folder that holds the contracts.")
            .in_file(folder));
        }
        files.push(entry.into_path());
    }
    Ok(files)
}

fn is_hidden(name: &str) -> bool {
    name.starts_with('.') || name == "__MACOSX"
}

fn is_named_wsdl(path: &str) -> bool {
    path.to_lowercase().ends_with(".wsdl")
}

fn may_be_contract(path: &str, head: &[u8]) -> bool {
    is_named_wsdl(path) || Document::may_be(head)
}

impl Found {
    fn take_archive(&mut self, path: &Path, progress: Progress) -> Result<()> {
        let files = archive::read(path, |name, head| {
            !name.split('/').any(is_hidden) && may_be_contract(name, head)
        })?;
        let file = |(path, bytes)| File { path, source: Arc::new(Source::new(bytes)) };
        let files: Vec<File> = files.into_iter().map(file).collect();
        let (shelf, mut inside) = (Bundle::of(&files), Self::default());
        inside.take_roots(files, &shelf, progress)?;
        let outer = |name: &str| format!("{}/{name}", path.display());
        self.contracts.extend(
            inside
                .contracts
                .into_iter()
                .map(|found| FoundContract { origin: outer(&found.origin), ..found }),
        );
        self.failures.extend(inside.failures.into_iter().map(|error| {
            let name = outer(error.place.as_ref().map_or("", |place| &place.file));
            error.named(&name)
        }));
        Ok(())
    }

    fn take_roots(
        &mut self,
        files: Vec<File>,
        shelf: &dyn Shelf,
        progress: Progress,
    ) -> Result<()> {
        let mut graph: DiGraph<(File, Result<Contract>), ()> = DiGraph::new();
        // By where its bytes are, since a contract may hold a file under another path.
        let mut nodes = FxHashMap::default();
        let shelf = &Chosen::among(&files, shelf);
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
        crate::text::dedupe_by(&mut self.failures, Error::to_string);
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
