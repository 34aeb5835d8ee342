use std::path::PathBuf;
use std::sync::Arc;

use entente_core::analysis::access::Matching;
use entente_core::model::{
    Federation, HistoryAction, HistoryEntry, HistoryMatch, Moment, parse_moment,
};
use entente_core::operations::access::compare;
use entente_core::operations::history;
use entente_core::operations::history::Stretch;
use entente_core::operations::workspace::Workspace;
use entente_core::{Error, ErrorCode, Result};
use jiff::Timestamp;
use serde_json::json;

use super::as_of::{AsOf, since_is_later};
use super::effect::print_records;
use super::opening::open_to_edit;
use crate::output::{Answer, Output, local_time};

/// List every change to a workspace, newest first
#[derive(clap::Args)]
pub struct Log {
    #[arg(value_name = "WS")]
    workspace: PathBuf,
    /// Only the entries with all these words, in what they say or in what they changed
    #[arg(default_value = "", hide_default_value = true, conflicts_with_all = ["since", "why"])]
    text: String,
    /// Only the newest N entries
    #[arg(short = 'n', long, value_name = "N")]
    limit: Option<usize>,
    /// Show what has changed since this entry or time, and who has gained or lost access
    #[arg(long, value_name = "ENTRY|TIME", conflicts_with = "limit")]
    since: Option<String>,
    /// Record why an entry was made
    #[arg(long, num_args = 2, value_names = ["ENTRY", "REASON"], conflicts_with_all = ["since", "as_of"])]
    why: Vec<String>,
    #[command(flatten)]
    as_of: AsOf,
}

impl Log {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let mut workspace = open_to_edit(&self.workspace, self.why.is_empty(), output)?;
        let until = self.as_of.past(&self.workspace, output)?;
        if let Some(start) = &self.since {
            return since(output, &mut workspace, start, until);
        }
        if let [entry, reason] = self.why.as_slice() {
            let unreadable = |_| {
                Error::new(ErrorCode::Invalid, format!("`{entry}` is no entry's number"))
                    .hint("Use a number that the log shows.")
            };
            workspace.give_reason(entry.parse().map_err(unreadable)?, reason)?;
        }
        let mut entries = workspace.search_log(&self.text)?;
        let last = until.and_then(|(_, moment)| moment.entry);
        entries.retain(|it| last.is_none_or(|last| it.entry.revision <= last));
        entries.truncate(self.limit.unwrap_or(usize::MAX));
        for HistoryMatch { entry, changed, .. } in &entries {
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
            output.paragraphs("      Changed: ", changed);
        }
        if entries.is_empty() && !self.text.trim().is_empty() {
            output.line("No entry matches.");
        }
        output.json(&json!({ "entries": entries }));
        Ok(Answer::Yes)
    }
}

fn since(
    output: &mut Output,
    workspace: &mut Workspace,
    start: &str,
    until: Option<(Arc<Federation>, Moment)>,
) -> Result<Answer> {
    let entry = match start.parse() {
        Ok(entry) => entry,
        Err(_) => {
            let hint = "Give an entry's number, or a time such as `2027-03-01T10:00:00Z`.";
            let at = parse_moment(start).map_err(|error| error.hint(hint))?;
            let (_, moment) = workspace.federation_as_of(at)?;
            moment.doubts.iter().for_each(|doubt| output.message("warning", doubt, None));
            moment.entry.unwrap_or_default()
        }
    };
    let [old, present] = Stretch::Since(entry).ends(workspace)?;
    let (new, end) = until.unwrap_or_else(|| (present, Moment::present(Timestamp::now())));
    if end.entry.is_some_and(|last| last < entry) {
        return Err(since_is_later());
    }
    let records = history::record_changes(&old, &new);
    let access = compare(&old, &new, Matching::ById, end.at)?;
    print_records(output, &records);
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
