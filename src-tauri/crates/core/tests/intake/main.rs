//! Importing, exporting tables, fetching and suggesting, through the public interface.

#![allow(clippy::unwrap_used, reason = "helpers of tests fail by panicking")]

mod corpus;
mod fetching;
mod formats;
mod round_trip;
mod server;
mod suggestions;
mod support;
mod tables;
