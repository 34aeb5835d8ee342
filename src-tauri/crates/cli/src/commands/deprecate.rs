use std::path::PathBuf;

use entente_core::Result;
use entente_core::operations::migration;
use jiff::civil::Date;
use serde_json::json;

use super::opening::open_to_edit;
use crate::output::{Answer, Output};

/// Mark a federated attribute or value as being retired
///
/// No decision changes. The next bundle tells the members, whose checks then name what uses it.
#[derive(clap::Args)]
pub struct Deprecate {
    #[arg(value_name = "WS")]
    workspace: PathBuf,
    /// ATTRIBUTE, or ATTRIBUTE=VALUE
    #[arg(value_name = "TERM")]
    term: String,
    /// What takes its place: an attribute for an attribute, and a value for a value
    #[arg(long, value_name = "TERM")]
    successor: Option<String>,
    /// The last day on which it is to be used, such as 2027-12-31
    #[arg(long, value_name = "DAY", required_unless_present = "clear")]
    until: Option<Date>,
    /// Take the mark off
    #[arg(long, conflicts_with_all = ["successor", "until"])]
    clear: bool,
}

impl Deprecate {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let mut workspace = open_to_edit(&self.workspace, false, output)?;
        let (term, successor) = (&self.term, self.successor.as_deref());
        let applied = match self.until {
            Some(until) => migration::deprecate(&mut workspace, term, successor, until)?,
            None => migration::reinstate(&mut workspace, term)?,
        };
        output.line(match applied.changed {
            true => format!("{}. Export a bundle to tell the members.", applied.summary),
            false => "Nothing was changed.".to_owned(),
        });
        output.json(&json!({ "changed": applied.changed }));
        Ok(Answer::Yes)
    }
}
