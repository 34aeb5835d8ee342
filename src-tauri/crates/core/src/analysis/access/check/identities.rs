//! The attributes that only say who someone is, and that nothing turns into a right.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::access::engine::Access;
use crate::model::{Attribute, AttributePurpose, Id};

impl Access {
    /// Those marked as identities that no rule, conflict or condition of a row reads, here or in
    /// whatever they are copied to.
    pub(in crate::analysis::access) fn unread_identities(&self) -> FxHashSet<Id> {
        let all = self.fed.all::<Attribute>();
        let marked = all.filter(|(_, it)| it.purpose == Some(AttributePurpose::Identity));
        let mut unread = FxHashSet::from_iter(marked.map(|(id, _)| id));
        if unread.is_empty() {
            return unread;
        }
        let (mut read, mut sources) = (Vec::new(), FxHashMap::<Id, Vec<Id>>::default());
        for rule in self.program.tables.values().flat_map(|rules| &rules.all) {
            let copy = rule.copies();
            copy.into_iter()
                .for_each(|(from, to)| sources.entry(to).or_default().push(from.attribute));
            read.extend(rule.when.iter().skip(usize::from(copy.is_some())).map(|it| it.attribute));
        }
        read.extend(self.network.conditions().map(|atom| atom.attribute));
        // A contract that asks for any value only wants to know who calls.
        let alternatives = self.network.actions.iter().flat_map(|action| action.contract.iter());
        let spelled = alternatives.flat_map(|it| &it.claims).flat_map(|it| &it.spelled);
        read.extend(spelled.map(|fact| fact.attribute));
        while let Some(attribute) = read.pop() {
            unread.remove(&attribute);
            read.extend(sources.remove(&attribute).unwrap_or_default());
        }
        unread
    }
}
