//! The rules in the languages of other engines, and a report for sign-off.
//!
//! `docs/exports.md` says what each file means and how to deploy it.

mod builder;
mod checks;
mod datalog;
mod exporter;
mod files;
mod formats;
mod markup;
mod patterns;
mod report;
mod request;
mod tables;
mod xacml;

use self::builder::ExportBuilder;
use self::checks::Logic;
pub use self::exporter::{ExportFormatInfo, ExportKind};
pub use self::files::{Baseline, ExportFile};
pub use self::formats::ExportFormat;
pub use self::request::{Export, ExportRequest};
use super::held::NotHeld;
use super::layout::Layout;
use crate::analysis::access::Access;
use crate::base::text::{count, dedupe, dedupe_by};
use crate::base::{Error, ErrorCode, Keyword, Result};
use crate::model::Domain;

/// Every file of the export, or an error whose `uses` name all that the format cannot express.
#[tracing::instrument(skip_all, fields(format = ?request.format))]
pub fn export(access: &Access, request: &ExportRequest) -> Result<Export> {
    let (fed, &ExportRequest { format, domain, now, terms_elsewhere, .. }) =
        (access.federation(), request);
    domain.map(|domain| fed.require::<Domain>(domain)).transpose()?;
    let (left_out, note) = match format.info().kind {
        ExportKind::Report => Default::default(),
        // Its one file speaks of every domain, whichever is chosen.
        ExportKind::Model => {
            NotHeld::among(fed, domain).check()?;
            (NotHeld::default(), NotHeld::among(fed, None).note_on_model())
        }
        ExportKind::Policies | ExportKind::Mappings => {
            let left_out = NotHeld::among(fed, domain);
            let note = left_out.note("tables and rules");
            (left_out, note)
        }
    };
    left_out.check()?;
    let mut draft = ExportBuilder {
        access,
        fed,
        domain,
        left_out,
        now,
        terms_elsewhere,
        baseline: request.baseline.as_ref(),
        signed_files: request.signed_files.as_deref(),
        as_of: request.as_of.as_ref(),
        layout: Layout::of(fed),
        files: Vec::new(),
        notes: note.into_iter().chain(fed.notes_not_agreed(domain)).collect(),
        refused: Vec::new(),
        refuses_terms: false,
    };
    patterns::refuse(&mut draft, format.info().kind);
    if draft.refused.is_empty() {
        (format.exporter().write)(&mut draft, &Logic::of(access))?;
    }
    dedupe(&mut draft.notes);
    dedupe_by(&mut draft.refused, |refused| refused.text.clone());
    if draft.refused.is_empty() {
        let folders = draft.domains().iter().map(|&id| draft.layout.folder(id).into()).collect();
        return Ok(Export { files: draft.files, notes: draft.notes, format, folders });
    }
    let message =
        format!("{} cannot express {}", format.word(), count(draft.refused.len(), "thing"));
    let error = Error::new(ErrorCode::Inexpressible, message)
        .hint("Nothing is exported. Change what is named, or choose another format or domain.");
    Err(Error { uses: draft.refused, field: draft.refuses_terms.then_some("terms"), ..error })
}
