//! Letting a program that is told to stop finish the writes that it has begun.

use std::sync::{Condvar, Mutex, PoisonError};
use std::time::Duration;

use crate::base::lock;

struct Writes {
    running: usize,
    is_stopping: bool,
}

static WRITES: Mutex<Writes> = Mutex::new(Writes { running: 0, is_stopping: false });
static CHANGED: Condvar = Condvar::new();

/// A write that would leave drafts or a journal if the program ended now.
pub(crate) struct Writing(());

impl Writing {
    pub fn begin() -> Self {
        let waited = CHANGED.wait_while(lock(&WRITES), |writes| writes.is_stopping);
        waited.unwrap_or_else(PoisonError::into_inner).running += 1;
        Self(())
    }
}

impl Drop for Writing {
    fn drop(&mut self) {
        lock(&WRITES).running -= 1;
        CHANGED.notify_all();
    }
}

/// For a program that is about to end: waits up to `patience` for the writes that have begun.
/// No other ever begins.
pub fn finish_writing(patience: Duration) {
    let mut writes = lock(&WRITES);
    writes.is_stopping = true;
    drop(CHANGED.wait_timeout_while(writes, patience, |writes| writes.running > 0));
}
