//! What follows from a federation: decisions, checks, comparisons, restated requirements, graphs
//! and suggestions. It knows no XML and no storage.

pub mod access;
pub mod effect;
pub mod graph;
pub(crate) mod logic;
pub mod promotion;
pub mod registry;
pub(crate) mod retiring;
pub mod suggest;
pub mod views;
