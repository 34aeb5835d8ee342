//! The rules in the languages of other engines, and a report for sign-off. No I/O.
//!
//! `docs/exports.md` says what each file means and how to deploy it.

mod builder;
mod checks;
mod datalog;
mod markup;
mod report;
mod request;
mod tables;
mod xacml;

use self::builder::ExportBuilder;
use self::checks::Logic;
use self::datalog::program;
pub use self::request::{Baseline, Export, ExportFile, ExportFormat, ExportRequest};
use self::tables::{adfs, cxf, keycloak};
use super::layout::Layout;
use crate::analysis::access::Access;
use crate::base::Result;
use crate::model::Domain;

/// Every file of the export, or an error whose `uses` name all that the format cannot express.
#[tracing::instrument(skip_all, fields(format = ?request.format))]
pub fn export(access: &Access, request: &ExportRequest) -> Result<Export> {
    let fed = access.federation();
    request.domain.map(|domain| fed.require::<Domain>(domain)).transpose()?;
    let mut draft = ExportBuilder {
        access,
        fed,
        request,
        layout: Layout::of(fed),
        export: Export { files: vec![], notes: vec![], format: request.format, folders: vec![] },
        refused: Vec::new(),
        refuses_terms: false,
    };
    let logic = &Logic::of(access);
    match request.format {
        ExportFormat::Xacml => xacml::policies(&mut draft, logic)?,
        ExportFormat::Xslt => xacml::stylesheets(&mut draft, logic)?,
        ExportFormat::Datalog => program::write(&mut draft, logic)?,
        ExportFormat::Cxf => cxf::write(&mut draft)?,
        ExportFormat::Adfs => adfs::write(&mut draft, logic)?,
        ExportFormat::Keycloak => keycloak::write(&mut draft, logic)?,
        ExportFormat::Report => report::write(&mut draft)?,
    }
    draft.finish()
}
