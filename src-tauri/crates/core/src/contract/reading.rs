//! A contract's files, as their kind has read them.

use rustc_hash::FxHashMap;
use serde::Serialize;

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

/// An import that did not lie where its location says, and was found among the chosen files.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct FoundImport {
    /// As the importer spells it.
    pub location: String,
    /// Where it was, beginning with the folder or archive that was chosen.
    pub source: String,
}

/// A root file and all that it reaches.
#[derive(Debug, Default)]
pub(crate) struct ImportClosure {
    pub files: Vec<File>,
    pub links: Vec<ImportLink>,
    pub warnings: Vec<Diagnostic>,
    /// The files that nothing imports, and whose attachments name the contract's parts.
    pub beside: Vec<usize>,
    /// The sources of the files that go by another path than their own, by that path.
    pub moved: FxHashMap<String, String>,
    pub found_elsewhere: Vec<FoundImport>,
    /// The first missing import that could hold operations, rather than only types.
    pub missing_part: Option<String>,
    /// The length of the folder that holds all of it.
    pub top: usize,
}
