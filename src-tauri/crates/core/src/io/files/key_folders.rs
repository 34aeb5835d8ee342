//! Which folder of keys is which domain's. A folder is named after its domain, and follows it
//! when it is renamed: partners know the domain by that key.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::output::write_file;
use crate::base::{Result, safe_name};
use crate::io::workspace::Workspace;
use crate::model::{Domain, Federation, Id};

const LABEL: &str = "domain.json";
/// How far back the history is searched for the owner of a folder without a label.
const ENTRIES_SEARCHED: usize = 200;

/// Lies in a folder and says whose it is. Ids are only unique within a workspace, and several
/// may share their keys, so a label counts only where the names bear it out.
#[derive(Clone, Serialize, Deserialize)]
struct Label {
    id: Id,
    /// All that the folder has had.
    names: BTreeSet<String>,
    /// An entry of the history after which the domain had one of them.
    revision: u32,
}

pub(super) struct KeyFolders {
    root: PathBuf,
    revision: u32,
    /// The name that each domain's folder should have.
    wanted: BTreeMap<Id, String>,
    /// The folders that are nobody's so far.
    free: BTreeMap<String, Option<Label>>,
    owned: BTreeMap<Id, (String, Option<Label>)>,
}

impl KeyFolders {
    /// Finds each domain's folder in `root`, and renames it if need be. Some may not exist yet.
    pub fn settle(root: PathBuf, fed: &Federation, workspace: &mut Workspace) -> Result<Self> {
        let entries = fs::read_dir(&root).into_iter().flatten().flatten();
        let folders = entries.filter(|entry| entry.path().is_dir()).filter_map(|entry| {
            let label = fs::read(entry.path().join(LABEL)).unwrap_or_default();
            Some((entry.file_name().into_string().ok()?, serde_json::from_slice(&label).ok()))
        });
        let mut all = Self {
            revision: workspace.revision(),
            wanted: fed.all::<Domain>().map(|(id, own)| (id, safe_name(&own.name))).collect(),
            free: folders.collect(),
            owned: BTreeMap::new(),
            root,
        };
        all.match_labels(workspace);
        for (id, name) in all.wanted.clone() {
            all.claim(id, &name);
        }
        all.match_shared();
        all.match_former_names(workspace)?;
        all.rename();
        Ok(all)
    }

    pub fn paths(&self) -> impl Iterator<Item = (Id, PathBuf)> {
        self.owned.iter().map(|(&id, (name, _))| (id, self.root.join(name)))
    }

    /// Those that no domain uses.
    pub fn unused(&self) -> Vec<PathBuf> {
        let folders = self.free.keys().map(|name| self.root.join(name));
        folders.filter(|folder| folder.join("cert.pem").exists()).collect()
    }

    /// Keys may be read-only. A folder that cannot be labelled is still found by the history.
    pub fn label(&self) {
        for (&id, (folder, old)) in &self.owned {
            let folder = self.root.join(folder);
            let mut names = old.as_ref().map(|old| old.names.clone()).unwrap_or_default();
            names.extend(self.wanted.get(&id).cloned());
            if old.as_ref().is_none_or(|old| old.id != id || old.names != names)
                && folder.is_dir()
                && let Ok(text) = serde_json::to_vec(&Label { id, names, revision: self.revision })
            {
                _ = write_file(&folder.join(LABEL), &text);
            }
        }
    }

    fn claim(&mut self, id: Id, folder: &str) {
        if !self.owned.contains_key(&id)
            && let Some(found) = self.free.remove_entry(folder)
        {
            self.owned.insert(id, found);
        }
    }

    fn match_labels(&mut self, workspace: &mut Workspace) {
        let labelled = self.free.clone().into_iter().filter_map(|(name, it)| Some((name, it?)));
        let mut labelled = Vec::from_iter(labelled);
        // Of a folder and its copy, the one with the domain's name counts.
        labelled.sort_by_key(|(name, label)| self.wanted.get(&label.id) != Some(name));
        for (folder, Label { id, names, revision }) in labelled {
            let Some(name) = self.wanted.get(&id) else { continue };
            let mut then = || {
                // The entry itself may be gone, if it was about users' loans.
                let entry = workspace.log().ok()?.into_iter().find(|it| it.revision <= revision)?;
                name_in(&*workspace.federation_at(entry.revision).ok()?, id)
            };
            if names.contains(name) || then().is_some_and(|name| names.contains(&name)) {
                self.claim(id, &folder);
            }
        }
    }

    /// For a folder that another workspace has renamed.
    fn match_shared(&mut self) {
        for (id, name) in self.wanted.clone() {
            let had_it = |label: &Option<Label>| label.iter().any(|it| it.names.contains(&name));
            let found = self.free.iter().find(|(_, label)| had_it(label));
            if let Some(folder) = found.map(|(folder, _)| folder.clone()) {
                self.claim(id, &folder);
            }
        }
    }

    /// For keys that were put there by hand or by an earlier release, and not served since.
    fn match_former_names(&mut self, workspace: &mut Workspace) -> Result<()> {
        let is_settled = |all: &Self| all.free.is_empty() || all.owned.len() == all.wanted.len();
        if is_settled(self) {
            return Ok(());
        }
        let (entries, ids) = (workspace.log()?, Vec::from_iter(self.wanted.keys().copied()));
        for entry in entries.iter().take(ENTRIES_SEARCHED).chain(entries.last()) {
            let then = workspace.federation_at(entry.revision)?;
            for &id in &ids {
                name_in(&then, id).inspect(|name| self.claim(id, name));
            }
            if is_settled(self) {
                break;
            }
        }
        Ok(())
    }

    /// Replaces nothing: a folder that cannot have its domain's name is used under another.
    fn rename(&mut self) {
        // With the labels in place first, a crash between two renames loses track of nothing.
        self.label();
        let is_taken = |name: &str| self.root.join(name).symlink_metadata().is_ok();
        let spare = |name: &str| crate::base::text::unique_name(&format!("{name}~"), is_taken);
        // All step aside first, since two domains may have swapped their names.
        for steps_aside in [true, false] {
            for (id, (folder, _)) in &mut self.owned {
                let Some(name) = self.wanted.get(id).filter(|&name| name != folder) else {
                    continue;
                };
                if self.free.contains_key(name) {
                    continue;
                }
                let to = if steps_aside { spare(name) } else { name.clone() };
                if !is_taken(&to) && move_folder(&self.root, folder, &to) {
                    *folder = to;
                }
            }
        }
        for (&id, name) in &self.wanted {
            let is_anothers = self.owned.values().any(|(folder, _)| folder == name);
            let new = || (if is_anothers { spare(name) } else { name.clone() }, None);
            self.owned.entry(id).or_insert_with(new);
        }
    }
}

fn name_in(fed: &Federation, id: Id) -> Option<String> {
    fed.get::<Domain>(id).map(|domain| safe_name(&domain.name))
}

fn move_folder(root: &Path, from: &str, to: &str) -> bool {
    fs::rename(root.join(from), root.join(to)).is_ok()
}
