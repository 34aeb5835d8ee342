//! Attributes by owner, and then by name or URI.

use rustc_hash::FxHashMap;

use crate::model::{Attribute, Federation, Id};

/// Attributes by owner, and then by name or URI.
#[derive(Default)]
pub(super) struct Index {
    names: FxHashMap<(Option<Id>, String), Id>,
    uris: FxHashMap<(Option<Id>, String), Id>,
}

impl Index {
    pub fn of(fed: &Federation) -> Self {
        let mut index = Self::default();
        fed.all::<Attribute>().for_each(|(id, attribute)| index.insert(id, attribute));
        index
    }

    pub fn insert(&mut self, id: Id, attribute: &Attribute) {
        self.names.insert((attribute.owner, attribute.name.clone()), id);
        self.uris.insert((attribute.owner, attribute.uri.clone()), id);
    }

    pub fn rename(&mut self, id: Id, old: &Attribute, new: &Attribute) {
        self.names.remove(&(old.owner, old.name.clone()));
        self.insert(id, new);
    }

    pub fn by_name(&self, owner: Option<Id>, name: &str) -> Option<Id> {
        self.names.get(&(owner, name.to_owned())).copied()
    }

    pub fn by_uri(&self, owner: Option<Id>, uri: &str) -> Option<Id> {
        self.uris.get(&(owner, uri.to_owned())).copied()
    }
}
