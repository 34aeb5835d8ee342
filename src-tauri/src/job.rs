//! Runs a command off the UI thread, reports its progress once it is slow, and lets it be cancelled.

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use entente_core::base::cancel::Task;
use entente_core::model::Federation;
use entente_core::operations::workspace::Workspace;
use entente_core::{Error, Result};
use tauri::{AppHandle, Manager};

use crate::failure::{Failure, Outcome};
use crate::notice::{Notice, Progress};
use crate::state::{State, lock};

const SLOW: Duration = Duration::from_millis(500);
const REPORT_EVERY: Duration = Duration::from_millis(100);

/// A running command's view of the app, and its means to report.
pub struct Job {
    pub app: AppHandle,
    pub work: Task,
    progress: Mutex<Option<(Instant, Progress)>>,
}

impl Job {
    pub fn state(&self) -> &State {
        self.app.state::<State>().inner()
    }

    /// Names the work that starts now. Fails if the user has cancelled.
    pub fn begin(&self, doing: &'static str) -> Result<()> {
        self.report(Progress { doing, done: 0, total: 0, cancellable: true })
    }

    /// `begin` for work in steps, in the form in which the core asks whether to go on.
    pub fn go_on(&self, doing: &'static str, done: usize, total: usize) -> ControlFlow<()> {
        let reported = self.report(Progress { doing, done, total, cancellable: true });
        reported.map_or(ControlFlow::Break(()), ControlFlow::Continue)
    }

    /// Like `begin`, for work that runs to its end once started, as every write does.
    pub fn commit(&self, doing: &'static str) -> Result<()> {
        self.report(Progress { doing, done: 0, total: 0, cancellable: false })
    }

    /// Begins work on a copy of the open federation.
    pub fn read(&self, doing: &'static str) -> Outcome<Arc<Federation>> {
        self.begin(doing)?;
        self.state().federation()
    }

    /// Writes to the open workspace, as work that runs to its end.
    pub fn write<T>(
        &self,
        doing: &'static str,
        work: impl FnOnce(&mut Workspace) -> Result<T>,
    ) -> Outcome<T> {
        self.commit(doing)?;
        self.state().with_workspace(work)
    }

    fn report(&self, now: Progress) -> Result<()> {
        if self.work.is_cancelled() {
            return Err(Error::cancelled());
        }
        let mut progress = lock(&self.progress);
        let since = progress.as_ref().map_or_else(Instant::now, |(since, _)| *since);
        *progress = Some((since, now));
        Ok(())
    }

    /// Time that the user spends in a dialog is not work.
    pub fn pause(&self) {
        *lock(&self.progress) = None;
    }

    fn progress_if_slow(&self) -> Option<Progress> {
        let (since, progress) = lock(&self.progress).clone()?;
        let (done, total) = self.work.progress().unwrap_or((progress.done, progress.total));
        (since.elapsed() >= SLOW).then_some(Progress { done, total, ..progress })
    }
}

/// The running jobs, by the number that the page gave each.
#[derive(Default)]
pub struct Jobs(Mutex<HashMap<u32, Arc<Job>>>);

impl Jobs {
    pub fn cancel(&self, id: u32) {
        if let Some(job) = lock(&self.0).get(&id) {
            job.work.cancel();
        }
    }
}

pub async fn run<T: Send + 'static>(
    app: AppHandle,
    id: u32,
    work: impl FnOnce(&Job) -> Outcome<T> + Send + 'static,
) -> Outcome<T> {
    let jobs = app.state::<Jobs>();
    let job = Arc::new(Job { app: app.clone(), work: Task::default(), progress: Mutex::default() });
    lock(&jobs.0).insert(id, job.clone());

    let worker = job.clone();
    let mut running = tokio::task::spawn_blocking(move || work(&worker));
    let mut reported = None;
    let ended = loop {
        if let Ok(ended) = tokio::time::timeout(REPORT_EVERY, &mut running).await {
            break ended;
        }
        let progress = job.progress_if_slow();
        if progress != reported {
            reported.clone_from(&progress);
            Notice::Progress { job: id, progress }.send(&app);
        }
    };
    lock(&jobs.0).remove(&id);
    ended.map_err(Failure::internal)?
}
