//! Importing, exporting tables, fetching and suggesting, through the public interface.

#![allow(clippy::unwrap_used, reason = "helpers of tests fail by panicking")]

mod corpus;
mod directories;
mod fetching;
mod formats;
mod issuers;
mod round_trip;
mod server;
mod spreadsheets;
mod suggestions;
mod support;
mod tables;
