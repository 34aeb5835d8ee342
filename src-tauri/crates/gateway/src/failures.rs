//! Logs what fails, so that no client can flood the log: each kind warns once a minute.

use std::collections::HashMap;
use std::error::Error;
use std::iter::successors;
use std::net::SocketAddr;
use std::sync::{Mutex, PoisonError};

use tracing::field::display;

pub struct FailureLog {
    gateway: SocketAddr,
    seconds: Box<dyn Fn() -> i64 + Send + Sync>,
    /// For each kind, the minute of its last warning, and how many have failed since.
    warned: Mutex<HashMap<&'static str, (Option<i64>, u64)>>,
}

impl FailureLog {
    pub fn new(gateway: SocketAddr, seconds: impl Fn() -> i64 + Send + Sync + 'static) -> Self {
        Self { gateway, seconds: Box::new(seconds), warned: Mutex::default() }
    }

    pub fn report(&self, what: &'static str, client: Option<SocketAddr>, error: &dyn Error) {
        let mut causes =
            Vec::from_iter(successors(Some(error), |it| (*it).source()).map(|it| it.to_string()));
        causes.dedup();
        let (gateway, client, cause) = (self.gateway, client.map(display), causes.join(": "));
        match self.turn_to_warn(what) {
            Some(times) => tracing::warn!(%gateway, client, times, cause, "{what}"),
            None => tracing::debug!(%gateway, client, cause, "{what}"),
        }
    }

    /// How many failures a warning stands for, unless this minute has had one.
    fn turn_to_warn(&self, what: &'static str) -> Option<u64> {
        let now = Some((self.seconds)() / 60);
        let mut warned = self.warned.lock().unwrap_or_else(PoisonError::into_inner);
        let (minute, times) = warned.entry(what).or_default();
        *times += 1;
        (std::mem::replace(minute, now) != now).then(|| std::mem::take(times))
    }
}
