//! A contract's files, as their kind has read them.

use super::diagnostic::Diagnostic;
use super::file::{File, PartNumber};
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

/// A location in one file, and the file that it turned out to mean.
#[derive(Debug)]
pub(crate) struct ImportLink {
    pub from: usize,
    pub part: PartNumber,
    pub location: String,
    pub to: usize,
}

/// A root file and all that it reaches.
#[derive(Debug, Default)]
pub(crate) struct ImportClosure {
    pub files: Vec<File>,
    pub links: Vec<ImportLink>,
    pub warnings: Vec<Diagnostic>,
    /// The files that nothing imports, and whose attachments name the contract's parts.
    pub beside: Vec<usize>,
    /// The length of the folder that holds all of it.
    pub top: usize,
}
