//! A federation in another form: as text, as tables, for other engines, or as a report.

use std::path::{Path, PathBuf};

use tracing::instrument;

use super::saving::{self, Confirm};
use super::workspace::{Workspace, is_workspace, read_federation};
use crate::base::text::listing;
use crate::base::{Keyword, Result};
pub use crate::formats::export::export;
use crate::formats::export::{Baseline, Export, ExportFormat};
use crate::formats::held::NotHeld;
use crate::formats::import::TableFormat;
pub use crate::io::files::SavedExport;
use crate::io::files::{Outputs, save_export};
use crate::model::{Border, Federation, Id};

/// Every form in which a federation can be written out.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// See [`save_description`].
    Description,
    /// See [`save_tables`].
    Tables(TableFormat),
    /// See [`export`].
    Rules(ExportFormat),
}

impl Form {
    /// Each with the word that names it, and a line on what it writes.
    pub fn all() -> impl Iterator<Item = (Self, &'static str, &'static str)> {
        let writes = "The description, as DIR/federation.toml, with the original contracts";
        let tables =
            TableFormat::WORDS.iter().map(|&(it, word)| (Self::Tables(it), word, it.writes()));
        let rules =
            ExportFormat::WORDS.iter().map(|&(it, word)| (Self::Rules(it), word, it.info().writes));
        [(Self::Description, "toml", writes)].into_iter().chain(tables).chain(rules)
    }
}

/// Writes `federation.toml` and the original contracts inside `folder`. Gives the former's path.
#[instrument(skip_all, fields(?folder))]
pub fn save_description(fed: &Federation, folder: &Path, confirm: impl Confirm) -> Result<PathBuf> {
    saving::save(&Outputs::description(fed, folder)?, confirm)
}

/// Names the border summaries that [`save_description`] leaves out, if any.
pub fn summaries_left_out(fed: &Federation) -> Option<String> {
    let theirs = fed.all::<Border>().filter(|(_, border)| !border.is_own);
    let names = listing(theirs.map(|(_, border)| fed.name_of(border.domain)), 6);
    (!names.is_empty()).then(|| {
        format!(
            "A description holds no border summaries. Only a check of the workspace finds what runs through {names}."
        )
    })
}

/// Writes the tables of one domain, or of the federation and every domain. Gives their paths.
#[instrument(skip_all, fields(?folder))]
pub fn save_tables(
    fed: &Federation,
    domain: Option<Id>,
    format: TableFormat,
    folder: &Path,
    confirm: impl Confirm,
) -> Result<Vec<PathBuf>> {
    let files = Outputs::tables(fed, domain, format, folder)?;
    saving::save(&files, confirm).map(|_| files.paths())
}

/// Names the tables that [`save_tables`] leaves out because other workspaces hold them, if any.
pub fn tables_left_out(fed: &Federation, domain: Option<Id>) -> Option<String> {
    NotHeld::among(fed, domain)
        .note("inbound tables, the users and any outbound table without rows")
}

/// Writes what [`export`] gave, and finds the files of earlier exports that must now be removed.
#[instrument(name = "save_export", skip_all, fields(?folder, files = export.files.len()))]
pub fn save(export: &Export, folder: &Path, confirm: impl Confirm) -> Result<SavedExport> {
    confirm(&Outputs::export(export, folder).replaced())?;
    save_export(export, folder)
}

/// What a report on the federation at `path` shows the changes from. `since` is an entry of its
/// history, by default the first, or another file. A description has no history.
pub fn baseline(path: &Path, since: Option<&str>) -> Result<Option<Baseline>> {
    let has_history = is_workspace(path)?;
    let entry = since.and_then(|since| since.parse().ok()).filter(|_| has_history);
    match since.filter(|_| entry.is_none()) {
        Some(file) => Ok(Some(Baseline::named(file, read_federation(file.as_ref())?))),
        None => has_history.then(|| Workspace::open(path)?.baseline(entry)).transpose(),
    }
}
