//! Organisations that each keep their own workspace.

#![allow(clippy::unwrap_used, clippy::panic, reason = "helpers of tests fail by panicking")]

mod random;
mod summaries;
mod support;
