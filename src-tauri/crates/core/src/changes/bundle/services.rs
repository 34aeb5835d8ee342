//! The published services become imported ones, but for those that are described here.

use rustc_hash::FxHashMap;

use super::importer::{BundleEffect, Importer};
use crate::base::{Error, Result};
use crate::contract;
use crate::formats::bundle::Published;
use crate::model::edit::ImportedService;
use crate::model::{Domain, Id, Imported, ImportedFrom, Service};

impl Importer<'_> {
    pub(super) fn services(&mut self, theirs: &[Published]) -> Result<()> {
        let mut ours: FxHashMap<String, Id> =
            self.fed.all::<Service>().map(|(id, _)| (self.fed.name_of(id), id)).collect();
        for published in theirs {
            let name = published.qualified_name();
            let placed = self.service(published, ours.remove(&name));
            placed.map_err(|error| Error {
                message: format!("{name}: {}", error.message),
                ..error
            })?;
        }
        let mut rest = Vec::from_iter(ours.into_values());
        rest.retain(|&id| self.fed.get(id).is_some_and(Service::is_from_bundle));
        rest.sort_unstable();
        for id in rest {
            // What still calls it is denied from now on, as it would be in production.
            if !self.retire(id)? && self.fed.require::<Service>(id)?.promoted {
                self.changed(self.fed.describe(id), "withdrawn, so no longer promoted");
                self.fed.change::<Service>(id, |own| own.promoted = false)?;
            }
        }
        Ok(())
    }

    fn service(&mut self, published: &Published, known: Option<Id>) -> Result<()> {
        let (name, version) = (published.qualified_name(), published.version);
        let old = known.and_then(|id| self.fed.get::<Service>(id)).cloned();
        if old.as_ref().is_some_and(|own| !own.is_from_bundle() && !own.is_placeholder()) {
            self.tell(BundleEffect::Skip, format!("service {name}"), "it is this workspace's own");
            return Ok(());
        }
        let domain = self.fed.find_domain(&published.domain).unwrap_or_else(|_| {
            self.tell(BundleEffect::Add, format!("domain {}", published.domain), "");
            self.fed.add(Domain::new(&published.domain))
        });
        let before = old.as_ref().and_then(|own| self.fed.contract_of(own)).cloned();
        let service = ImportedService {
            name: &published.name,
            contract: published.contract.clone(),
            issuer: &published.issuer,
            actions: &published.actions,
            imported: Imported { from: ImportedFrom::Bundle, version: Some(version) },
        };
        let id = self.fed.put_imported(domain, known, service)?;
        if self.fed.get::<Service>(id) == old.as_ref() {
            return Ok(());
        }
        let Some(was) = old.and_then(|own| own.imported?.version) else {
            let effect = if known.is_some() { BundleEffect::Change } else { BundleEffect::Add };
            self.tell(effect, format!("service {name}"), format!("version {version}"));
            return Ok(());
        };
        if was > version {
            self.report.is_older = true;
            self.warn(format!("The bundle has an older version of {name}: {version}, not {was}."));
        }
        let mut details = vec![format!("version {was} → {version}")];
        if let Some(old) = &before {
            let differences = contract::differences(old, &published.contract);
            details.extend(differences.into_iter().map(|it| it.text));
        }
        self.changed(format!("service {name}"), details.join("; "));
        Ok(())
    }
}
