//! What each contract that was found is to a domain: new, there already, more of one that is
//! there, or a new version.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use crate::base::{Error, ErrorCode, Result};
use crate::contract::paths::{file_name, shared_tail};
use crate::contract::{
    Contract, ContractDifference, FoundContract, FoundContracts, MemoryFiles, differences,
};
use crate::model::{Federation, Id, Service};

/// What a contract that was found is to the domain.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "kebab-case")]
pub enum Novelty {
    /// No service has it.
    New,
    /// The service has all of its files.
    Here,
    /// It is the service's contract, with files that this has lacked.
    Completes,
    /// It lies where the service's contract was found, and differs from that.
    NewVersion,
}

/// A contract that was found, beside the services of one domain.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct PlannedContract {
    /// For files that only complete a service, the whole that they make with its own.
    pub found: FoundContract,
    /// What it is to the domain.
    pub novelty: Novelty,
    /// The service that `novelty` speaks of. For a new contract, one that it looks like a new
    /// version of.
    pub service: Option<Id>,
}

impl PlannedContract {
    /// How a new version differs from its service's contract, with what can turn callers away first.
    pub fn changes(&self, fed: &Federation) -> Vec<ContractDifference> {
        let service = self.service.filter(|_| self.novelty == Novelty::NewVersion);
        let old = service.and_then(|id| fed.contract_of(fed.get(id)?));
        old.map(|old| differences(old, &self.found.contract)).unwrap_or_default()
    }
}

/// One of the domain's services that has an original contract.
struct Own<'a> {
    id: Id,
    service: &'a Service,
    contract: &'a Contract,
    source: &'a str,
}

fn own_of(fed: &Federation, domain: Option<Id>) -> Vec<Own<'_>> {
    let all = fed.all::<Service>().filter(|(_, it)| Some(it.domain) == domain);
    let own = all.filter_map(|(id, service)| {
        Some(Own {
            id,
            service,
            contract: fed.contract_of(service)?,
            source: fed.source_of(service)?,
        })
    });
    own.collect()
}

impl Own<'_> {
    /// Its contract with those of `files` that it lacks.
    fn completed(&self, files: &MemoryFiles, for_it: bool) -> Result<Option<PlannedContract>> {
        if self.service.imported.is_some() {
            return Ok(None);
        }
        Ok(self.contract.supplied_with(files, for_it)?.map(|whole| PlannedContract {
            found: FoundContract {
                name: self.service.name.clone(),
                origin: self.source.to_owned(),
                contract: Arc::new(whole.found_at(Some(self.source.to_owned()))),
            },
            novelty: Novelty::Completes,
            service: Some(self.id),
        }))
    }

    /// Whether the contract lies where its own did. `renamed` holds the earlier and the present
    /// names of chosen folders.
    fn lay_at(&self, found: &FoundContract, renamed: &FxHashSet<(&str, &str)>) -> bool {
        let steps = self.source.split('/').count();
        let is_renamed = || first_steps(self.source, found).is_some_and(|it| renamed.contains(&it));
        found.contract.source() == Some(self.source)
            || (steps > 1 && shared_tail(self.source, &found.origin) == steps)
            || is_renamed()
    }
}

/// The first steps of two sources that differ in no other.
fn first_steps<'a>(old: &'a str, found: &'a FoundContract) -> Option<(&'a str, &'a str)> {
    let (old, new) = (old.split_once('/')?, found.contract.source()?.split_once('/')?);
    (old.1 == new.1).then_some((old.0, new.0))
}

/// Sets what was found beside the services of `domain`; `None` is one that is yet to be made. No
/// service is completed or renewed twice, and a file that completes one is no contract of its own.
pub fn plan(fed: &Federation, domain: Option<Id>, found: &FoundContracts) -> Vec<PlannedContract> {
    let own = own_of(fed, domain);
    let new = |found: &FoundContract| PlannedContract {
        found: found.clone(),
        novelty: Novelty::New,
        service: None,
    };
    let mut planned = Vec::from_iter(found.contracts.iter().map(new));
    let mut by_file = FxHashMap::<&[u8], Vec<&Own>>::default();
    for one in &own {
        one.contract.files().for_each(|(_, bytes)| by_file.entry(bytes).or_default().push(one));
    }
    let mut by_name = FxHashMap::<&str, Vec<&Own>>::default();
    for one in own.iter().filter(|it| it.service.imported.is_none()) {
        by_name.entry(file_name(one.source)).or_default().push(one);
    }
    let holders = |found: &FoundContract| {
        root_of(&found.contract).and_then(|root| by_file.get(root)).cloned().unwrap_or_default()
    };
    let is_same_root = |own: &Own, new: &Contract| {
        root_of(own.contract) == root_of(new)
            && file_name(own.contract.root()) == file_name(new.root())
    };

    let mut taken = FxHashSet::default();
    let same = settle(&mut planned, Novelty::Here, holders, |own, found| {
        let new = &*found.contract;
        is_same_root(own, new) && own.contract.holds(new) && new.holds(own.contract)
    });
    let renamed =
        same.iter().filter_map(|&(at, own)| first_steps(own.source, &found.contracts[at]));
    let renamed = FxHashSet::from_iter(renamed);
    taken.extend(same.iter().map(|(_, own)| own.id));
    settle(&mut planned, Novelty::Completes, holders, |own, found| {
        let is_ours = own.service.imported.is_none() && !taken.contains(&own.id);
        let has_more = is_same_root(own, &found.contract) && found.contract.holds(own.contract);
        is_ours && has_more && own.contract.lacks_a_file()
    });
    take_once(&mut planned, Novelty::Completes, &mut taken);
    settle(&mut planned, Novelty::Here, holders, |own, found| {
        let new = &*found.contract;
        let is_import = !new.serves() && root_of(own.contract) != root_of(new);
        (is_import || (is_same_root(own, new) && new.lacks_a_file())) && own.contract.holds(new)
    });
    let namesakes = |found: &FoundContract| {
        by_name
            .get(file_name(found.contract.source().unwrap_or_default()))
            .cloned()
            .unwrap_or_default()
    };
    settle(&mut planned, Novelty::NewVersion, namesakes, |own, found| {
        !taken.contains(&own.id) && own.lay_at(found, &renamed) && is_akin(own, found)
    });
    take_once(&mut planned, Novelty::NewVersion, &mut taken);

    let (files, mut left) = (MemoryFiles::of(&found.files), Vec::new());
    for one in own.iter().filter(|it| !taken.contains(&it.id) && it.service.imported.is_none()) {
        // Files that cannot join it leave it as it is, and its diagnostics say what it lacks.
        let Ok(Some(whole)) = one.completed(&files, false) else {
            left.push((one, stem(&one.service.name), operations(one.contract)));
            continue;
        };
        planned.retain(|it| {
            let is_part =
                || !it.found.contract.serves() && whole.found.contract.holds(&it.found.contract);
            let is_its = it.novelty == Novelty::Here && it.service == whole.service;
            !(is_its || (it.novelty == Novelty::New && is_part()))
        });
        planned.push(whole);
    }
    for one in planned.iter_mut().filter(|it| it.novelty == Novelty::New && !left.is_empty()) {
        one.service = lookalike(&left, &one.found);
    }
    planned
}

/// Plans only to complete contracts, with files that were chosen for `service`. The others of its
/// domain that lack the same are completed too. Fails if it lacks none of them.
pub fn supply(
    fed: &Federation,
    service: Id,
    found: &FoundContracts,
) -> Result<Vec<PlannedContract>> {
    fed.require_contract(service)?;
    let own = own_of(fed, Some(fed.require::<Service>(service)?.domain));
    let files = MemoryFiles::of(&found.files);
    let its = own.iter().find(|it| it.id == service).map(|own| own.completed(&files, true));
    let whole = its.transpose()?.flatten().ok_or_else(|| {
        let message = format!("this is not what {} lacks, or several files could be", fed.name_of(service));
        Error::new(ErrorCode::WrongKind, message)
            .hint("Choose the one file that the import names. It must have the namespace that the import gives.")
    })?;
    let others = own.iter().filter(|it| it.id != service);
    let others = others.filter_map(|own| own.completed(&files, false).ok().flatten());
    Ok([whole].into_iter().chain(others).collect())
}

fn root_of(contract: &Contract) -> Option<&[u8]> {
    contract.files().next().map(|(_, bytes)| bytes)
}

/// Gives `novelty` to each new contract that `fits` one of its `candidates`, of which the one that
/// was found nearest is taken. Gives those pairs.
fn settle<'a, 'b>(
    planned: &mut [PlannedContract],
    novelty: Novelty,
    candidates: impl Fn(&FoundContract) -> Vec<&'a Own<'b>>,
    fits: impl Fn(&Own, &FoundContract) -> bool,
) -> Vec<(usize, &'a Own<'b>)> {
    let mut settled = Vec::new();
    for (at, one) in planned.iter_mut().enumerate().filter(|(_, it)| it.novelty == Novelty::New) {
        let fitting = candidates(&one.found).into_iter().rev().filter(|own| fits(own, &one.found));
        if let Some(own) = fitting.max_by_key(|own| shared_tail(own.source, &one.found.origin)) {
            (one.novelty, one.service) = (novelty, Some(own.id));
            settled.push((at, own));
        }
    }
    settled
}

/// Where several contracts would take the place of one, none is guessed: they are new.
fn take_once(planned: &mut [PlannedContract], novelty: Novelty, taken: &mut FxHashSet<Id>) {
    let mut claims = FxHashMap::<_, usize>::default();
    for one in planned.iter().filter(|it| it.novelty == novelty) {
        *claims.entry(one.service).or_default() += 1;
    }
    for one in planned.iter_mut().filter(|it| it.novelty == novelty) {
        match claims[&one.service] {
            1 => taken.extend(one.service),
            _ => (one.novelty, one.service) = (Novelty::New, None),
        }
    }
}

/// A folder of downloads has the same file name for one unrelated contract after another.
fn is_akin(own: &Own, found: &FoundContract) -> bool {
    stem(&own.contract.suggested_name()) == stem(&found.name)
        || !operations(own.contract).is_disjoint(&operations(&found.contract))
}

/// The service of its name but for a number at the end, or else with most of its operations.
fn lookalike(own: &[(&Own, String, FxHashSet<&str>)], found: &FoundContract) -> Option<Id> {
    let (new, new_stem) = (operations(&found.contract), stem(&found.name));
    let likeness = own.iter().filter_map(|(own, stem, old)| {
        let shared = old.intersection(&new).count();
        let shares_most = shared > 1 && 2 * shared > old.len().max(new.len());
        let (is_named, tail) = (*stem == new_stem, shared_tail(own.source, &found.origin));
        (is_named || shares_most)
            .then(|| (is_named, tail, own.service.name == found.name, shared, own.id))
    });
    likeness.max().map(|(.., id)| id)
}

fn operations(contract: &Contract) -> FxHashSet<&str> {
    contract.operations().into_iter().flatten().collect()
}

/// `orders` for `Orders`, `Orders2` and `Orders_v2.1`.
fn stem(name: &str) -> String {
    let is_joint = |c: char| "._- ".contains(c);
    let bare = name.trim_end_matches(|c: char| c.is_ascii_digit() || is_joint(c));
    let bare = bare.strip_suffix(['v', 'V']).filter(|_| bare.len() < name.len()).unwrap_or(bare);
    bare.trim_end_matches(is_joint).to_lowercase()
}
