use std::path::PathBuf;

use entente_core::Result;
use entente_core::changes::negotiation::ProposalEffect;
use entente_core::operations::apply::{self, ApplySource};
use entente_core::operations::history::record_changes;
use jiff::Timestamp;
use serde_json::json;

use super::effect::print_effect;
use super::opening::open_to_edit;
use crate::output::{Answer, Output};

/// Make a workspace equal to a description, as one change
///
/// Its history, publications and proposals stay, and so does what it has received: imported
/// services, border summaries, partners' certificates and users' loans.
#[derive(clap::Args)]
pub struct Apply {
    #[arg(value_name = "WS")]
    workspace: PathBuf,
    /// A description or another workspace
    #[arg(value_name = "FED")]
    source: PathBuf,
    /// Take only this domain's attributes, users, services and rules, as from its other federation
    #[arg(long, value_name = "D")]
    domain: Option<String>,
    /// Show what would change, and who would gain or lose access
    #[arg(long)]
    dry_run: bool,
    /// Why, for the history
    #[arg(long, value_name = "TEXT")]
    reason: Option<String>,
}

impl Apply {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let source = ApplySource::read(&self.source)?;
        let mut workspace = open_to_edit(&self.workspace, self.dry_run, output)?;
        let plan = apply::plan(&mut workspace, &source, self.domain.as_deref())?;
        let [old, new] = plan.ends();
        let records = record_changes(old, new);
        let effect = ProposalEffect::between(old, new, Timestamp::now())?;
        let (changed, seen) = (plan.changes_anything(), workspace.version());
        let applied = changed && !self.dry_run;
        let outcome = match changed {
            true if applied => {
                let done =
                    apply::apply(&mut workspace, plan.clone(), seen, self.reason.as_deref())?;
                format!("{}: done", done.summary)
            }
            true => "This was a dry run: the workspace is as it was.".to_owned(),
            false => "Nothing to change.".to_owned(),
        };
        if changed {
            print_effect(output, &effect);
        }
        output.line(outcome);
        plan.notes().iter().for_each(|note| output.message("warning", note, None));
        output.json(&json!({
            "records": records,
            "effect": effect,
            "notes": plan.notes(),
            "changed": changed,
            "applied": applied,
        }));
        Ok(Answer::Yes)
    }
}
