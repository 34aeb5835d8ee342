//! The check of the whole federation, made once for each version: its causes and its findings.

use std::sync::{Arc, Mutex};

use entente_core::analysis::access::{
    CappedReport, Cause, Checkup, Effort, FindingPage, FindingQuery, OfferedChange,
};
use entente_core::model::{Federation, FindingCode, Id};
use entente_core::operations::access::Access;
use entente_core::{Error, ErrorCode};
use jiff::{SignedDuration, Timestamp};
use serde::Serialize;
use tauri::Manager;
use ts_rs::TS;

use super::analysis::{ask, yield_to_other_questions};
use crate::failure::Outcome;
use crate::job::Job;
use crate::state::lock;

/// How many findings of one kind the page is given unasked.
const MOST_LISTED: usize = 200;

/// Last days pass with no edit being made. The page asks again each minute.
const FRESH: SignedDuration = SignedDuration::from_secs(50);

/// Those who want the same wait for one to work it out, so that a check which an edit has
/// overtaken ends without starting.
#[derive(Default)]
pub struct LastCheck(Mutex<Option<Arc<Checked>>>);

struct Checked {
    federation: Arc<Federation>,
    checkup: Checkup,
    causes: Mutex<Option<Arc<[Cause]>>>,
}

impl Checked {
    /// Only a question that `renews` makes the check again for its age, so that a search in a
    /// large federation does not.
    fn of(job: &Job, renews: bool) -> Outcome<Arc<Self>> {
        let mut last = lock(&job.app.state::<LastCheck>().inner().0);
        let known = last.clone();
        let checked = ask(job, "Checking who gets in", |access| {
            let (federation, now) = (access.federation().clone(), Timestamp::now());
            let is_current = |it: &Arc<Self>| {
                Arc::ptr_eq(&it.federation, &federation)
                    && !(renews && now.duration_since(it.checkup.moment()) > FRESH)
            };
            Ok(known.filter(is_current).unwrap_or_else(|| {
                yield_to_other_questions();
                let checkup = access.checkup(now);
                Arc::new(Self { federation, checkup, causes: Mutex::default() })
            }))
        })?;
        Ok(last.insert(checked).clone())
    }

    /// Fails if the workspace has changed since the check. The page then asks anew anyway.
    fn ask<T: Send>(
        &self,
        job: &Job,
        doing: &'static str,
        question: impl FnOnce(&Access) -> T + Send,
    ) -> Outcome<T> {
        ask(job, doing, |access| match Arc::ptr_eq(access.federation(), &self.federation) {
            true => Ok(question(access)),
            false => Err(Error::new(ErrorCode::Stale, "the workspace was changed meanwhile")
                .hint("Check again.")),
        })
    }

    fn causes(&self, job: &Job) -> Outcome<Arc<[Cause]>> {
        let mut known = lock(&self.causes);
        if let Some(causes) = &*known {
            return Ok(causes.clone());
        }
        let causes = self.ask(job, "Trying what would end the findings", |access| {
            yield_to_other_questions();
            access.causes(&self.checkup, Effort::Bounded)
        })?;
        Ok(known.insert(causes.into()).clone())
    }

    fn cause(&self, job: &Job, key: &str) -> Outcome<Option<Cause>> {
        Ok(self.causes(job)?.iter().find(|cause| cause.key == key).cloned())
    }
}

/// Asks about the latest version, starting again if an edit comes between the check and the rest.
fn about_the_check<T>(
    job: &Job,
    renews: bool,
    question: impl Fn(&Checked) -> Outcome<T>,
) -> Outcome<T> {
    loop {
        let checked = Checked::of(job, renews)?;
        match question(&checked) {
            Err(_) if !Arc::ptr_eq(&job.state().federation()?, &checked.federation) => {}
            answer => return answer,
        }
    }
}

pub fn check(job: &Job, (): ()) -> Outcome<CappedReport> {
    about_the_check(job, true, |it| {
        it.ask(job, "Checking who gets in", |access| {
            access.shortlist_of(&it.checkup, MOST_LISTED, None)
        })
    })
}

#[derive(Serialize, TS)]
pub struct Causes {
    causes: Vec<Cause>,
    /// The findings that say what a promotion warns of too, accepted ones included.
    about_contracts: Vec<(Id, FindingCode)>,
}

pub fn causes(job: &Job, (): ()) -> Outcome<Causes> {
    use FindingCode::*;
    about_the_check(job, true, |it| {
        let codes = [Incomplete, Unmapped, Blocked, Closed, Open, Undecided];
        let about_contracts = it.checkup.services_with(&codes);
        Ok(Causes { causes: it.causes(job)?.to_vec(), about_contracts })
    })
}

/// `None` if no change helps, or the cause with this key is gone.
pub fn try_cause(job: &Job, key: String) -> Outcome<Option<OfferedChange>> {
    about_the_check(job, false, |it| {
        let Some(cause) = it.cause(job, &key)? else { return Ok(None) };
        it.ask(job, "Trying changes", |access| access.try_cause(&it.checkup, &cause))
    })
}

/// Among all findings, or those of the cause with this key. `None` if that cause is gone.
pub fn findings(
    job: &Job,
    (query, key): (FindingQuery, Option<String>),
) -> Outcome<Option<FindingPage>> {
    about_the_check(job, false, |it| {
        let cause = key.as_deref().map(|key| it.cause(job, key)).transpose()?;
        if cause == Some(None) {
            return Ok(None);
        }
        it.ask(job, "Searching the findings", |access| {
            Some(access.search_findings(&it.checkup, &query, cause.flatten().as_ref()))
        })
    })
}
