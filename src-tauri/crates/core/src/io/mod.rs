//! Workspaces, the compliance log, disks and the network. It does not know what an edit means.

pub mod audit;
pub(crate) mod disk;
pub mod files;
pub mod network;
mod runtime;
pub mod workspace;

pub use self::disk::finish_writing;
