//! WSDL and WS-Policy, behind the seam.

use std::borrow::Cow;

use super::document::RESPELLED;
use super::rewrite::{abridged, warnings};
use super::{compare, components, dispatch, imports, requirements, rewrite};
use crate::base::xml::Document;
use crate::base::xml::namespaces::{is_schema, is_wsdl};
use crate::base::{Error, ErrorCode, Result};
use crate::contract::diagnostic::{Diagnostic, Remedy};
use crate::contract::difference::ContractDifference;
use crate::contract::file::{File, FileReader, FileRole, OpenFile, Reference, Source};
use crate::contract::file_source::FileSource;
use crate::contract::interface::{Components, Dispatch};
use crate::contract::kind::ContractKind;
use crate::contract::reading::{ImportClosure, ParsedContract};
use crate::contract::requirements::Requirements;
use crate::contract::rewrite::{Change, PromotedFile, Rewrite, Splice, TokenIssuer};

#[derive(Debug)]
pub(crate) struct Wsdl;

impl FileReader for Wsdl {
    fn may_be(&self, head: &[u8]) -> bool {
        Document::may_be(head)
    }

    fn is_named(&self, path: &str) -> bool {
        path.to_lowercase().ends_with(".wsdl")
    }

    fn was_meant(&self, source: &Source, failure: &Error) -> bool {
        match failure.code {
            ErrorCode::WrongKind => failure.field == Some(RESPELLED),
            _ => source.mentions_contracts(),
        }
    }

    fn open<'a>(&self, source: &'a Source, name: &str) -> Result<OpenFile<'a>> {
        let parsed = source.parsed(name)?;
        let document = &parsed.document;
        let (role, extension) = match parsed.is_schema_only() {
            true => (FileRole::Schema, "xsd"),
            false => (if parsed.serves { FileRole::Service } else { FileRole::Part }, "wsdl"),
        };
        // Registries read only WSDL 1.1 as `WSDL`.
        let artifact_type = match document.root() {
            root if root.is(is_wsdl, "definitions") => "WSDL",
            root if root.is(is_schema, "schema") => "XSD",
            _ => "XML",
        };
        let (text, lines, encoding) = (&document.text, document.lines(), document.encoding);
        Ok(OpenFile { text, lines, encoding, role, extension, artifact_type })
    }

    fn references(&self, source: &Source, name: &str) -> Result<Vec<Reference>> {
        let mut found = Vec::new();
        source.parsed(name)?.document.root().walk(|element| {
            // `PolicyURIs` is a list, and a policy's URI may be only its name.
            let is_list_of_names =
                !matches!(element.name(), "import" | "include" | "redefine" | "override");
            let reference = |(text, span)| Reference { span, text, is_list_of_names };
            found.extend(element.locations().map(reference));
            !element.is_aside()
        });
        Ok(found)
    }

    fn escape<'a>(&self, text: &'a str) -> Cow<'a, str> {
        crate::base::xml::escape(text)
    }

    fn may_attach(&self, source: &Source) -> bool {
        source.mentions_attachments()
    }

    fn attaches_to(&self, file: &File, contract: &[File]) -> bool {
        imports::subjects_of(contract).is_ok_and(|subjects| file.attaches_to(&subjects))
    }
}

impl ContractKind for Wsdl {
    fn follow_imports(&self, root: File, files: &dyn FileSource) -> Result<ImportClosure> {
        imports::reach(root, files)
    }

    fn requirements(&self, reached: &ImportClosure) -> Result<Requirements> {
        requirements::read(reached)
    }

    fn service_name(&self, root: &File) -> Option<String> {
        let mut names = root.parsed().ok()?.services().filter_map(|service| service.get("name"));
        names.next().filter(|name| !name.is_empty() && names.next().is_none())
    }

    fn components<'a>(&self, contract: &'a ParsedContract) -> Result<Components<'a>> {
        components::read(contract)
    }

    fn dispatches(&self, contract: &ParsedContract) -> Result<Vec<Dispatch>> {
        dispatch::read(contract)
    }

    fn splices(
        &self,
        contract: &ParsedContract,
        request: &Rewrite,
        placed: &[String],
        file: usize,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Vec<Splice>> {
        rewrite::splices(contract, request, placed, file, diagnostics)
    }

    fn to_reread(
        &self,
        contract: &ParsedContract,
        file: &PromotedFile,
        changes: &[Change],
    ) -> Result<File> {
        abridged::of(file, changes, contract)
    }

    fn address_leaks(&self, file: &File, issuer: &TokenIssuer) -> Vec<Diagnostic> {
        rewrite::address_leaks(file, issuer)
    }

    fn password_remedy(&self, file: &File, line: u32) -> Option<Remedy> {
        rewrite::password_remedy(file, line)
    }

    fn broken_by(&self, contract: &ParsedContract, files: &[PromotedFile]) -> Vec<Diagnostic> {
        warnings::about_files(contract, files)
    }

    fn differences(
        &self,
        old: &ParsedContract,
        new: &ParsedContract,
        whole: bool,
    ) -> Result<Vec<ContractDifference>> {
        compare::differences(old, new, whole)
    }
}
