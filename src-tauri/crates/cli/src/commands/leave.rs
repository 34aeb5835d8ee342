use std::collections::BTreeMap;
use std::path::PathBuf;

use entente_core::Result;
use entente_core::base::Keyword;
use entente_core::operations::leaving;
use serde_json::json;

use super::opening::open_to_edit;
use crate::output::{Answer, Output, count};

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
        plan.withdrawn.iter().for_each(|version| output.line(format!("  withdraw  {version}")));
        let mut own = BTreeMap::<&str, usize>::new();
        for it in &plan.uses {
            if it.domain == Some(domain) && it.noun != "agreement" {
                *own.entry(it.noun).or_default() += 1;
            } else {
                let effect = if it.goes_too { "remove" } else { "change" };
                output.line(format!("  {effect:8}  {}", it.text));
            }
        }
        if !own.is_empty() {
            let own = Vec::from_iter(own.into_iter().map(|(noun, number)| count(number, noun)));
            output.line(format!("  remove    its own {}", own.join(", ")));
        }
        let effect = &plan.effect;
        output.paragraph("", &effect.access.summary);
        for it in &effect.access.changes {
            let verdict = it.verdict.word();
            output.line(format!("  {verdict:8}  {} at {} of {}", it.origin, it.action, it.service));
        }
        for it in &effect.access.users {
            let verb = if it.gained { "gains" } else { "loses" };
            output.line(format!("  {} {verb} {} of {}", it.user, it.action, it.service));
        }
        output.paragraphs("Escalation: ", effect.escalations.iter().map(|it| &it.message));
        plan.warnings.iter().for_each(|warning| output.message("warning", warning, None));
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
