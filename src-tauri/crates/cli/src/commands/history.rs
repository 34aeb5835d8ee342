use std::path::PathBuf;

use entente_core::store::{Action, Workspace};
use entente_core::{ErrorCode, Result};
use jiff::tz::TimeZone;
use serde_json::json;

use crate::output::{Answer, Output};

/// List every change to a workspace, newest first
#[derive(clap::Args)]
pub struct Log {
    #[arg(value_name = "WS")]
    workspace: PathBuf,
    /// Only the newest N entries
    #[arg(short = 'n', long, value_name = "N")]
    limit: Option<usize>,
}

impl Log {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let mut entries = Workspace::open(&self.workspace)?.log()?;
        entries.truncate(self.limit.unwrap_or(usize::MAX));
        for entry in &entries {
            let at = TimeZone::system().to_datetime(entry.at).strftime("%Y-%m-%d %H:%M");
            let verb = match entry.action {
                Action::Undo => "Undo: ",
                Action::Redo => "Redo: ",
                _ => "",
            };
            let state = if entry.undone { " (undone)" } else { "" };
            output.line(format!(
                "{:>4}  {at}  {}  {verb}{}{state}",
                entry.revision, entry.author, entry.summary
            ));
        }
        output.json(&json!({ "entries": entries }));
        Ok(Answer::Yes)
    }
}

#[derive(clap::Args)]
pub struct Step {
    #[arg(value_name = "WS")]
    workspace: PathBuf,
}

impl Step {
    pub fn undo(self, output: &mut Output) -> Result<Answer> {
        report(output, "undone", Workspace::open(&self.workspace)?.undo())
    }

    pub fn redo(self, output: &mut Output) -> Result<Answer> {
        report(output, "redone", Workspace::open(&self.workspace)?.redo())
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
