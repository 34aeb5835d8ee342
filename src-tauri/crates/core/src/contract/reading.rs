//! A contract's files, as their kind has read them.

use super::file::{File, ImportLink};
use super::requirements::Requirements;

#[derive(Debug)]
pub(crate) struct ParsedContract {
    /// In the order that `links` and tokens count them.
    pub files: Vec<File>,
    pub links: Vec<ImportLink>,
    /// The files that belong to it by their attachments alone.
    pub beside: Vec<usize>,
    pub requirements: Requirements,
}
