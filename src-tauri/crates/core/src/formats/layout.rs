//! Where each service's files go: `DOMAIN/NAME/`, whatever the names are.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::safe_name;
use crate::base::text::unique_name;
use crate::model::{Domain, Federation, Id, Service};

/// A folder for each service that no other has, even where letter case is ignored.
pub struct Layout(FxHashMap<Id, String>);

impl Layout {
    /// Where two names would share a folder, the later record's gains a number.
    pub fn of(fed: &Federation) -> Self {
        let (mut folders, mut names) = (FxHashMap::default(), FileNames::default());
        for (id, domain) in fed.all::<Domain>() {
            folders.insert(id, names.claim(&safe_name(&domain.name)));
        }
        for (id, service) in fed.all::<Service>() {
            let domain = folders.get(&service.domain).cloned().unwrap_or_default();
            folders.insert(id, names.claim(&format!("{domain}/{}", safe_name(&service.name))));
        }
        Self(folders)
    }

    /// Relative, with `/`.
    pub fn folder(&self, service: Id) -> &str {
        self.0.get(&service).map_or("", String::as_str)
    }
}

/// Gives out names that differ even where a file system ignores case.
#[derive(Default)]
pub(super) struct FileNames(FxHashSet<String>);

impl FileNames {
    pub fn claim(&mut self, wanted: &str) -> String {
        let name = unique_name(wanted, |name| self.0.contains(&name.to_lowercase()));
        self.0.insert(name.to_lowercase());
        name
    }
}
