//! The federation as an import has changed it so far.

use rustc_hash::{FxHashMap, FxHashSet};

use super::index::Index;
use super::request::{Destination, ImportRequest, PlanEffect, PlanItem};
use crate::base::{Error, Result};
use crate::model::{Domain, Federation, Id, Record, validate};

/// The federation as the import has changed it so far.
pub(super) struct PlanBuilder {
    pub(super) fed: Federation,
    /// `None` for the federation.
    pub(super) owner: Option<Id>,
    /// Whether unknown attributes and values are added rather than refused.
    pub(super) declare: bool,
    pub(super) index: Index,
    pub(super) items: Vec<PlanItem>,
    pub(super) notes: Vec<String>,
    pub(super) unlisted: Vec<String>,
    /// The attributes whose values have had a note of this kind: one is enough.
    pub(super) noted: FxHashSet<(Id, &'static str)>,
    /// Where in the file each record comes from.
    pub(super) lines: FxHashMap<Id, u32>,
}

impl PlanBuilder {
    pub(super) fn new(fed: &Federation, request: &ImportRequest) -> Result<Self> {
        let mut draft = Self {
            fed: fed.clone(),
            owner: None,
            declare: request.declare,
            index: Index::of(fed),
            items: Vec::new(),
            notes: Vec::new(),
            unlisted: Vec::new(),
            noted: FxHashSet::default(),
            lines: FxHashMap::default(),
        };
        match &request.into {
            Destination::Federation => {}
            Destination::Domain { id } => {
                draft.owner = fed.require::<Domain>(*id).map(|_| Some(*id))?
            }
            Destination::NewDomain { name } => {
                draft.owner = Some(draft.fed.add(Domain::new(name.trim())));
                validate(&draft.fed).map_err(|(_, error)| error)?;
                draft.report(PlanEffect::Add, "domain", name.trim(), "");
            }
        }
        Ok(draft)
    }

    pub(super) fn domain(&self) -> Result<Id> {
        self.owner.ok_or_else(|| {
            Error::invalid("the federation has only attributes; rows and users belong to a domain")
                .hint("Choose the domain.")
        })
    }

    pub(super) fn add(&mut self, record: impl Into<Record>, line: Option<u32>) -> Id {
        let id = self.fed.add(record);
        self.lines.extend(line.map(|line| (id, line)));
        id
    }

    pub(super) fn report(
        &mut self,
        effect: PlanEffect,
        kind: &'static str,
        name: &str,
        detail: impl Into<String>,
    ) {
        self.items.push(PlanItem { effect, kind, name: name.to_owned(), detail: detail.into() });
    }

    pub(super) fn skip(&mut self, kind: &'static str, name: &str, why: impl Into<String>) {
        self.report(PlanEffect::Skip, kind, name, why);
    }
}

pub(super) const THERE_ALREADY: &str = "is there already";
