//! The access engine against the five cases, a slow and obvious reference, and its laws.

#![allow(clippy::unwrap_used, clippy::panic, reason = "helpers of tests fail by panicking")]

mod acceptances;
mod applying;
mod cases;
mod comparisons;
mod credentials;
mod decisions;
mod endings;
mod equivalence;
mod every_field;
mod imported;
mod laws;
mod pointless;
mod random;
mod reference;
mod scale;
mod support;
mod world;
