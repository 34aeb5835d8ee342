use std::path::PathBuf;

use entente_core::analysis::access::Matching;
use entente_core::analysis::views::{FieldChange, RecordChangeKind};
use entente_core::model::{HistoryAction, HistoryEntry};
use entente_core::operations::access::compare;
use entente_core::operations::history;
use entente_core::operations::history::Stretch;
use entente_core::operations::workspace::Workspace;
use entente_core::{Error, ErrorCode, Result};
use jiff::Timestamp;
use serde_json::json;

use super::opening::open_to_edit;
use crate::output::{Answer, Output, local_time};

/// List every change to a workspace, newest first
#[derive(clap::Args)]
pub struct Log {
    #[arg(value_name = "WS")]
    workspace: PathBuf,
    /// Only the newest N entries
    #[arg(short = 'n', long, value_name = "N")]
    limit: Option<usize>,
    /// Show what has changed since this entry, and who has gained or lost access
    #[arg(long, value_name = "ENTRY", conflicts_with = "limit")]
    since: Option<u32>,
    /// Record why an entry was made
    #[arg(long, num_args = 2, value_names = ["ENTRY", "REASON"], conflicts_with = "since")]
    why: Vec<String>,
}

impl Log {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let mut workspace = open_to_edit(&self.workspace, self.why.is_empty(), output)?;
        if let Some(revision) = self.since {
            return since(output, &mut workspace, revision);
        }
        if let [entry, reason] = self.why.as_slice() {
            let unreadable = |_| {
                Error::new(ErrorCode::Invalid, format!("`{entry}` is no entry's number"))
                    .hint("Use a number that the log shows.")
            };
            workspace.give_reason(entry.parse().map_err(unreadable)?, reason)?;
        }
        let mut entries = workspace.log()?;
        entries.truncate(self.limit.unwrap_or(usize::MAX));
        for entry in &entries {
            let at = local_time(entry.at);
            let verb = match entry.action {
                HistoryAction::Undo => "Undo: ",
                HistoryAction::Redo => "Redo: ",
                _ => "",
            };
            let state = if entry.undone { " (undone)" } else { "" };
            let HistoryEntry { revision, author, summary, reason, .. } = entry;
            output.line(format!("{revision:>4}  {at}  {author}  {verb}{summary}{state}"));
            output.paragraphs("      Why: ", reason);
        }
        output.json(&json!({ "entries": entries }));
        Ok(Answer::Yes)
    }
}

fn since(output: &mut Output, workspace: &mut Workspace, revision: u32) -> Result<Answer> {
    let [old, new] = Stretch::Since(revision).ends(workspace)?;
    let (records, access) = (
        history::record_changes(&old, &new),
        compare(&old, &new, Matching::ById, Timestamp::now())?,
    );
    for change in &records {
        let sign = match change.kind {
            RecordChangeKind::Added => "+ ",
            RecordChangeKind::Removed => "- ",
            _ => "~ ",
        };
        output.paragraph(sign, &change.text);
        for FieldChange { field, before, after, .. } in &change.fields {
            output.paragraph("    ", &format!("{field}: “{before}” is now “{after}”"));
        }
    }
    super::diff::print(output, &access);
    output.json(&json!({ "records": records, "access": access }));
    Ok(Answer::Yes)
}

/// Take back the last change to a workspace
#[derive(clap::Args)]
pub struct Undo {
    #[arg(value_name = "WS")]
    workspace: PathBuf,
    /// Return to the state after this entry of the log, as one new change
    #[arg(long, value_name = "ENTRY")]
    to: Option<u32>,
}

impl Undo {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let mut workspace = open_to_edit(&self.workspace, false, output)?;
        let Some(revision) = self.to else { return report(output, "undone", workspace.undo()) };
        let seen = workspace.version();
        let applied = history::return_to(&mut workspace, revision, seen, None)?;
        let same = "Nothing differs from that state.";
        output.line(if applied.changed { &applied.summary } else { same });
        output.json(&json!({ "returned_to": revision, "changed": applied.changed }));
        Ok(Answer::Yes)
    }
}

/// Make the last undone change again
#[derive(clap::Args)]
pub struct Redo {
    #[arg(value_name = "WS")]
    workspace: PathBuf,
}

impl Redo {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let mut workspace = open_to_edit(&self.workspace, false, output)?;
        report(output, "redone", workspace.redo())
    }
}

fn report(output: &mut Output, done: &str, step: Result<String>) -> Result<Answer> {
    let summary = match step {
        Err(error) if matches!(error.code, ErrorCode::NothingToUndo | ErrorCode::NothingToRedo) => {
            output.message("note", error, None);
            None
        }
        step => Some(step?),
    };
    summary.iter().for_each(|summary| output.line(format!("{summary}: {done}")));
    output.json(&json!({ done: summary }));
    Ok(summary.is_some().into())
}
