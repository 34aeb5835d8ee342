use std::path::PathBuf;

use entente_core::Result;
use entente_core::analysis::access::{AccessChange, Comparison, Matching, UserChange};
use entente_core::base::Keyword;
use entente_core::operations::access;
use entente_core::operations::workspace::read_federation;

use super::as_of::AsOf;
use super::when::When;
use crate::output::{Answer, Output};

/// Show who gains or loses access between two versions of a federation
///
/// Exits with 1 if anything differs but labels and the like. Edits that verdicts cannot see, such as
/// a new certificate, are listed beside them. --as-of is for OLD alone.
#[derive(clap::Args)]
pub struct Diff {
    /// A workspace or a description
    old: PathBuf,
    /// A workspace or a description
    new: PathBuf,
    #[command(flatten)]
    when: When,
    #[command(flatten)]
    as_of: AsOf,
}

impl Diff {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let (old, new) = (self.as_of.read(&self.old, output)?, read_federation(&self.new)?);
        let comparison = access::compare(&old, &new, Matching::ByName, self.when.moment()?)?;
        print(output, &comparison);
        output.json(&comparison);
        Ok(comparison.is_same().into())
    }
}

pub fn print(output: &mut Output, comparison: &Comparison) {
    output.paragraph("", &comparison.summary);
    for change in &comparison.changes {
        let AccessChange { action, service, verdict, gained, lost, .. } = change;
        let origin = change.origin_text();
        output.line(format!("\n{action} of {service} is {} for {origin}", verdict.word()));
        output.paragraphs("  now permitted: ", gained.iter().map(|witness| &witness.text));
        output.paragraphs("  now denied: ", lost.iter().map(|witness| &witness.text));
    }
    if !comparison.users.is_empty() {
        output.line("\nListed users:");
    }
    for UserChange { user, gained, action, service, .. } in &comparison.users {
        let verb = if *gained { "gains" } else { "loses" };
        output.line(format!("  {user} {verb} {action} of {service}"));
    }
    let untold = comparison.other.iter().filter(|it| !comparison.summary.contains(&it.message));
    let untold = Vec::from_iter(untold);
    if !untold.is_empty() {
        output.line("\nChanges beside the verdicts:");
    }
    untold.iter().for_each(|other| output.paragraph("  - ", &other.message));
}
