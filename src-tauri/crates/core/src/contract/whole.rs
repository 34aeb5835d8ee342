//! A contract: a root file, and all that it reaches.

use std::sync::{Arc, OnceLock};

use super::chosen_files::ChosenFiles;
use super::diagnostic::{Diagnostic, DiagnosticCode, Remedy};
use super::file::{File, FileRole, OpenFile, Source};
use super::file_source::{Chosen, FileSource, MemoryFiles};
use super::interface::{Components, Dispatch};
use super::kind::ContractKind;
use super::kinds::kind_of;
use super::paths;
use super::reading::{FoundImport, ImportClosure, ParsedContract};
use super::requirements::Requirements;
use super::token::{KeyType, TokenRequirement};
use crate::base::text::unique_name;
use crate::base::{Error, ErrorCode, Place, Result};

/// A service's WSDL or policy, with all that it imports. It never changes, and is parsed when
/// first asked about.
#[derive(Debug)]
pub struct Contract {
    kind: &'static dyn ContractKind,
    /// The root comes first.
    files: Vec<File>,
    intake: Intake,
    reading: OnceLock<Result<ParsedContract>>,
}

/// How a contract was taken in, which its own files cannot tell. None of it is stored with them.
#[derive(Debug, Default, Clone)]
struct Intake {
    source: Option<String>,
    found_elsewhere: Vec<FoundImport>,
    /// Why imports were left out.
    left_out: Vec<Diagnostic>,
}

impl Contract {
    /// A contract from files by relative path, the root first.
    pub fn from_files(files: Vec<(String, Vec<u8>)>) -> Result<Self> {
        let file = |(path, bytes)| File { path, source: Arc::new(Source::new(bytes)) };
        Self::of(files.into_iter().map(file).collect())
    }

    pub(crate) fn of(files: Vec<File>) -> Result<Self> {
        let root = files.first().ok_or_else(|| Error::invalid("a contract needs a file"))?;
        Self::of_kind(kind_of(&root.source), files)
    }

    pub(super) fn of_kind(kind: &'static dyn ContractKind, files: Vec<File>) -> Result<Self> {
        if let Some(file) = files.iter().find(|file| !paths::is_enclosed(&file.path)) {
            let message = format!("the path `{}` leaves the contract's folder", file.path);
            return Err(Error::invalid(message).hint("Give the file a plain relative name."));
        }
        Ok(Self { kind, files, intake: Intake::default(), reading: OnceLock::new() })
    }

    /// Takes in `root` and all that it reaches. Paths become relative to the folder that holds
    /// them all, so that imports still resolve wherever the files are written.
    pub(crate) fn gather(root: File, source: &dyn FileSource) -> Result<Self> {
        let mut reached = kind_of(&root.source).follow_imports(root, source)?;
        for file in &mut reached.files {
            file.path.drain(..reached.top);
        }
        for place in reached.warnings.iter_mut().filter_map(|warning| warning.place.as_mut()) {
            place.file.drain(..reached.top);
        }
        let ImportClosure { files, warnings, found_elsewhere, .. } = reached;
        let intake = Intake { source: None, found_elsewhere, left_out: warnings };
        Ok(Self { intake, ..Self::of(files)? })
    }

    /// The same contract, known to come from `source`.
    pub(crate) fn found_at(mut self, source: Option<String>) -> Self {
        self.intake.source = source;
        self
    }

    /// Where its root file was found, beginning with the folder or archive that was chosen. A
    /// workspace keeps this with the service: see
    /// [`source_of`](crate::model::Federation::source_of).
    pub fn source(&self) -> Option<&str> {
        self.intake.source.as_deref()
    }

    /// The imports that lay elsewhere than their locations say, when it was taken in.
    pub fn found_elsewhere(&self) -> &[FoundImport] {
        &self.intake.found_elsewhere
    }

    /// Whether it refers to something that none of its files holds.
    pub(crate) fn lacks_a_file(&self) -> bool {
        self.requirements()
            .is_ok_and(|all| all.diagnostics.iter().any(|it| it.code.is_of_missing_file()))
    }

    /// The same contract with those of `files` that it lacks; `None` if it lacks none of them.
    /// They are `for_it` if the user chose them for this contract.
    pub(crate) fn supplied_with(&self, files: &MemoryFiles, for_it: bool) -> Result<Option<Self>> {
        let Some(root) = self.files.first().filter(|_| self.lacks_a_file()) else {
            return Ok(None);
        };
        let chosen = Chosen { files, source_of: &str::to_owned, is_for_it: for_it };
        let source = ChosenFiles { inner: &MemoryFiles::of(&self.files), chosen };
        let whole = Self::gather(root.clone(), &source)?.checked()?;
        Ok(Some(whole).filter(|whole| whole.holds(self) && !self.holds(whole)))
    }

    /// Whether every file of `other` is among its own, under whatever name.
    pub(crate) fn holds(&self, other: &Self) -> bool {
        let own = rustc_hash::FxHashSet::from_iter(self.files().map(|(_, bytes)| bytes));
        other.files().all(|(_, bytes)| own.contains(bytes))
    }

    /// Whether its root says where a service is, rather than being fit to be imported by one.
    pub(crate) fn serves(&self) -> bool {
        let root = self.files.first().and_then(|root| self.open(root).ok());
        root.is_some_and(|root| root.role == FileRole::Service)
    }

    /// The same contract with a copy of `file` beside its root, if that file's attachments name
    /// its parts and it lacks them. Only beside the root are they found again.
    pub(crate) fn with_attachments(&self, file: &File) -> Option<Self> {
        let is_new = self.files.iter().all(|own| own.source.bytes() != file.source.bytes());
        if !(is_new && self.kind.attaches_to(file, &self.files)) {
            return None;
        }
        let stem = paths::stem(&file.path);
        let path = |stem: &str| format!("{}{stem}.xml", paths::folder_of(self.root()));
        let is_taken =
            |stem: &str| self.files.iter().any(|own| own.path.eq_ignore_ascii_case(&path(stem)));
        let copy = File { path: path(&unique_name(stem, is_taken)), ..file.clone() };
        let joined = Self::of([&self.files[..], &[copy]].concat()).ok()?;
        Some(Self { intake: self.intake.clone(), ..joined })
    }

    /// Stands in for a contract that a description names and that could not be taken in.
    pub(crate) fn unreadable(error: Error) -> Self {
        let (kind, reading) = (kind_of(&Source::new(Vec::new())), OnceLock::from(Err(error)));
        Self { kind, files: Vec::new(), intake: Intake::default(), reading }
    }

    /// The same contract, if it can be read.
    pub(crate) fn checked(self) -> Result<Self> {
        self.reading()?;
        Ok(self)
    }

    /// Each file's path and original bytes, the root first.
    pub fn files(&self) -> impl Iterator<Item = (&str, &[u8])> {
        self.files.iter().map(|file| (file.path.as_str(), file.source.bytes()))
    }

    /// The root file's path.
    pub fn root(&self) -> &str {
        self.files.first().map_or("", |root| &root.path)
    }

    /// What it demands. Fails if it cannot be read; what is only partly known has diagnostics.
    pub fn requirements(&self) -> Result<&Requirements> {
        self.reading().map(|reading| &reading.requirements)
    }

    /// The names of its operations; none for a standalone policy.
    pub fn operations(&self) -> Result<Vec<&str>> {
        Ok(self.requirements()?.operations.iter().map(|it| it.name.as_str()).collect())
    }

    /// The names of the ports that its operations are on.
    pub fn ports(&self) -> Vec<&str> {
        let operations = self.requirements().into_iter().flat_map(|all| &all.operations);
        let mut ports = operations.flat_map(|it| &it.ports).map(|it| it.port.as_str()).collect();
        crate::base::text::dedupe(&mut ports);
        ports
    }

    /// The name of its only service, else of its root file.
    pub(crate) fn suggested_name(&self) -> String {
        let service = self.files.first().and_then(|root| self.kind.service_name(root));
        let stem = paths::stem(self.root());
        crate::base::text::as_name(service.as_deref().unwrap_or(stem), "service")
    }

    pub(crate) fn components(&self) -> Result<Components<'_>> {
        self.kind.components(self.reading()?)
    }

    /// An operation whose message is not defined in the contract is left out.
    pub(crate) fn dispatches(&self) -> Result<Vec<Dispatch>> {
        self.kind.dispatches(self.reading()?)
    }

    /// Whether any of its tokens must be bound to a public key.
    pub(crate) fn demands_public_key(&self) -> bool {
        let is_public = |token: &TokenRequirement| token.key_type == KeyType::Public;
        self.requirements().is_ok_and(|all| all.tokens.iter().any(is_public))
    }

    /// One of the files of its [`reading`](Self::reading).
    pub(crate) fn open<'a>(&self, file: &'a File) -> Result<OpenFile<'a>> {
        self.kind.open(&file.source, &file.path)
    }

    pub(super) fn kind(&self) -> &'static dyn ContractKind {
        self.kind
    }

    pub(crate) fn reading(&self) -> Result<&ParsedContract> {
        self.reading.get_or_init(|| self.read()).as_ref().map_err(Error::clone)
    }

    fn read(&self) -> Result<ParsedContract> {
        let root = self.files[0].clone();
        if self.open(&root)?.role == FileRole::Schema {
            return Err(Error::new(ErrorCode::WrongKind, "this is an XML schema, not a contract")
                .hint("Choose the WSDL that imports it.")
                .at(Place::file(root.path)));
        }
        let mut reached = self.kind.follow_imports(root, &MemoryFiles::of(&self.files))?;
        let left_out = &self.intake.left_out;
        let told: rustc_hash::FxHashSet<_> = left_out.iter().map(|it| &it.place).collect();
        reached.warnings.retain(|warning| !told.contains(&warning.place));
        reached.warnings.splice(..0, left_out.iter().cloned());
        let mut requirements = self.kind.requirements(&reached)?;
        let supply = reached.missing_part.take().map(|location| Remedy::SupplyFile { location });
        for block in &mut requirements.diagnostics {
            if matches!(
                block.code,
                DiagnosticCode::MissingBinding | DiagnosticCode::MissingPortType
            ) {
                block.remedy.clone_from(&supply);
            }
        }
        let ImportClosure { files, links, beside, .. } = reached;
        Ok(ParsedContract { files, links, beside, requirements })
    }
}

impl PartialEq for Contract {
    fn eq(&self, other: &Self) -> bool {
        self.files().eq(other.files())
    }
}
