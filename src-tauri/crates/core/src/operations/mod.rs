//! One function for each thing that a user does, from opening the file to the result. The app and
//! the command line call these, and only parse and present.
//!
//! A change that the user first looks at comes in two calls. One works out a plan from a
//! [`Federation`](crate::model::Federation) and changes nothing. The other takes `seen`, the
//! [`version`](workspace::Workspace::version) that the plan was made from, and is refused as
//! [`Stale`](crate::ErrorCode::Stale) if the workspace has moved on. That check is part of the
//! write transaction.
//!
//! Operations are `tracing` spans. Their fields are paths, names and counts: never a password, a
//! key, a token, a user's claims, or more of an address than its host.

pub mod access;
pub mod adding;
pub mod apply;
pub mod bundles;
pub mod contracts;
pub mod editing;
pub mod exports;
pub mod gateway;
pub mod history;
pub mod imports;
pub mod keys;
pub mod leaving;
pub mod members;
pub mod migration;
pub mod promotion;
pub mod proposals;
pub mod registry;
pub mod replacing;
pub mod saving;
pub mod views;
pub mod workspace;
