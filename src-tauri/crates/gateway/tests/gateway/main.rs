//! The gateway over loopback. `tests/peers/` drives it with other people's clients too.

#![allow(clippy::unwrap_used, reason = "helpers of tests fail by panicking")]

mod cases;
mod corpus;
mod credentials;
mod delegation;
mod failures;
mod freshness;
mod key_types;
mod keys;
mod lifetimes;
mod loans;
mod support;
mod transport;
mod two_level;
