//! Importing: read a file, show what it would do, do it. And tables out again.

use entente_core::operations::editing::EditEffect;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use entente_core::changes::import::{ImportPlan, ImportRequest};
use entente_core::formats::import::{ImportAs, ImportFormat, ImportPart, TableFormat, Vocabulary};
use entente_core::model::{Applied, Id};
use entente_core::operations::imports::{ImportFile, VOCABULARIES};
use entente_core::operations::{exports, imports};
use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::analysis::apart;
use crate::dialogs;
use crate::failure::Outcome;
use crate::job::Job;

/// A file that waits in the shell to be imported.
#[derive(Serialize, TS)]
pub struct ForeignView {
    serial: u32,
    name: String,
    format: ImportFormat,
    title: &'static str,
    part_noun: &'static str,
    /// The likeliest first.
    readings: Vec<ImportAs>,
    parts: Vec<PartView>,
    /// What a column can be taken for, under each reading. Empty if it is no table.
    columns: Vec<(ImportAs, Vec<&'static str>)>,
}

#[derive(Serialize, TS)]
pub struct PartView {
    id: String,
    title: String,
    size: usize,
    is_expired: bool,
    /// The domain whose token service it describes, or was issued by.
    domain: Option<Id>,
    /// A name for a new domain, if it describes a token service.
    domain_name: Option<String>,
    /// The titles of its columns, if it is a table.
    columns: Vec<String>,
}

#[derive(Deserialize, TS)]
#[serde(tag = "from", rename_all = "lowercase")]
pub enum ForeignSource {
    File,
    Text { text: String },
    Address { address: String },
    Vocabulary { name: String },
}

pub fn vocabularies(_: &Job, (): ()) -> Outcome<Vec<Vocabulary>> {
    Ok(VOCABULARIES.to_vec())
}

pub fn read_foreign(job: &Job, source: ForeignSource) -> Outcome<ForeignView> {
    let foreign = match source {
        ForeignSource::File => return open(job, &dialogs::file_to_read(job, "Import a file")?),
        ForeignSource::Text { text } => {
            job.begin(READING)?;
            ImportFile::read("the clipboard", text.as_bytes())?
        }
        ForeignSource::Address { address } => {
            imports::fetch(&address, &|_, _| job.go_on("Fetching", 0, 0))?
        }
        ForeignSource::Vocabulary { name } => ImportFile::vocabulary(&name)?,
    };
    hold(job, foreign)
}

const READING: &str = "Reading the file";

pub(super) fn open(job: &Job, path: &Path) -> Outcome<ForeignView> {
    job.begin(READING)?;
    hold(job, ImportFile::open(path)?)
}

fn hold(job: &Job, foreign: ImportFile) -> Outcome<ForeignView> {
    // What was cancelled must not push out what was chosen since.
    job.begin(READING)?;
    let (federation, now) = (job.state().federation().ok(), Timestamp::now());
    let part = |part: &ImportPart| PartView {
        id: part.id.clone(),
        title: part.title.clone(),
        size: part.size(),
        is_expired: part.valid_until.is_some_and(|end| end < now),
        domain: federation.as_ref().and_then(|federation| part.domain_in(federation)),
        domain_name: federation
            .as_ref()
            .map_or_else(|| part.domain_name(), |it| part.domain_name_in(it)),
        columns: part.columns(),
    };
    Ok(ForeignView {
        name: foreign.name().to_owned(),
        format: foreign.format(),
        title: foreign.format().title(),
        part_noun: foreign.format().part_noun(),
        readings: foreign.readings(),
        columns: (ImportAs::ALL.into_iter().map(|reading| (reading, reading.columns())))
            .filter(|_| foreign.format().is_tabular())
            .collect(),
        parts: foreign.parts().iter().map(part).collect(),
        serial: job.state().foreign.hold(Ok(Arc::new(foreign))),
    })
}

#[derive(Deserialize, TS)]
pub struct Importing {
    foreign: u32,
    request: ImportRequest,
}

pub fn plan_import(
    job: &Job,
    Importing { foreign: serial, request }: Importing,
) -> Outcome<ImportPlan> {
    let (foreign, federation) =
        (job.state().foreign.get(serial)?, job.read("Working out the import")?);
    apart(job, || foreign.plan(&federation, &request, Timestamp::now()))
}

pub fn import_effect(job: &Job, importing: Importing) -> Outcome<EditEffect> {
    super::editing::try_edit(job, plan_import(job, importing)?.edit())
}

#[derive(Deserialize, TS)]
pub struct ImportAsSeen {
    importing: Importing,
    /// The revision at which the user saw the plan.
    revision: u32,
}

pub fn import(job: &Job, ImportAsSeen { importing, revision }: ImportAsSeen) -> Outcome<Applied> {
    let plan = plan_import(job, importing)?;
    job.write("Importing", |workspace| imports::apply(workspace, &plan, revision))
}

#[derive(Deserialize, TS)]
pub struct TablesOf {
    /// `None` for the federation and every domain.
    domain: Option<Id>,
    format: TableFormat,
}

#[derive(Serialize, TS)]
pub struct ExportedTables {
    folder: PathBuf,
    files: usize,
    left_out: Option<String>,
}

pub fn export_tables(job: &Job, TablesOf { domain, format }: TablesOf) -> Outcome<ExportedTables> {
    let folder = dialogs::folder(job, "Export the tables to")?;
    let (fed, confirm) = (job.read("Exporting")?, dialogs::asking(job, "Exporting", &folder));
    let files = exports::save_tables(&fed, domain, format, &folder, confirm)?.len();
    Ok(ExportedTables { folder, files, left_out: exports::tables_left_out(&fed, domain) })
}
