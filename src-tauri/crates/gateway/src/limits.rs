//! What one request may take. `docs/gateway.md` states the same figures.

use std::time::Duration;

#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Limits {
    /// Of a message to a token service or for a decision.
    pub message_bytes: usize,
    /// Of a call to a service, and of its answer.
    pub call_bytes: usize,
    /// For a handshake, for the headers, for the body, and between requests.
    pub patience: Duration,
    pub upstream_patience: Duration,
    /// Even a reader that has stalled frees its place after this long.
    pub connection_age: Duration,
    pub connections: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            message_bytes: 1 << 20,
            call_bytes: 8 << 20,
            patience: Duration::from_secs(10),
            upstream_patience: Duration::from_secs(60),
            connection_age: Duration::from_secs(600),
            connections: 256,
        }
    }
}
