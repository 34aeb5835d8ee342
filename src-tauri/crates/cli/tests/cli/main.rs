//! The `entente` binary, run as scripts run it.

#![allow(clippy::unwrap_used, reason = "helpers of tests fail by panicking")]

mod access;
mod add;
mod history;
mod init;
mod intake;
mod negotiation;
mod promote;
mod requirements;
mod support;
mod usage;
