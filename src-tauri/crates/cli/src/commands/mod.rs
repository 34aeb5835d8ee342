//! One file for each command: its arguments, and how it prints the core's answer.

pub mod add;
pub mod apply;
mod as_of;
pub mod attributes;
pub mod bundle;
pub mod check;
pub mod decide;
pub mod diff;
mod effect;
pub mod export;
pub mod finding;
pub mod gateway;
pub mod graph;
pub mod history;
pub mod import;
pub mod init;
pub mod keygen;
pub mod matrix;
pub mod negotiation;
mod opening;
pub mod promote;
pub mod registry;
mod replace;
pub mod requirements;
pub mod service;
pub mod suggest;
mod when;
