use std::path::PathBuf;

use entente_core::Result;
use entente_core::operations::leaving;
use serde_json::json;

use super::effect::print_effect;
use super::opening::open_to_edit;
use crate::output::{Answer, Output};

/// Take a member out of the federation, and show who loses what
///
/// Its publications are withdrawn, its agreements end, the proposals that were exchanged with it
/// cannot count again, and the next bundle tells the other members. All of it is one change.
#[derive(clap::Args)]
pub struct Leave {
    #[arg(value_name = "WS")]
    workspace: PathBuf,
    #[arg(value_name = "DOMAIN")]
    domain: String,
    /// Show what would happen, and change nothing
    #[arg(long)]
    dry_run: bool,
}

impl Leave {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let mut workspace = open_to_edit(&self.workspace, self.dry_run, output)?;
        let (domain, seen) =
            (workspace.federation().find_domain(&self.domain)?, workspace.version());
        let plan = leaving::plan(workspace.federation(), domain)?;
        let changed = !self.dry_run && leaving::leave(&mut workspace, domain, seen)?.changed;
        print_effect(output, &plan.effect);
        output.line(match changed {
            true => format!("{} has left. Export a bundle to tell the other members.", self.domain),
            false => "Nothing was changed.".to_owned(),
        });
        let mut json = json!(plan);
        json["changed"] = json!(changed);
        output.json(&json);
        Ok(Answer::Yes)
    }
}
