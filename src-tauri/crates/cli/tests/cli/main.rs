//! The `entente` binary, run as scripts run it.

#![allow(clippy::unwrap_used, reason = "helpers of tests fail by panicking")]

mod access;
mod add;
mod any_member;
mod apicurio;
mod apply;
mod as_of;
mod bundles;
mod credentials;
mod effects;
mod export;
mod findings;
mod history;
mod init;
mod intake;
#[cfg(target_os = "linux")]
mod interrupted;
mod names;
mod negotiation;
mod new_versions;
mod promote;
mod push;
mod registry;
#[cfg(target_os = "linux")]
mod replacing;
mod requirements;
mod spans;
mod support;
mod usage;
mod withdrawn;
