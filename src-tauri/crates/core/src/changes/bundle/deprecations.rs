//! What is deprecated becomes what the bundle says.

use rustc_hash::FxHashMap;

use super::importer::Importer;
use crate::base::Result;
use crate::formats::bundle::Content;
use crate::model::{Attribute, AttributeDefinition, Deprecation, Id};

type Marks = FxHashMap<Id, Vec<Deprecation>>;

impl Importer<'_> {
    /// Takes them off while the attributes change, so that being a successor keeps nothing here.
    pub(super) fn take_deprecations(&mut self) -> Result<Marks> {
        let marked = self.fed.attributes_of(None).filter(|(_, own)| !own.deprecated.is_empty());
        let marks = Marks::from_iter(marked.map(|(id, own)| (id, own.deprecated.clone())));
        for &id in marks.keys() {
            self.fed.change::<Attribute>(id, |own| own.deprecated.clear())?;
        }
        Ok(marks)
    }

    /// What the federation has removed, and rows here still use, keeps its mark and its successor.
    pub(super) fn deprecations(&mut self, theirs: &Content, mut before: Marks) -> Result<()> {
        let defined: FxHashMap<&str, &AttributeDefinition> =
            theirs.attributes.iter().map(|it| (&*it.uri, it)).collect();
        let has = |uri: &str, value: &Option<String>| {
            let values = defined.get(uri).map(|it| it.values.as_ref().zip(value.as_ref()));
            values.is_some_and(|both| both.is_none_or(|(all, value)| all.contains(value)))
        };
        let marks = |uri: String| theirs.deprecations.iter().filter(move |(of, _)| *of == uri);
        let stays = |uri: &str, value: &Option<String>| {
            has(uri, value)
                && !marks(uri.to_owned()).any(|(_, it)| it.value.is_none() || it.value == *value)
        };
        let ours = Vec::from_iter(self.fed.attributes_of(None).map(|(id, own)| (id, own.clone())));
        for (id, attribute) in ours {
            let old = before.remove(&id).unwrap_or_default();
            let mut new = Vec::from_iter(marks(attribute.uri.clone()).map(|(_, it)| it.clone()));
            for own in old.iter().filter(|it| !has(&attribute.uri, &it.value)) {
                if own.value.iter().all(|value| attribute.allows(value)) {
                    let successor = own.successor.clone().filter(|it| stays(&it.uri, &it.value));
                    new.push(Deprecation { successor, ..own.clone() });
                }
            }
            let marked = new.iter().filter(|it| !old.contains(it));
            let marked = marked.map(|it| {
                format!("deprecated: {}", self.fed.deprecation_text(&attribute.name, it))
            });
            let cleared = old.iter().filter(|own| {
                has(&attribute.uri, &own.value) && !new.iter().any(|it| it.value == own.value)
            });
            let cleared = cleared
                .map(|it| format!("{} is no longer deprecated", it.subject(&attribute.name)));
            let changes = Vec::from_iter(marked.chain(cleared));
            if !changes.is_empty() {
                self.changed(self.fed.describe(id), changes.join("; "));
            }
            if !new.is_empty() {
                self.fed.change::<Attribute>(id, |own| own.deprecated = new)?;
            }
        }
        Ok(())
    }
}
