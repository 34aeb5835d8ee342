//! The few things behind the many findings: for each, a change that was tried on a copy.
//!
//! `docs/findings.md` says how they are chosen.

mod cause;
mod folding;
mod inquiry;
mod remedies;
mod rest;
mod rows;
mod services;
mod shifts;
mod step;
mod trial;

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

pub use self::cause::{Cause, CauseRecord, FindingCounts, OfferedChange};
pub use self::folding::{LikeCauses, leading};
pub use self::inquiry::Effort;
use self::inquiry::Inquiry;
pub use self::step::ChangeStep;
use super::checkup::Checkup;
use crate::analysis::access::engine::Access;
use crate::model::FindingCode;

impl Access {
    /// What to change first. Every finding that is no note belongs to at least one cause.
    #[tracing::instrument(skip_all)]
    pub fn causes(&self, checkup: &Checkup, effort: Effort) -> Vec<Cause> {
        let mut causes = Inquiry::new(self, checkup, effort).run();
        // One row is a better first step than many, however much the many would end.
        causes.sort_by_cached_key(|it| {
            let is_secondary = it.code == FindingCode::IndirectDenial;
            (it.severity, it.is_joint, Reverse((it.errors, it.findings)), is_secondary)
        });
        causes
    }

    /// Tries changes for a cause that [`causes`](Self::causes) left untried, and gives the best.
    #[tracing::instrument(skip_all)]
    pub fn try_cause(&self, checkup: &Checkup, cause: &Cause) -> Option<OfferedChange> {
        let causes = Inquiry::about(self, checkup, &cause.members).run();
        let changes = causes.into_iter().rev().filter_map(|it| it.change);
        changes.max_by_key(|change| (change.ends.errors, change.ends.warnings))
    }
}

impl Inquiry<'_> {
    /// Each stage takes the findings that those before it have left.
    fn run(mut self) -> Vec<Cause> {
        self.blame_rows();
        self.blame_rows_together();
        self.blame_contracts();
        self.blame_services();
        self.blame_the_rest();
        // Several causes may be of one code and about one record.
        let mut seen: FxHashMap<String, usize> = FxHashMap::default();
        for cause in &mut self.causes {
            let earlier = seen.entry(cause.key.clone()).or_default();
            cause.key += &format!("-{earlier}");
            *earlier += 1;
        }
        self.causes
    }
}
