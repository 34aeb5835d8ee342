use std::path::PathBuf;

use entente_core::Result;
use entente_core::base::Keyword;
use entente_core::model::parse_moment;
use entente_core::operations::gateway;
use entente_core::operations::gateway::AuditQuery;
use entente_core::operations::workspace::Workspace;
use entente_core::runtime::{AuditEntry, AuditEvent};
use serde_json::json;

use crate::commands::as_of::AsOf;
use crate::output::{Answer, Output};

/// Search the gateway's log of every token and decision, newest first
#[derive(clap::Args)]
pub struct Audit {
    #[arg(value_name = "WS")]
    workspace: PathBuf,
    /// Words to look for anywhere in an entry, such as a user's name
    #[arg(default_value = "", hide_default_value = true)]
    text: String,
    /// Entries that issued this token or were shown it, by its id or number
    #[arg(long, value_name = "ID")]
    token: Option<String>,
    /// A user's entries, also those under a pseudonym, as DOMAIN/NAME or NAME
    #[arg(long, value_name = "U")]
    user: Option<String>,
    /// As DOMAIN/NAME or NAME
    #[arg(long, value_name = "S")]
    service: Option<String>,
    /// One of issued, validated, permit, deny, lent, revoked and refused
    #[arg(long)]
    event: Option<String>,
    /// Such as 2027-03-01T10:00:00Z
    #[arg(long, value_name = "TIME")]
    since: Option<String>,
    /// Show at most this many
    #[arg(long, short = 'n', value_name = "N")]
    limit: Option<u32>,
    #[command(flatten)]
    as_of: AsOf,
}

impl Audit {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let workspace = Workspace::open(&self.workspace)?;
        let mut query = AuditQuery::default();
        (query.text, query.token, query.subject, query.service) =
            (self.text, self.token, self.user, self.service);
        query.event = self.event.map(|word| AuditEvent::parse("event", &word)).transpose()?;
        (query.since, query.limit) =
            (self.since.as_deref().map(parse_moment).transpose()?, self.limit);
        query.until = self.as_of.past(&self.workspace, output)?.map(|(_, moment)| moment.at);
        self.as_of.check_follows(query.since)?;
        let entries = gateway::search_log(workspace.path(), &query)?;
        for entry in &entries {
            // Callers choose some of this text, and must not be able to start a line of their own.
            let mut line = |text: String| output.line(text.replace('\n', "\\n"));
            let AuditEntry { number, at, event, party, .. } = entry;
            line(format!("{number}  {at:.0}  {}  at {party}", event.word()));
            if entry.user != entry.subject {
                line(format!("  user: {}", entry.user));
            }
            let facts = [
                ("subject", &entry.subject),
                ("service", &entry.service),
                ("action", &entry.action),
                ("shown", &entry.presented),
                ("issued", &entry.token),
                ("detail", &entry.detail),
            ];
            for (name, text) in facts.iter().filter(|(_, text)| !text.is_empty()) {
                line(format!("  {name}: {text}"));
            }
        }
        if entries.is_empty() {
            output.line("No entry matches.");
        }
        output.json(&json!({ "entries": entries }));
        Ok(Answer::Yes)
    }
}
