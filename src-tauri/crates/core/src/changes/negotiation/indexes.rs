//! A subject's rows and attributes, found by what a proposal calls them. A proposal may have
//! thousands of changes, so none of them may search the federation.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::*;

/// The subject's rows by [`PortableRow::key`].
pub(super) fn rows_by_key(fed: &Federation, subject: Subject) -> FxHashMap<String, Id> {
    subject.rows(fed).map(|(id, row)| (row.key(), id)).collect()
}

/// Rows by [`PortableRow::question`].
pub(super) type Rivals = FxHashMap<String, Vec<(Id, PortableRow)>>;

pub(super) fn rivals(rows: impl Iterator<Item = (Id, PortableRow)>) -> Rivals {
    let mut rivals = Rivals::default();
    rows.for_each(|(id, row)| rivals.entry(row.question()).or_default().push((id, row)));
    rivals
}

/// The attributes of the two sides, by URI.
#[derive(Clone, Default)]
pub(super) struct Attributes([FxHashMap<String, Known>; 2]);

#[derive(Clone)]
pub(super) struct Known {
    pub id: Id,
    /// `None` for an open attribute.
    pub values: Option<FxHashSet<String>>,
}

impl Known {
    pub fn of(id: Id, attribute: &Attribute) -> Self {
        Self { id, values: attribute.values.as_ref().map(|all| all.iter().cloned().collect()) }
    }

    pub fn allows(&self, value: &str) -> bool {
        self.values.as_ref().is_none_or(|values| values.contains(value))
    }
}

impl Attributes {
    pub fn of(fed: &Federation, subject: Subject) -> Self {
        let mut all = Self::default();
        for side in [Side::Domain, Side::Host] {
            let own = fed.attributes_of(subject.party(side));
            all.of_side(side).extend(own.map(|(id, it)| (it.uri.clone(), Known::of(id, it))));
        }
        all
    }

    pub fn get(&self, side: Side, uri: &str) -> Option<&Known> {
        self.0[usize::from(side == Side::Host)].get(uri)
    }

    pub fn of_side(&mut self, side: Side) -> &mut FxHashMap<String, Known> {
        &mut self.0[usize::from(side == Side::Host)]
    }
}

/// Only comments depend on a row. So rows are taken out as plain records, and this follows once.
pub(super) fn drop_stray_comments(fed: &mut Federation) {
    let stray = fed.all::<Comment>().filter(|(_, comment)| fed.record(comment.about).is_none());
    for id in Vec::from_iter(stray.map(|(id, _)| id)) {
        fed.records.remove(&id);
    }
}
