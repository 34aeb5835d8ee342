//! Moving this workspace's rows from what is deprecated to its successors.

use jiff::Timestamp;
use rustc_hash::FxHashSet;
use serde::Serialize;

use super::edit::Edit;
use crate::analysis::retiring::{Retiring, identity};
use crate::base::text::dedupe;
use crate::base::{Error, ErrorCode, Result};
use crate::model::{Federation, Id, Row, Service, Table};

/// A row with several deprecated conditions needs one for each mix of old and new.
const MOST_NEW_ROWS: usize = 10_000;

/// The rows that successors need, and the old ones whose last day is over.
#[derive(Debug, Clone, Default, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Migration {
    /// What is new, in words.
    pub added: Vec<String>,
    /// What goes, in words.
    pub removed: Vec<String>,
    /// What is left for the user to do.
    pub notes: Vec<String>,
    #[serde(skip)]
    edits: Vec<Edit>,
}

impl Migration {
    /// For the domains that are kept in this workspace. `now` says which last days are over.
    pub fn of(fed: &Federation, now: Timestamp) -> Result<Self> {
        let (mut migration, retiring) = (Self::default(), Retiring::all(fed, now));
        if !retiring.is_empty() {
            let elsewhere = FxHashSet::from_iter(fed.domains_kept_elsewhere());
            migration.rows(fed, &retiring, &elsewhere)?;
            for (id, service) in fed.all::<Service>().filter(|(_, it)| !it.also_request.is_empty())
            {
                migration.requests(fed, &retiring, id, service);
            }
        }
        dedupe(&mut migration.notes);
        Ok(migration)
    }

    /// All of it, as one step of history.
    pub fn edit(&self) -> Edit {
        let summary = "Update the rows that use deprecated attributes".to_owned();
        Edit::Batch { summary, edits: self.edits.clone() }
    }

    fn rows(
        &mut self,
        fed: &Federation,
        all: &[Retiring],
        elsewhere: &FxHashSet<Id>,
    ) -> Result<()> {
        let ours = fed.all::<Row>().filter(|(_, row)| !elsewhere.contains(&row.table.holder()));
        let mut rows = Vec::from_iter(ours.map(|(id, row)| (Some(id), row.clone())));
        let mut there = FxHashSet::from_iter(rows.iter().map(|(_, row)| identity(row)));
        let most = rows.len() + MOST_NEW_ROWS;
        for own in all {
            let new = rows.iter().filter_map(|(_, row)| own.use_by(row)?.replacement);
            let new = Vec::from_iter(new.filter(|row| there.insert(identity(row))));
            rows.extend(new.into_iter().map(|row| (None, row)));
            if rows.len() > most {
                let message = format!("the successors need more than {MOST_NEW_ROWS} new rows");
                return Err(Error::new(ErrorCode::TooLarge, message)
                    .hint("Change the rows that have many deprecated conditions yourself."));
            }
        }
        for (id, row) in rows {
            let mut goes = false;
            for (own, found) in all.iter().filter_map(|own| Some((own, own.use_by(&row)?))) {
                if own.successor.is_some() && found.replacement.is_none() {
                    self.notes.push(format!(
                        "The {} names a value that has no successor. Change it yourself.",
                        fed.table_row_text(&row)
                    ));
                } else {
                    goes |= found.names_it && own.is_over;
                }
            }
            let (texts, edit) = match (id, goes) {
                (Some(id), true) => (&mut self.removed, Edit::Remove { id, cascade: false }),
                (None, false) => (&mut self.added, Edit::Add { record: row.clone().into() }),
                _ => continue,
            };
            texts.push(fed.table_row_text(&row));
            self.edits.push(edit);
            if let Table::Outbound(domain) = row.table
                && fed.settings().bundle_date.is_some()
            {
                let name = fed.name_of(domain);
                self.notes.push(format!("Then propose {name}'s outbound table to the federation."));
            }
        }
        Ok(())
    }

    fn requests(&mut self, fed: &Federation, all: &[Retiring], id: Id, service: &Service) {
        let mut after = service.clone();
        let text =
            |attribute| format!("request for {} by {}", fed.name_of(attribute), fed.name_of(id));
        for own in all {
            let Some(old) = own.whole().filter(|it| service.also_request.contains(it)) else {
                continue;
            };
            let next = own.successor.as_ref().map(|it| it.attribute);
            if let Some(next) = next.filter(|it| !after.also_request.contains(it)) {
                after.also_request.push(next);
                self.added.push(text(next));
            }
            if own.is_over {
                after.also_request.retain(|&it| it != old);
                self.removed.push(text(old));
            }
        }
        if after != *service {
            let [before, after] = [service.clone(), after].map(|it| Box::new(it.into()));
            self.edits.push(Edit::Update { id, before, after });
        }
    }
}
