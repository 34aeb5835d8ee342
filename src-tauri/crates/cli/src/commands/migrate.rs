use std::path::PathBuf;

use entente_core::Result;
use entente_core::operations::migration;
use serde_json::json;

use super::effect::print_effect;
use super::opening::open_to_edit;
use crate::output::{Answer, Output};

/// Move rows from deprecated attributes and values to their successors
///
/// Adds a new row beside each that uses something deprecated. Once the last day is over, it also
/// removes the old rows. All of it is one change.
#[derive(clap::Args)]
pub struct Migrate {
    #[arg(value_name = "WS")]
    workspace: PathBuf,
    /// Show what would change, and change nothing
    #[arg(long)]
    dry_run: bool,
}

impl Migrate {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let mut workspace = open_to_edit(&self.workspace, self.dry_run, output)?;
        let (plan, seen) = (migration::plan(workspace.federation())?, workspace.version());
        let effect = migration::effect(workspace.federation(), &plan)?;
        let changed = !self.dry_run && migration::apply(&mut workspace, &plan, seen)?.changed;
        print_effect(output, &effect);
        plan.notes.iter().for_each(|note| output.message("note", note, None));
        output.line(match changed {
            true => "Updated. `entente undo` takes it back.",
            false => "Nothing was changed.",
        });
        let mut json = json!(plan);
        (json["changed"], json["effect"]) = (json!(changed), json!(effect));
        output.json(&json);
        Ok(Answer::Yes)
    }
}
