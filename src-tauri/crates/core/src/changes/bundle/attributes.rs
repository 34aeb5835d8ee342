//! The federated attributes become the bundle's.

use rustc_hash::{FxHashMap, FxHashSet};

use super::importer::{BundleEffect, Importer};
use crate::base::Result;
use crate::base::text::{dedupe, listing, unique_name};
use crate::changes::definitions::federated;
use crate::model::{Attribute, AttributeDefinition, Id, Record, definition_differences};

impl Importer<'_> {
    pub(super) fn attributes(&mut self, theirs: &[AttributeDefinition]) -> Result<()> {
        let ours = self.fed.attributes_of(None).map(|(id, own)| (id, AttributeDefinition::of(own)));
        let mut ours: Vec<_> = ours.collect();
        let mut take = |is_it: &dyn Fn(&AttributeDefinition) -> bool| {
            ours.iter().position(|(_, own)| is_it(own)).map(|at| ours.remove(at))
        };
        // The URI is an attribute's identity; the name finds one whose URI has changed.
        let by_uri: Vec<_> = theirs.iter().map(|new| take(&|own| own.uri == new.uri)).collect();
        let pairs = theirs.iter().zip(by_uri);
        let pairs: Vec<_> = pairs
            .map(|(new, own)| (new, own.or_else(|| take(&|it| it.name == new.name))))
            .collect();
        let names: FxHashSet<&str> = theirs.iter().map(|new| &*new.name).collect();
        for (id, own) in &ours {
            if !self.retire(*id)? && names.contains(&*own.name) {
                let is_taken =
                    |name: &str| names.contains(name) || ours.iter().any(|(_, it)| it.name == name);
                let name = unique_name(&own.name, is_taken);
                self.changed(self.fed.describe(*id), format!("its name becomes \"{name}\""));
                self.fed.change::<Attribute>(*id, |own| own.name = name)?;
            }
        }
        let used = self.used_values();
        for (new, own) in pairs {
            match own {
                Some((id, old)) => self.update(id, &old, new.clone(), used.get(&id))?,
                None => {
                    let id = self.fed.add(federated(self.fed, new));
                    self.tell(BundleEffect::Add, self.fed.describe(id), &new.uri);
                }
            }
        }
        Ok(())
    }

    fn update(
        &mut self,
        id: Id,
        old: &AttributeDefinition,
        mut new: AttributeDefinition,
        used: Option<&Vec<String>>,
    ) -> Result<()> {
        let what = self.fed.describe(id);
        if let Some(values) = &mut new.values {
            let mut kept = Vec::from_iter(
                used.into_iter().flatten().filter(|it| !values.contains(it)).cloned(),
            );
            dedupe(&mut kept);
            if !kept.is_empty() {
                self.warn(format!(
                    "In the bundle the {what} does not have {}. It stays here, as rows use it, but the federation will not pass it on.",
                    listing(&kept, 5)
                ));
            }
            values.extend(kept);
        }
        let changes = definition_differences(old, &new);
        if !changes.is_empty() {
            self.changed(what, changes.join("; "));
        }
        let declared = federated(self.fed, &new);
        self.fed.change::<Attribute>(id, |own| *own = Attribute { source: own.source, ..declared })
    }

    /// The values that records other than attributes name, by attribute.
    fn used_values(&self) -> FxHashMap<Id, Vec<String>> {
        let mut used: FxHashMap<Id, Vec<String>> = FxHashMap::default();
        for record in self.fed.records.values().filter(|it| !matches!(***it, Record::Attribute(_)))
        {
            Record::clone(record)
                .for_each_value(&mut |id, value| used.entry(id).or_default().push(value.clone()));
        }
        used
    }
}
