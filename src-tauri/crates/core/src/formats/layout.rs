//! Where each service's files go: `DOMAIN/NAME/`, whatever the names are.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::safe_name;
use crate::base::text::unique_name;
use crate::model::{Domain, Federation, Id, Service};

/// A folder for each service that no other has, even where letter case is ignored.
pub struct Layout(FxHashMap<Id, String>);

impl Layout {
    pub fn of(fed: &Federation) -> Self {
        let (mut folders, mut taken) = (FxHashMap::default(), FxHashSet::default());
        let mut claim = |wanted: String| {
            let folder = unique_name(&wanted, |folder| taken.contains(&folder.to_lowercase()));
            taken.insert(folder.to_lowercase());
            folder
        };
        for (id, domain) in fed.all::<Domain>() {
            folders.insert(id, claim(safe_name(&domain.name)));
        }
        for (id, service) in fed.all::<Service>() {
            let domain = folders.get(&service.domain).cloned().unwrap_or_default();
            folders.insert(id, claim(format!("{domain}/{}", safe_name(&service.name))));
        }
        Self(folders)
    }

    /// Relative, with `/`.
    pub fn folder(&self, service: Id) -> &str {
        self.0.get(&service).map_or("", String::as_str)
    }
}
