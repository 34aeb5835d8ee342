//! What an import would add, change and skip, and the one edit that does it.

mod accounts;
mod attributes;
mod builder;
mod implied;
mod index;
mod issuer;
mod patterns;
mod request;
mod rows;
mod terms;
mod twins;
mod unlisted;
mod user_table;
mod users;

use std::sync::Arc;

use jiff::Timestamp;

use self::builder::PlanBuilder;
pub use self::request::{Destination, ImportPlan, ImportRequest, PlanEffect, PlanItem};
use super::edit::Edit;
use crate::analysis::suggest::Escalations;
use crate::base::text::{count, dedupe, listing};
use crate::base::{Error, Keyword, Place, Result};
use crate::contract::paths::file_name;
use crate::formats::import::table::HeadedSheet;
use crate::formats::import::{
    Holds, ImportAs, ImportFile, ImportFormat, ImportPart, Sheet, entries_only, table, wrong_kind,
};
use crate::model::{Federation, Id, Record, validate};

impl ImportFile {
    /// Changes nothing. `now` only tells what has expired.
    #[tracing::instrument(name = "plan_import", skip_all)]
    pub fn plan(
        &self,
        fed: &Arc<Federation>,
        request: &ImportRequest,
        now: Timestamp,
    ) -> Result<ImportPlan> {
        let parts = self.chosen(&request.parts, request.reading)?;
        let mut draft = PlanBuilder::new(fed, request)?;
        draft.notes.clone_from(&self.notes);
        let others = self.parts.iter().filter(|it| !parts.iter().any(|part| part.id == it.id));
        if self.format == ImportFormat::Workbook && parts.len() < self.parts.len() {
            let others = listing(others.map(|it| format!("“{}”", it.id)), 8);
            draft.notes.push(format!("Other sheets are not read: {others}."));
        } else if !self.format.is_tabular() && !request.columns.is_empty() {
            let message = format!("this file ({}) has no columns", self.format.title());
            return Err(wrong_kind(message)
                .hint("Name columns only for a table.")
                .named(&self.name));
        }
        self.fill(&mut draft, &parts, request, now).map_err(|error| error.named(&self.name))?;
        validate(&draft.fed).map_err(|(id, error)| self.blame(&draft, id, error))?;
        let edits = edits_between(fed, &draft.fed);
        let escalations = match edits.iter().any(may_escalate) {
            true => Escalations::of(fed.clone()).opened_in(draft.fed.clone()),
            false => Vec::new(),
        };
        draft.notes.extend(twins::notes(fed, &draft.fed));
        dedupe(&mut draft.notes);
        let tally = |effect| draft.items.iter().filter(|item| item.effect == effect).count();
        Ok(ImportPlan {
            summary: self.summary(&draft),
            parts: parts.iter().map(|part| part.id.clone()).collect(),
            added: tally(PlanEffect::Add),
            changed: tally(PlanEffect::Change),
            skipped: tally(PlanEffect::Skip),
            removed: tally(PlanEffect::Remove),
            unlisted: draft.unlisted,
            items: draft.items,
            notes: draft.notes,
            escalations,
            edits,
        })
    }

    fn fill(
        &self,
        draft: &mut PlanBuilder,
        parts: &[&ImportPart],
        request: &ImportRequest,
        now: Timestamp,
    ) -> Result<()> {
        for part in parts {
            draft.notes.extend(part.notes.iter().cloned());
            match (request.reading, &part.sheet) {
                (reading, Some(sheet)) if request.columns.is_empty() => {
                    self.take_sheet(draft, sheet, reading, now)?;
                }
                (reading, Some(sheet)) => {
                    let sheet = sheet.retitled(&request.columns, reading)?;
                    self.take_sheet(draft, &sheet, reading, now)?;
                }
                (ImportAs::Users, None) if self.holds() == Holds::Accounts => {
                    draft.take_directory(part, now)?;
                }
                (_, None) if self.holds() == Holds::Accounts => {
                    return Err(entries_only());
                }
                (ImportAs::Attributes, None) => {
                    draft.take_token_service(part, parts.len() == 1, now)?;
                    let metadata = [ImportFormat::WsFederationMetadata, ImportFormat::SamlMetadata];
                    if parts.len() == 1 && metadata.contains(&self.format) {
                        draft.take_unlisted(part, request.drop_unlisted)?;
                    }
                    draft.take_declarations(part)?;
                }
                (ImportAs::Users, None) if self.holds() == Holds::Subject => {
                    draft.take_token(part, request.user.as_deref().filter(|_| parts.len() == 1))?;
                }
                (reading, None) => {
                    let what = if reading == ImportAs::Users { "users" } else { "mapping rows" };
                    let message = format!("this file ({}) holds no {what}", self.format.title());
                    return Err(wrong_kind(message).hint("Import it as attributes."));
                }
            }
        }
        Ok(())
    }

    fn take_sheet(
        &self,
        draft: &mut PlanBuilder,
        sheet: &Sheet,
        reading: ImportAs,
        now: Timestamp,
    ) -> Result<()> {
        if reading != ImportAs::Attributes {
            draft.domain()?;
        }
        let table = HeadedSheet::of(sheet, reading)?;
        draft.notes.extend(table.notes());
        for entry in table.all_entries() {
            let is_remark = reading != ImportAs::Users && entry.is_blank();
            let unread = is_remark.then_some("has nothing in the columns that are read");
            if let Some(why) = entry.withdrawal().or(unread) {
                let kind = if reading == ImportAs::Users { "user" } else { "row" };
                draft.skip(kind, entry.name(), format!("row {} {why}", entry.number()));
            }
        }
        match reading {
            ImportAs::Attributes => {
                let all = table::attributes(&table, &mut draft.notes)?;
                all.iter().try_for_each(|declared| draft.take_stated(declared))
            }
            ImportAs::Users => draft.take_users(&table, now),
            _ => {
                let named = table::direction_in(file_name(&self.name));
                let is_in_doubt =
                    |&it: &ImportAs| it != reading && table.stated_direction().is_none();
                if let Some(way) = named.filter(is_in_doubt).map(Keyword::word) {
                    draft.notes.push(format!("The file's name says {way}: check the direction."));
                }
                draft.take_rows(&table, reading)
            }
        }
    }

    fn blame(&self, draft: &PlanBuilder, id: Id, mut error: Error) -> Error {
        let Some(&line) = draft.lines.get(&id) else {
            error.message = format!("the {}: {}", draft.fed.describe(id), error.message);
            return error.named(&self.name);
        };
        if self.format.is_tabular() {
            error.message = format!("row {line}: {}", error.message);
        }
        error.at(Place::line(&self.name, line))
    }

    fn summary(&self, draft: &PlanBuilder) -> String {
        let is_taken =
            |item: &&PlanItem| matches!(item.effect, PlanEffect::Add | PlanEffect::Change);
        let touched = || draft.items.iter().filter(is_taken);
        let mut kinds: Vec<&str> = touched().map(|item| item.kind).collect();
        dedupe(&mut kinds);
        kinds.retain(|&kind| kind != "domain");
        let counted = |kind: &&str| count(touched().filter(|it| it.kind == *kind).count(), kind);
        let what = listing(kinds.iter().map(counted), usize::MAX - 1);
        let file = file_name(&self.name);
        let owner = draft.fed.name_of(draft.owner.unwrap_or(Id::SETTINGS));
        let what = if what.is_empty() { "nothing" } else { &what };
        let dropped = draft.items.iter().filter(|item| item.effect == PlanEffect::Remove);
        let dropped = listing(dropped.map(|item| format!("the {} {}", item.kind, item.name)), 3);
        let and = if dropped.is_empty() { "" } else { ", and drop " };
        format!("Import {what} into {owner} from {file}{and}{dropped}")
    }
}

/// A row that copies carries a new value too, so a longer list can open an escalation as a row can.
fn may_escalate(edit: &Edit) -> bool {
    match edit {
        Edit::AddAs { record, .. } => matches!(record, Record::Row(_)),
        Edit::Update { after, .. } => matches!(**after, Record::Attribute(_)),
        _ => false,
    }
}

fn edits_between(before: &Federation, after: &Federation) -> Vec<Edit> {
    let edit = |id| match (before.record(id).cloned(), after.record(id).cloned()) {
        (Some(old), Some(new)) => Edit::Update { id, before: old.into(), after: new.into() },
        (None, Some(record)) => Edit::AddAs { id, record },
        (_, None) => Edit::Remove { id, cascade: false },
    };
    before.changed_ids(after).map(edit).collect()
}

/// The federation, with the attributes of one of the
/// [`VOCABULARIES`](crate::formats::import::VOCABULARIES) as federated ones.
pub fn with_vocabulary(fed: Federation, name: &str) -> Result<Federation> {
    let request = ImportRequest::new(Destination::Federation, ImportAs::Attributes);
    let fed = Arc::new(fed);
    // Nothing in a vocabulary expires.
    let plan = ImportFile::vocabulary(name)?.plan(&fed, &request, Timestamp::UNIX_EPOCH)?;
    Ok(fed.edited(plan.edit())?.0)
}
