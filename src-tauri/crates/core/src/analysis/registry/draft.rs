//! What publishing a service would store now.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::analysis::promotion::{Promoter, Promotion};
use crate::base::{Error, Result};
use crate::contract::Contract;
use crate::model::{Federation, Id, Leak, Row, Service, UsedRow};

pub(crate) struct PublicationDraft {
    pub original: Arc<Contract>,
    pub promoted: Arc<Contract>,
    pub digest: String,
    pub rows: Vec<UsedRow>,
    pub leaks: Vec<Leak>,
}

impl PublicationDraft {
    pub fn of(fed: &Federation, promoter: &Promoter, service: Id) -> Result<Self> {
        check_publishable(fed, service)?;
        Self::from_promotion(fed, &promoter.promote(service)?)
    }

    /// Fails if the promotion is blocked.
    pub(crate) fn from_promotion(fed: &Federation, promotion: &Promotion) -> Result<Self> {
        let files = promotion.checked()?.files().iter();
        let promoted =
            Contract::from_files(files.map(|file| (file.path().into(), file.bytes())).collect())?;
        let used: BTreeSet<Id> = promotion.tokens.iter().flat_map(|token| token.rows()).collect();
        let row = |id| {
            let row = fed.get::<Row>(id)?;
            Some(UsedRow { id, row: row.clone(), text: fed.table_row_text(row) })
        };
        Ok(Self {
            original: promotion.contract.clone(),
            digest: super::integrity::digest(&promoted),
            promoted: Arc::new(promoted),
            rows: used.into_iter().filter_map(row).collect(),
            leaks: super::leaks::leaks_of(promotion),
        })
    }
}

/// Those of `rows` that `others` lacks, whatever their ids.
pub(super) fn rows_apart<'a>(rows: &'a [UsedRow], others: &[UsedRow]) -> Vec<&'a UsedRow> {
    let others: rustc_hash::FxHashSet<&Row> = others.iter().map(|used| &used.row).collect();
    rows.iter().filter(|used| !others.contains(&used.row)).collect()
}

/// Whether the service is of a kind that can be published. Its promotion may still be blocked.
pub(crate) fn check_publishable(fed: &Federation, service: Id) -> Result<()> {
    if fed.require::<Service>(service)?.is_from_bundle() {
        let message = format!("{} comes from the federation's bundle", fed.name_of(service));
        return Err(
            Error::invalid(message).hint("Only the federation's own workspace publishes it.")
        );
    }
    fed.require_contract(service).map(drop)
}

/// The services that are marked as promoted and can be published.
pub fn marked_for_publishing(fed: &Federation) -> Vec<Id> {
    let marked = fed.all::<Service>().filter(|(_, service)| service.promoted);
    marked.map(|(id, _)| id).filter(|&id| check_publishable(fed, id).is_ok()).collect()
}
