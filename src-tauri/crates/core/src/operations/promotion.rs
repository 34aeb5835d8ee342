//! Restating contracts in federated attributes, and writing the results.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use tracing::instrument;

use super::saving::{self, Confirm};
pub use crate::analysis::promotion::{Mend, Remark, mends, remarks};
use crate::analysis::promotion::{Promoter, Promotion};
use crate::base::Result;
use crate::contract::Remedy;
use crate::formats::Layout;
use crate::io::files::Outputs;
use crate::model::{Federation, Id, Leak, Service};

/// Promotes a service's contract, and writes nothing. A blocked promotion is no error: its
/// diagnostics say what to mend.
#[instrument(skip_all, fields(service = fed.name_of(service)))]
pub fn promote(fed: &Federation, service: Id) -> Result<Promotion> {
    Promoter::new(fed).promote(service)
}

/// Every service that is marked as promoted and has a contract.
pub fn marked(fed: &Federation) -> Vec<Id> {
    let all = fed.all::<Service>().filter(|(_, it)| it.promoted && it.contract.is_some());
    all.map(|(id, _)| id).collect()
}

/// Promotes these services, and gives the [`mends`] that they wait for.
#[instrument(skip_all, fields(services = services.len()))]
pub fn mends_for(fed: &Federation, services: &[Id]) -> Result<Vec<Mend>> {
    let promoter = Promoter::new(fed);
    let each = services.par_iter().map(|&id| Ok((id, promoter.promote(id)?.diagnostics)));
    let each: Vec<_> = each.collect::<Result<_>>()?;
    Ok(mends(fed, each.iter().map(|(id, diagnostics)| (*id, &diagnostics[..]))))
}

/// The other services of its domain that are marked as promoted, and wait for a remedy which
/// `is_given`. Each comes with those remedies.
pub fn alike(
    fed: &Federation,
    service: Id,
    is_given: impl Fn(&Remedy) -> bool,
) -> Result<BTreeMap<Id, Vec<Remedy>>> {
    let (promoter, domain) = (Promoter::new(fed), fed.require::<Service>(service)?.domain);
    let is_sibling =
        |&id: &Id| id != service && fed.get::<Service>(id).is_some_and(|it| it.domain == domain);
    let mut alike = BTreeMap::<_, Vec<_>>::new();
    for id in marked(fed).into_iter().filter(is_sibling) {
        let remedies = promoter.promote(id)?.diagnostics.into_iter().filter_map(|it| it.remedy);
        remedies.filter(&is_given).for_each(|remedy| alike.entry(id).or_default().push(remedy));
    }
    Ok(alike)
}

/// The local names that would leave with a service's contract. Fails if its promotion is blocked.
pub fn leaks(fed: &Federation, service: Id) -> Result<Vec<Leak>> {
    let promotion = promote(fed, service)?;
    promotion.checked().map(|_| crate::analysis::registry::leaks_of(&promotion))
}

/// Promotes a contract into `out/DOMAIN/NAME/`, and gives its root file. Fails if it is blocked.
#[instrument(name = "save_promotion", skip_all, fields(?out))]
pub fn save(fed: &Federation, service: Id, out: &Path, confirm: impl Confirm) -> Result<PathBuf> {
    let (promotion, inside) = (promote(fed, service)?, out.join(Layout::of(fed).folder(service)));
    saving::save(&Outputs::promotion(promotion.checked()?, &inside)?, confirm)
}

/// Promotes many contracts on all cores, and writes those that are not blocked inside
/// `out/DOMAIN/NAME/` if there is an `out`. Gives what `report` makes of each promotion, the path of
/// its root file and the files that it replaced.
///
/// With `confirm`, every promotion is kept until that one question is answered.
#[instrument(skip_all, fields(services = services.len(), ?out))]
pub fn promote_each<T: Send>(
    fed: &Federation,
    services: &[Id],
    out: Option<&Path>,
    confirm: Option<impl Confirm>,
    report: impl Fn(Promotion, Option<PathBuf>, Vec<PathBuf>) -> T + Sync,
) -> Result<Vec<T>> {
    services.iter().try_for_each(|&service| fed.require_contract(service).map(drop))?;
    let (promoter, layout) = (Promoter::new(fed), Layout::of(fed));
    let files_of = |promotion: &Promotion| {
        let inside = |out: &Path| out.join(layout.folder(promotion.service));
        let ready = out.zip(promotion.checked().ok());
        ready.map(|(out, promoted)| Outputs::promotion(promoted, &inside(out))).transpose()
    };
    let replaced = |files: &Option<Outputs>| files.iter().flat_map(Outputs::replaced).collect();
    let finish = |promotion: Promotion| {
        let files = files_of(&promotion)?;
        let (replaced, root) = (replaced(&files), files.map(|files| files.write()).transpose()?);
        Ok(report(promotion, root, replaced))
    };
    let promotions = services.par_iter().map(|&service| promoter.promote(service));
    let Some(confirm) = confirm else { return promotions.map(|it| finish(it?)).collect() };
    let promotions: Vec<Promotion> = promotions.collect::<Result<_>>()?;
    let lost = promotions.par_iter().map(|promotion| Ok(replaced(&files_of(promotion)?)));
    confirm(&lost.collect::<Result<Vec<Vec<_>>>>()?.concat())?;
    promotions.into_par_iter().map(finish).collect()
}
