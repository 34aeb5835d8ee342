//! The compiled federation that questions about access share, kept until the workspace changes.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock};

use entente_core::base::cancel::Task;
use entente_core::changes::negotiation::ProposalEffect;
use entente_core::model::{Federation, Id};
use entente_core::operations::access::Access;
use jiff::Timestamp;
use tauri::Manager;

use crate::failure::{Failure, Outcome};
use crate::job::Job;
use crate::state::lock;

#[derive(Default)]
pub struct Analysis {
    latest: Mutex<Option<Arc<Version>>>,
    /// Whole searches take turns, so that those overtaken by an edit end without starting.
    pub checking: Mutex<()>,
    comparing: Mutex<()>,
    pub known_effect: Mutex<Option<KnownEffect>>,
    pub suggesting: Mutex<()>,
}

/// The last effect worked out. Going through a long proposal must not start it anew at each row.
pub struct KnownEffect {
    pub federation: Arc<Federation>,
    pub proposal: Id,
    pub at: Timestamp,
    pub effect: ProposalEffect,
}

pub struct Version {
    /// The path, and how often another file has taken it.
    file: (PathBuf, u32),
    pub revision: u32,
    pub federation: Arc<Federation>,
    /// The revision of the same workspace that was asked about before this one.
    pub earlier: Option<(u32, Arc<Federation>)>,
    access: OnceLock<Outcome<Access>>,
}

impl Analysis {
    pub fn of(job: &Job) -> &Self {
        job.app.state::<Self>().inner()
    }

    pub fn version(job: &Job) -> Outcome<Arc<Version>> {
        job.state().with_workspace(|workspace| {
            let mut latest = lock(&Self::of(job).latest);
            let file = (workspace.path().to_owned(), workspace.replacements());
            let (revision, federation) = (workspace.version(), workspace.federation());
            if let Some(same) = latest.as_ref().filter(|v| Arc::ptr_eq(&v.federation, federation)) {
                return Ok(same.clone());
            }
            let earlier = latest.take().filter(|v| v.file == file && v.revision < revision);
            let version = Version {
                file,
                revision,
                federation: federation.clone(),
                earlier: earlier.map(|earlier| (earlier.revision, earlier.federation.clone())),
                access: OnceLock::new(),
            };
            Ok(latest.insert(Arc::new(version)).clone())
        })
    }
}

/// Puts a question to the workspace as it is now.
pub fn ask<T: Send>(
    job: &Job,
    doing: &'static str,
    question: impl FnOnce(&Access) -> entente_core::Result<T> + Send,
) -> Outcome<T> {
    job.begin(doing)?;
    let version = Analysis::version(job)?;
    // Other questions share it, so it is not this job's to cancel.
    let compile = || run(&Task::default(), || Access::new(version.federation.clone()));
    let access = version.access.get_or_init(compile).as_ref().map_err(Failure::clone)?;
    apart(job, || question(access))
}

/// Runs a comparison in its turn, unless it was cancelled while it waited.
pub fn compare<T: Send>(
    job: &Job,
    work: impl FnOnce() -> entente_core::Result<T> + Send,
) -> Outcome<T> {
    let _turn = lock(&Analysis::of(job).comparing);
    job.begin("Working out who gains or loses access")?;
    apart(job, work)
}

/// Runs on threads of its own: in the shared pool, the view of an edit would queue behind it.
/// Cancelling the job ends it.
pub fn apart<T: Send>(
    job: &Job,
    analysis: impl FnOnce() -> entente_core::Result<T> + Send,
) -> Outcome<T> {
    run(&job.work, analysis)
}

fn run<T: Send>(
    work: &Task,
    analysis: impl FnOnce() -> entente_core::Result<T> + Send,
) -> Outcome<T> {
    let span = tracing::Span::current();
    Ok(work.run(|| give_way(AFTER_THE_WINDOW), || span.in_scope(analysis))?)
}

const AFTER_THE_WINDOW: i32 = 5;
const AFTER_ALL_ELSE: i32 = 19;

/// From within `apart`, for work that no screen waits for.
pub fn yield_to_other_questions() {
    rayon::broadcast(|_| give_way(AFTER_ALL_ELSE));
}

/// Lowers this thread's priority. Only Linux keeps one for each thread.
fn give_way(_niceness: i32) {
    #[cfg(target_os = "linux")]
    let _ = rustix::process::setpriority_process(Some(rustix::thread::gettid()), _niceness);
}
