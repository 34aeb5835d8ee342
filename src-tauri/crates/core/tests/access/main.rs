//! The access engine against the five cases, a slow and obvious reference, and its laws.

#![allow(clippy::unwrap_used, clippy::panic, reason = "helpers of tests fail by panicking")]

mod acceptances;
mod any_member;
mod applying;
mod cases;
mod causes;
mod comparisons;
mod credentials;
mod decisions;
mod edits;
mod effects;
mod endings;
mod equivalence;
mod every_field;
mod graphs;
mod history;
mod imported;
mod laws;
#[allow(dead_code, reason = "the tests of members use the rest")]
#[path = "../members/support.rs"]
mod parties;
mod pattern_cases;
mod patterns;
mod pointless;
mod random;
mod random_patterns;
mod reference;
mod scale;
mod summaries;
mod support;
mod world;
