//! What an import would add, change and skip, and the one edit that does it.

mod accounts;
mod attributes;
mod issuer;
mod rows;
mod terms;
mod user_table;
mod users;

use std::sync::Arc;

use jiff::Timestamp;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use self::terms::Index;
use super::table::{ColumnChoice, Headed, Sheet};
use super::{Foreign, Format, Part, table, wrong_kind};
use crate::edit::Edit;
use crate::model::{Domain, Federation, Id, Keyword, Record, validate};
use crate::suggest::Escalations;
use crate::text::{count, listing};
use crate::{Error, Place, Result};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum ImportAs {
    Attributes,
    Outbound,
    Inbound,
    /// Each row in the direction that it states, or else both ways.
    Both,
    Users,
}

impl ImportAs {
    pub const ALL: [Self; 5] =
        [Self::Attributes, Self::Outbound, Self::Inbound, Self::Both, Self::Users];
}

impl Keyword for ImportAs {
    const WORDS: &'static [(Self, &'static str)] = &[
        (Self::Attributes, "attributes"),
        (Self::Outbound, "outbound"),
        (Self::Inbound, "inbound"),
        (Self::Both, "both"),
        (Self::Users, "users"),
    ];
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Destination {
    Federation,
    Domain { id: Id },
    NewDomain { name: String },
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ImportRequest {
    pub into: Destination,
    pub reading: ImportAs,
    /// The ids of the parts to take; none for those that are plainly meant.
    pub parts: Vec<String>,
    /// Whether a table of rows or users may add the attributes and values that it mentions.
    pub declare: bool,
    /// A name for a token's user, in place of its subject.
    pub user: Option<String>,
    /// What the columns of a table are, where their titles do not say.
    #[serde(default)]
    pub columns: Vec<ColumnChoice>,
}

impl ImportRequest {
    pub fn new(into: Destination, reading: ImportAs) -> Self {
        Self { into, reading, parts: Vec::new(), declare: false, user: None, columns: Vec::new() }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(rename = "PlanEffect"))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum Effect {
    Add,
    Change,
    Skip,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct PlanItem {
    pub effect: Effect,
    /// Such as `attribute` or `token service`.
    pub kind: &'static str,
    pub name: String,
    /// What it is, what changes, or why it is skipped.
    pub detail: String,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Plan {
    /// As history will list it.
    pub summary: String,
    /// The ids of the parts that it takes.
    pub parts: Vec<String>,
    pub added: usize,
    pub changed: usize,
    pub skipped: usize,
    pub items: Vec<PlanItem>,
    /// What was assumed or left out.
    pub notes: Vec<String>,
    /// The escalations that it would open.
    pub escalations: Vec<String>,
    #[serde(skip)]
    edits: Vec<Edit>,
}

impl Plan {
    /// The whole import, as one step of history.
    pub fn edit(&self) -> Edit {
        Edit::Batch { summary: self.summary.clone(), edits: self.edits.clone() }
    }
}

/// The federation as the import has changed it so far.
struct Draft {
    fed: Federation,
    /// `None` for the federation.
    owner: Option<Id>,
    /// Whether unknown attributes and values are added rather than refused.
    declare: bool,
    index: Index,
    items: Vec<PlanItem>,
    notes: Vec<String>,
    /// The attributes whose values have had a note of this kind: one is enough.
    noted: FxHashSet<(Id, &'static str)>,
    /// Where in the file each record comes from.
    lines: FxHashMap<Id, u32>,
}

impl Foreign {
    /// Changes nothing. `now` only tells what has expired.
    pub fn plan(
        &self,
        fed: &Arc<Federation>,
        request: &ImportRequest,
        now: Timestamp,
    ) -> Result<Plan> {
        let parts = self.chosen(&request.parts, request.reading)?;
        let mut draft = Draft::new(fed, request)?;
        draft.notes.clone_from(&self.notes);
        let others = self.parts.iter().filter(|it| !parts.iter().any(|part| part.id == it.id));
        if self.format == Format::Workbook && parts.len() < self.parts.len() {
            let others = listing(others.map(|it| format!("“{}”", it.id)), 8);
            draft.notes.push(format!("Other sheets are not read: {others}."));
        } else if !self.is_tabular() && !request.columns.is_empty() {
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
        crate::text::dedupe(&mut draft.notes);
        let tally = |effect| draft.items.iter().filter(|item| item.effect == effect).count();
        Ok(Plan {
            summary: self.summary(&draft),
            parts: parts.iter().map(|part| part.id.clone()).collect(),
            added: tally(Effect::Add),
            changed: tally(Effect::Change),
            skipped: tally(Effect::Skip),
            items: draft.items,
            notes: draft.notes,
            escalations,
            edits,
        })
    }

    fn fill(
        &self,
        draft: &mut Draft,
        parts: &[&Part],
        request: &ImportRequest,
        now: Timestamp,
    ) -> Result<()> {
        let is_token = self.format == Format::SamlToken;
        for part in parts {
            draft.notes.extend(part.notes.iter().cloned());
            match (request.reading, &part.sheet) {
                (reading, Some(sheet)) if request.columns.is_empty() => {
                    self.take_sheet(draft, sheet, reading, now)?;
                }
                (reading, Some(sheet)) => {
                    self.take_sheet(
                        draft,
                        &sheet.retitled(&request.columns, reading)?,
                        reading,
                        now,
                    )?;
                }
                (ImportAs::Users, None) if self.format == Format::Ldif => {
                    draft.take_directory(part, now)?;
                }
                (_, None) if self.format == Format::Ldif => return Err(super::entries_only()),
                (ImportAs::Attributes, None) => {
                    draft.take_token_service(part, parts.len() == 1, now)?;
                    draft.take_declarations(part)?;
                }
                (ImportAs::Users, None) if is_token => {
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
        draft: &mut Draft,
        sheet: &Sheet,
        reading: ImportAs,
        now: Timestamp,
    ) -> Result<()> {
        if reading != ImportAs::Attributes {
            draft.domain()?;
        }
        let table = Headed::of(sheet, reading)?;
        draft.notes.extend(table.notes());
        for entry in table.all_entries() {
            let is_remark = reading != ImportAs::Users && entry.is_blank();
            let unread = is_remark.then_some("has nothing in the columns that are read");
            if let Some(why) = entry.withdrawal().or(unread) {
                let kind = if reading == ImportAs::Users { "user" } else { "row" };
                draft.report(
                    Effect::Skip,
                    kind,
                    entry.name(),
                    format!("row {} {why}", entry.number()),
                );
            }
        }
        match reading {
            ImportAs::Attributes => {
                let all = table::attributes(&table, &mut draft.notes)?;
                all.iter().try_for_each(|declared| draft.take_stated(declared))
            }
            ImportAs::Users => draft.take_users(&table, now),
            _ => {
                let named = table::direction_in(crate::contract::paths::file_name(&self.name));
                if let Some(way) =
                    named.filter(|&it| it != reading && table.stated_direction().is_none())
                {
                    draft
                        .notes
                        .push(format!("The file's name says {}: check the direction.", way.word()));
                }
                draft.take_rows(&table, reading)
            }
        }
    }

    fn blame(&self, draft: &Draft, id: Id, mut error: Error) -> Error {
        let Some(&line) = draft.lines.get(&id) else {
            error.message = format!("the {}: {}", draft.fed.describe(id), error.message);
            return error.named(&self.name);
        };
        if self.is_tabular() {
            error.message = format!("row {line}: {}", error.message);
        }
        error.at(Place::line(&self.name, line))
    }

    fn summary(&self, draft: &Draft) -> String {
        let touched = || draft.items.iter().filter(|item| item.effect != Effect::Skip);
        let mut kinds: Vec<&str> = touched().map(|item| item.kind).collect();
        crate::text::dedupe(&mut kinds);
        kinds.retain(|&kind| kind != "domain");
        let counted = |kind: &&str| count(touched().filter(|it| it.kind == *kind).count(), kind);
        let what = listing(kinds.iter().map(counted), usize::MAX - 1);
        let file = crate::contract::paths::file_name(&self.name);
        let owner = draft.fed.name_of(draft.owner.unwrap_or(Id::SETTINGS));
        let what = if what.is_empty() { "nothing" } else { &what };
        format!("Import {what} into {owner} from {file}")
    }
}

impl Draft {
    fn new(fed: &Federation, request: &ImportRequest) -> Result<Self> {
        let mut draft = Self {
            fed: fed.clone(),
            owner: None,
            declare: request.declare,
            index: Index::of(fed),
            items: Vec::new(),
            notes: Vec::new(),
            noted: FxHashSet::default(),
            lines: FxHashMap::default(),
        };
        match &request.into {
            Destination::Federation => {}
            Destination::Domain { id } => {
                draft.owner = fed.require::<Domain>(*id).map(|_| Some(*id))?
            }
            Destination::NewDomain { name } => {
                draft.owner = Some(draft.fed.add(Domain::new(name.trim())));
                validate(&draft.fed).map_err(|(_, error)| error)?;
                draft.report(Effect::Add, "domain", name.trim(), "");
            }
        }
        Ok(draft)
    }

    fn domain(&self) -> Result<Id> {
        self.owner.ok_or_else(|| {
            Error::invalid("the federation has only attributes; rows and users belong to a domain")
                .hint("Choose the domain.")
        })
    }

    fn add(&mut self, record: impl Into<Record>, line: Option<u32>) -> Id {
        let id = self.fed.add(record);
        self.lines.extend(line.map(|line| (id, line)));
        id
    }

    fn report(
        &mut self,
        effect: Effect,
        kind: &'static str,
        name: &str,
        detail: impl Into<String>,
    ) {
        self.items.push(PlanItem { effect, kind, name: name.to_owned(), detail: detail.into() });
    }
}

const THERE_ALREADY: &str = "is there already";

/// A row that copies carries a new value too, so a longer list can open an escalation as a row can.
fn may_escalate(edit: &Edit) -> bool {
    match edit {
        Edit::AddAs { record, .. } => matches!(record, Record::Row(_)),
        Edit::Update { after, .. } => matches!(**after, Record::Attribute(_)),
        _ => false,
    }
}

fn edits_between(before: &Federation, after: &Federation) -> Vec<Edit> {
    let edit = |id| {
        let record = after.record(id)?.clone();
        Some(match before.record(id) {
            Some(old) => Edit::Update { id, before: old.clone().into(), after: record.into() },
            None => Edit::AddAs { id, record },
        })
    };
    before.changed_ids(after).filter_map(edit).collect()
}
