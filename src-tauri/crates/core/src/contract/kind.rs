//! The seam between contracts and their kinds. All that knows WSDL is behind it.

use super::diagnostic::{Diagnostic, Remedy};
use super::difference::ContractDifference;
use super::file::{File, FileReader};
use super::file_source::FileSource;
use super::interface::{Components, Dispatch};
use super::reading::{ImportClosure, ParsedContract};
use super::requirements::Requirements;
use super::rewrite::{Change, PromotedFile, Rewrite, Splice, TokenIssuer};
use crate::base::Result;

/// Reads, splices and compares the contracts of one kind.
pub(crate) trait ContractKind: FileReader {
    /// The root and all that it reaches.
    fn follow_imports(&self, root: File, files: &dyn FileSource) -> Result<ImportClosure>;

    fn requirements(&self, reached: &ImportClosure) -> Result<Requirements>;

    /// The name that the root gives its service, if it has just one.
    fn service_name(&self, root: &File) -> Option<String>;

    fn components<'a>(&self, contract: &'a ParsedContract) -> Result<Components<'a>>;

    /// How a SOAP message tells which operation it is for.
    fn dispatches(&self, contract: &ParsedContract) -> Result<Vec<Dispatch>>;

    /// What must change in one of the files, which are to be written at the `placed` paths.
    fn splices(
        &self,
        contract: &ParsedContract,
        rewrite: &Rewrite,
        placed: &[String],
        file: usize,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Vec<Splice>>;

    /// A file that demands what the promoted one does, and may be quicker to read.
    fn to_reread(
        &self,
        contract: &ParsedContract,
        file: &PromotedFile,
        changes: &[Change],
    ) -> Result<File>;

    /// The inner hosts in the addresses of a promoted file.
    fn address_leaks(&self, file: &File, issuer: &TokenIssuer) -> Vec<Diagnostic>;

    /// The remedy for a password on this line of a promoted file, if there is one.
    fn password_remedy(&self, file: &File, line: u32) -> Option<Remedy>;

    /// What the splices have broken, such as a signature.
    fn broken_by(&self, contract: &ParsedContract, files: &[PromotedFile]) -> Vec<Diagnostic>;

    /// How what callers must bring has changed, and with `whole` everything else too.
    fn differences(
        &self,
        old: &ParsedContract,
        new: &ParsedContract,
        whole: bool,
    ) -> Result<Vec<ContractDifference>>;
}
