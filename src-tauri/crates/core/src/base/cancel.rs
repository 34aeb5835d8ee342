//! Long analyses that can be watched and cancelled from another thread.
//!
//! Cancelling unwinds the analysis, so no part of an answer is ever returned or remembered.

use std::cell::OnceCell;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use super::error::{Error, ErrorCode, Result};

/// A handle on one piece of work. Its clones are handles on the same.
#[derive(Debug, Clone, Default)]
pub struct Task(Arc<State>);

#[derive(Debug, Default)]
struct State {
    is_cancelled: AtomicBool,
    done: AtomicUsize,
    total: AtomicUsize,
}

struct Cancellation;

thread_local! {
    /// The work that this thread was started for.
    static OWN: OnceCell<Task> = const { OnceCell::new() };
}

impl Task {
    /// Runs `analysis` on threads of its own, each of which first calls `on_start`. It must change
    /// nothing, since it may end anywhere with [`ErrorCode::Cancelled`].
    pub fn run<T: Send>(
        &self,
        on_start: fn(),
        analysis: impl FnOnce() -> Result<T> + Send,
    ) -> Result<T> {
        let work = self.clone();
        let pool = rayon::ThreadPoolBuilder::new().start_handler(move |_| {
            OWN.with(|own| _ = own.set(work.clone()));
            on_start();
        });
        let pool = pool.build().map_err(|cause| {
            Error::new(ErrorCode::Io, format!("cannot start the work: {cause}"))
                .hint("Close some programs, and try again.")
        })?;
        match catch_unwind(AssertUnwindSafe(|| pool.install(analysis))) {
            Ok(answer) => answer,
            Err(why) if why.is::<Cancellation>() => Err(Error::cancelled()),
            Err(why) => resume_unwind(why),
        }
    }

    pub fn cancel(&self) {
        self.0.is_cancelled.store(true, Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.is_cancelled.load(Relaxed)
    }

    /// The steps done and the steps in all, during a stage that comes in steps.
    pub fn progress(&self) -> Option<(usize, usize)> {
        let (done, total) = (self.0.done.load(Relaxed), self.0.total.load(Relaxed));
        (done < total).then_some((done, total))
    }
}

fn with_own(look: impl FnOnce(&State)) {
    OWN.with(|own| own.get().map(|work| look(&work.0)));
}

/// Where cancelled work ends. Outside [`Task::run`] it does nothing.
pub(crate) fn checkpoint() {
    with_own(|state| {
        if state.is_cancelled.load(Relaxed) {
            resume_unwind(Box::new(Cancellation));
        }
    });
}

/// Begins a stage, each of whose steps ends with [`step_done`].
pub(crate) fn begin_stage(steps: usize) {
    with_own(|state| {
        state.done.store(0, Relaxed);
        state.total.store(steps, Relaxed);
    });
}

pub(crate) fn step_done() {
    with_own(|state| _ = state.done.fetch_add(1, Relaxed));
}

/// Told how many files of how many are done. It may break off the work.
pub type Progress<'a> = &'a dyn Fn(usize, usize) -> ControlFlow<()>;
