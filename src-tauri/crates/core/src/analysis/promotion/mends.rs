//! What to mend first: one answer for all the services that wait for it, with what it unblocks.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use super::promoter::Promoter;
use crate::base::cancel::checkpoint;
use crate::base::text::unique_name;
use crate::base::{Error, Result};
use crate::contract::{Diagnostic, Remedy, Severity};
use crate::model::edit::{Declarations, MapTarget, contracts};
use crate::model::{Attribute, Federation, Id, Service};

/// One thing that some services of a domain all need.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Mend {
    /// Whose services they are.
    pub domain: Id,
    /// What they need, such as ``a mapping for the claim `role` ``.
    pub need: String,
    /// The gravest of their diagnostics. Its remedy is the way out for all.
    pub diagnostic: Diagnostic,
    /// Those that need it.
    pub services: Vec<Id>,
    /// Those that were no longer blocked when it was tried: with the issuer as the domain's own,
    /// or the claim or URI as a new federated one. `None` if there is nothing to try.
    pub unblocks: Option<Vec<Id>>,
    /// For an issuer, those that were no longer blocked when they all kept it as a third party's.
    pub unblocks_if_kept: Option<Vec<Id>>,
}

/// Groups the diagnostics of some services by their way out, and tries each that would end a
/// block. Blocks come first, and of those the ones that unblock most.
pub fn mends<'a>(
    fed: &Federation,
    diagnostics: impl IntoIterator<Item = (Id, &'a [Diagnostic])>,
) -> Vec<Mend> {
    let diagnostics = Vec::from_iter(diagnostics);
    // A claim that blocks one service may be optional in another, which is then not unblocked.
    let blocked = diagnostics.iter().filter(|(_, all)| all.iter().any(Diagnostic::blocks));
    let blocked = FxHashSet::from_iter(blocked.map(|&(id, _)| id));
    let mut mends = grouped(fed, diagnostics);
    let tried: Vec<_> = rounds(&mends).par_iter().flat_map_iter(|it| try_round(fed, it)).collect();
    for (at, way, mut unblocked) in tried {
        unblocked.retain(|id| blocked.contains(id));
        match way {
            Way::Ours => mends[at].unblocks = Some(unblocked),
            Way::Kept => mends[at].unblocks_if_kept = Some(unblocked),
        }
    }
    mends.sort_by_key(|it| {
        let most = it.unblocks.iter().chain(&it.unblocks_if_kept).map(Vec::len).max();
        (it.diagnostic.severity, Reverse(most.unwrap_or(0)), Reverse(it.services.len()))
    });
    mends
}

fn grouped<'a>(
    fed: &Federation,
    diagnostics: impl IntoIterator<Item = (Id, &'a [Diagnostic])>,
) -> Vec<Mend> {
    let (mut mends, mut known) = (Vec::<Mend>::new(), FxHashMap::default());
    for (id, all) in diagnostics {
        let Some(service) = fed.get::<Service>(id) else { continue };
        // What a partner's published contract warns of is not this user's to mend.
        let is_ours = |it: &&Diagnostic| it.blocks() || !service.is_from_bundle();
        for one in all.iter().filter(|it| it.severity != Severity::Note).filter(is_ours) {
            let Some(need) = one.need() else { continue };
            let key = (service.domain, &one.remedy, one.remedy.is_none().then_some(&one.message));
            let at = *known.entry(key).or_insert_with(|| {
                let (domain, diagnostic, services) = (service.domain, one.clone(), Vec::new());
                mends.push(Mend {
                    domain,
                    need,
                    diagnostic,
                    services,
                    unblocks: None,
                    unblocks_if_kept: None,
                });
                mends.len() - 1
            });
            let mend = &mut mends[at];
            if one.severity < mend.diagnostic.severity {
                mend.diagnostic = one.clone();
            }
            if mend.services.last() != Some(&id) {
                mend.services.push(id);
            }
        }
    }
    mends
}

#[derive(Clone, Copy)]
enum Way {
    Ours,
    Kept,
}

impl Way {
    fn fits(self, mend: &Mend) -> bool {
        matches!(
            (self, &mend.diagnostic.remedy),
            (_, Some(Remedy::ChooseIssuer { .. }))
                | (Self::Ours, Some(Remedy::MapClaim { .. } | Remedy::ChangeUri { .. }))
        )
    }
}

struct Trial<'a> {
    at: usize,
    mend: &'a Mend,
    way: Way,
}

impl Trial<'_> {
    fn perform(&self, fed: &mut Federation) -> Result<()> {
        let Mend { domain, services, diagnostic, .. } = self.mend;
        let wanted = format!("tried-{}", self.at);
        let name =
            unique_name(&wanted, |name| fed.attributes_of(None).any(|(_, it)| it.name == name));
        match (diagnostic.remedy.clone(), self.way) {
            (Some(Remedy::ChooseIssuer { issuer }), Way::Kept) => services
                .iter()
                .try_for_each(|&it| contracts::keep_issuer(fed, it, issuer.clone()).map(drop)),
            (Some(Remedy::ChooseIssuer { issuer }), Way::Ours) => {
                let declare = Declarations { issuers: vec![issuer], claims: Vec::new() };
                contracts::declare(fed, *domain, &declare).map(drop)
            }
            (Some(Remedy::MapClaim { uri, value }), _) => {
                contracts::map_claim(fed, *domain, &uri, value, MapTarget::New { name }).map(drop)
            }
            (Some(Remedy::ChangeUri { attribute }), _) => {
                fed.change::<Attribute>(attribute, |own| own.uri = format!("urn:entente:{name}"))
            }
            _ => Err(Error::invalid("there is nothing to try")),
        }
    }
}

/// Every trial copies and checks the federation, so those that cannot help each other share a copy.
fn rounds(mends: &[Mend]) -> Vec<Vec<Trial<'_>>> {
    #[derive(PartialEq, Eq, Hash)]
    enum Round {
        /// Of issuers that no service has two of.
        Issuers(usize),
        /// One of each domain: a mapped claim may yield others, and an issuer may hold another's
        /// metadata.
        Domains(usize),
        /// It changes a federated attribute, and so every domain.
        Alone(usize),
    }
    fn issuer_of(mend: &Mend) -> Option<(Id, &str)> {
        let Some(Remedy::ChooseIssuer { issuer }) = &mend.diagnostic.remedy else { return None };
        Some((mend.domain, issuer))
    }
    let issuers = BTreeSet::from_iter(mends.iter().filter_map(issuer_of));
    let begins_no_other = |(domain, issuer): (Id, &str)| {
        let base = issuer.trim_end_matches('/');
        let second = issuers.range((domain, base)..).nth(1);
        second.is_none_or(|&(its, other)| its != domain || !other.starts_with(base))
    };
    // For each service and each domain, the first round of its kind that it is not in yet.
    let (mut rounds, mut free) =
        (FxHashMap::<_, Vec<_>>::default(), FxHashMap::<Id, usize>::default());
    let mut first_free = |ids: &[Id]| {
        let round = ids.iter().filter_map(|id| free.get(id).copied()).max().unwrap_or(0);
        free.extend(ids.iter().map(|&id| (id, round + 1)));
        round
    };
    for (at, mend) in mends.iter().enumerate().filter(|(_, it)| it.diagnostic.blocks()) {
        for way in [Way::Ours, Way::Kept].into_iter().filter(|way| way.fits(mend)) {
            let round = match mend.diagnostic.remedy {
                Some(Remedy::ChangeUri { .. }) => Round::Alone(at),
                _ if issuer_of(mend).is_some_and(begins_no_other) => {
                    Round::Issuers(first_free(&mend.services))
                }
                _ => Round::Domains(first_free(&[mend.domain])),
            };
            rounds.entry(round).or_default().push(Trial { at, mend, way });
        }
    }
    rounds.into_values().collect()
}

/// The services that are free of blocks after each trial; none if the federation's rules refuse it.
fn try_round(fed: &Federation, round: &[Trial]) -> Vec<(usize, Way, Vec<Id>)> {
    checkpoint();
    let perform = |next: &mut Federation| {
        round.iter().try_for_each(|trial| trial.perform(next)).map(|()| String::new())
    };
    match (fed.changed_by(perform), round) {
        (Ok((after, _)), _) => {
            let promoter = Promoter::new(&after);
            let is_free = |&id: &Id| promoter.promote(id).is_ok_and(|it| !it.is_blocked());
            let unblocked = |trial: &Trial| {
                (
                    trial.at,
                    trial.way,
                    trial.mend.services.par_iter().copied().filter(is_free).collect(),
                )
            };
            round.par_iter().map(unblocked).collect()
        }
        (Err(_), [only]) => vec![(only.at, only.way, Vec::new())],
        (Err(_), _) => {
            round.chunks(round.len().div_ceil(2)).flat_map(|half| try_round(fed, half)).collect()
        }
    }
}
