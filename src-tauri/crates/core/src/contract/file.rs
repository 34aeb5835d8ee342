//! One file of a contract, and how files refer to each other.

use std::string::FromUtf8Error;
use std::sync::{Arc, OnceLock};

use super::diagnostic::{Diagnostic, DiagnosticCode};
use super::file_source::FileSource;
use super::paths;
use super::paths::{Target, file_name};
use super::wsdl::{Import, Parsed, RESPELLED, SectionKind};
use crate::base::encoding::Encoding;
use crate::base::text::quoted_list;
use crate::base::xml::NodeId;
use crate::base::{ErrorCode, Place, Result};

#[derive(Debug, Clone)]
pub(crate) struct File {
    pub path: String,
    pub source: Arc<Source>,
}

/// A location in one file, and the file that it turned out to mean.
#[derive(Debug)]
pub(crate) struct ImportLink {
    pub from: usize,
    pub node: NodeId,
    pub location: String,
    pub to: usize,
}

/// A root file and all that it reaches.
#[derive(Debug)]
pub(crate) struct ImportClosure {
    pub files: Vec<File>,
    pub links: Vec<ImportLink>,
    pub warnings: Vec<Diagnostic>,
    /// The files that nothing imports, and whose attachments name the contract's parts.
    pub beside: Vec<usize>,
    /// The length of the folder that holds all of it.
    pub top: usize,
}

impl ImportClosure {
    pub(super) fn find(
        &mut self,
        importer: &File,
        import: &Import,
        shelf: &dyn FileSource,
    ) -> Result<Option<File>> {
        let mut why = "is not among the files".to_owned();
        let mut is_respelled = false;
        let targets = paths::targets(&importer.path, &import.location);
        // What was written on Windows may differ from the disk in any letter's case.
        let in_other_case = targets.iter().filter_map(|target| {
            Some(Target { path: shelf.in_any_case(&target.path, target.top)?, top: target.top })
        });
        for target in targets.iter().cloned().chain(in_other_case) {
            let Some(source) = shelf.get(&target.path)? else { continue };
            match source.parsed(&target.path) {
                Ok(_) => {
                    self.top = self.top.min(target.top);
                    return Ok(Some(File { path: target.path, source }));
                }
                Err(error) if error.code == ErrorCode::WrongKind => {
                    is_respelled |= error.field == Some(RESPELLED);
                    why = format!("was left out, as {}", error.message)
                }
                Err(error) => return Err(error),
            }
        }
        if import.is_inline() {
            return Ok(Some(importer.clone()));
        }
        let mut candidates = import.candidates(importer, shelf)?;
        if candidates.len() > 1 {
            let names = quoted_list(candidates.iter().take(5).map(|file| file_name(&file.path)));
            why = format!("could be any of {names}");
        } else if let Some(file) = candidates.pop() {
            return Ok(Some(file));
        }
        if let Some(Target { path, top }) = targets.into_iter().next() {
            let source = shelf.elsewhere(&importer.path, &import.location, &path);
            let file = source.map(|source| File { path, source });
            if file.as_ref().is_some_and(|it| it.parsed().is_ok_and(|it| import.is_met_by(it))) {
                self.top = self.top.min(top);
                return Ok(file);
            }
        }
        // A missing policy is reported where references are resolved. A schema import with no
        // location leaves it to the reader's tools to know the namespace.
        let is_by_namespace = import.kind == SectionKind::Wsdl && import.location.is_empty();
        let name = if is_by_namespace { &import.namespace } else { &import.location };
        if (import.kind != SectionKind::Policy || is_respelled) && !name.is_empty() {
            let hint = "Save it beside this file and add the contract again. Entente fetches nothing unasked.";
            let warning = Diagnostic::new(
                DiagnosticCode::MissingImport,
                format!("the import `{name}` {why}"),
                hint,
            );
            self.warnings.push(warning.at(Place::line(&importer.path, import.element.line())));
        }
        Ok(None)
    }
}

#[derive(Debug)]
pub(crate) struct Source {
    /// The bytes; as text if they are UTF-8, so that the document need not copy them.
    pub(super) content: Result<Arc<String>, Vec<u8>>,
    pub(super) parsed: OnceLock<Result<Parsed>>,
}

impl Source {
    pub fn new(bytes: Vec<u8>) -> Self {
        let content = String::from_utf8(bytes).map(Arc::new).map_err(FromUtf8Error::into_bytes);
        Self { content, parsed: OnceLock::new() }
    }

    pub fn of_text(text: String, encoding: &Encoding) -> Self {
        match encoding.is_plain_utf8() {
            true => Self { content: Ok(Arc::new(text)), parsed: OnceLock::new() },
            false => Self::new(encoding.encode(&text)),
        }
    }

    pub fn bytes(&self) -> &[u8] {
        self.content.as_ref().map_or_else(Vec::as_slice, |text| text.as_bytes())
    }

    /// In UTF-8 or UTF-16.
    pub(super) fn mentions(&self, text: &str) -> bool {
        let mut wide: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        wide.pop();
        [text.as_bytes(), &wide].iter().any(|it| memchr::memmem::find(self.bytes(), it).is_some())
    }
}
