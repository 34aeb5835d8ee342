use std::path::PathBuf;

use entente_core::Result;
use entente_core::base::visible;
use entente_core::operations::imports;
use serde_json::json;

use super::as_of::AsOf;
use crate::output::{Answer, Output};

/// Suggest rows for what a domain has not mapped yet, with reasons; changes nothing
#[derive(clap::Args)]
pub struct Suggest {
    #[arg(value_name = "FED")]
    federation: PathBuf,
    domain: String,
    /// Only the best suggestion for each attribute
    #[arg(long)]
    best: bool,
    #[command(flatten)]
    as_of: AsOf,
}

impl Suggest {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let fed = self.as_of.read(&self.federation, output)?;
        let mut suggestions = imports::suggest(&fed, fed.find_domain(&self.domain)?)?;
        suggestions.retain(|suggestion| !self.best || suggestion.rank == 1);
        let mut listed = Vec::new();
        for suggestion in &suggestions {
            let [local, federated] =
                [suggestion.local_id, suggestion.federated_id].map(|id| fed.name_of(id));
            output.line(format!("{:.2}  {local} ↔ {federated}", suggestion.score));
            output.paragraph("      ", &suggestion.reasons.join(" "));
            let mut rows = Vec::new();
            for line in &suggestion.lines {
                let text = format!(
                    "{} ↔ {}",
                    visible(&fed.term_text(&line.local)),
                    visible(&fed.term_text(&line.federated))
                );
                if line.local.value.is_some() {
                    output.line(format!("      {text}"));
                }
                rows.push(text);
            }
            output.paragraphs("      ", &suggestion.note);
            output.paragraphs("      Opens an escalation: ", &suggestion.escalations);
            let mut json = json!(suggestion);
            json["rows"] = json!(rows);
            listed.push(json);
        }
        if suggestions.is_empty() {
            output.line(format!("No suggestions for {}.", self.domain));
        }
        output.json(&json!({ "suggestions": listed }));
        Ok(Answer::Yes)
    }
}
