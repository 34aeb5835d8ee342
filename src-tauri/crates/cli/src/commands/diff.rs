use std::path::PathBuf;

use entente_core::Result;
use entente_core::access::{Comparison, Matching};
use entente_core::model::Keyword;
use entente_core::operations::access;
use entente_core::operations::workspace::read_federation;

use super::when::When;
use crate::output::{Answer, Output};

/// Show who gains or loses access between two versions of a federation
///
/// Exits with 1 if anything differs but labels and the like. Edits that verdicts cannot see, such as
/// a new certificate, are listed beside them.
#[derive(clap::Args)]
pub struct Diff {
    /// A workspace or a description
    old: PathBuf,
    /// A workspace or a description
    new: PathBuf,
    #[command(flatten)]
    when: When,
}

impl Diff {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let (old, new) = (read_federation(&self.old)?, read_federation(&self.new)?);
        let comparison = access::compare(&old, &new, Matching::ByName, self.when.moment()?)?;
        print(output, &comparison);
        output.json(&comparison);
        Ok(comparison.is_same().into())
    }
}

pub fn print(output: &mut Output, comparison: &Comparison) {
    output.paragraph("", &comparison.summary);
    for change in &comparison.changes {
        output.line(format!(
            "\n{} of {} is {} for {}",
            change.action,
            change.service,
            change.verdict.word(),
            change.origin
        ));
        change
            .gained
            .iter()
            .for_each(|witness| output.paragraph("  now permitted: ", &witness.text));
        change.lost.iter().for_each(|witness| output.paragraph("  now denied: ", &witness.text));
    }
    if !comparison.users.is_empty() {
        output.line("\nListed users:");
    }
    for user in &comparison.users {
        output.line(format!(
            "  {} {} {} of {}",
            user.user,
            if user.gained { "gains" } else { "loses" },
            user.action,
            user.service
        ));
    }
    if !comparison.other.is_empty() {
        output.line("\nChanges beside the verdicts:");
    }
    comparison.other.iter().for_each(|other| output.paragraph("  - ", &other.message));
}
