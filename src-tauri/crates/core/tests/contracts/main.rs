//! Contracts, promotion, descriptions and workspaces, through the core's public interface.

#![allow(clippy::unwrap_used, clippy::panic, reason = "helpers of tests fail by panicking")]

mod adding;
mod beside;
mod compatibility;
mod corpus;
mod credentials;
mod damage;
mod descriptions;
mod elsewhere;
mod encodings;
mod finding;
mod imports;
mod leaks;
mod limits;
mod mends;
mod namesakes;
mod policies;
mod properties;
mod publishing;
mod reading;
#[cfg(unix)]
mod replaced;
mod rule_claims;
mod rule_issuer;
mod rule_secrets;
mod searching;
mod second_parser;
mod splicing;
mod stating;
mod support;
mod workspaces;
