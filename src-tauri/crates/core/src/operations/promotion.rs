//! Restating contracts in federated attributes, and writing the results.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use tracing::instrument;

use super::saving::{self, Confirm};
use crate::analysis::promotion::{Promoter, Promotion};
use crate::base::Result;
use crate::formats::Layout;
use crate::io::files::Outputs;
use crate::model::{Federation, Id, Leak};

/// Promotes a service's contract, and writes nothing. A blocked promotion is no error: its
/// diagnostics say what to mend.
#[instrument(skip_all, fields(service = fed.name_of(service)))]
pub fn promote(fed: &Federation, service: Id) -> Result<Promotion> {
    Promoter::new(fed).promote(service)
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
