use std::path::PathBuf;

use entente_core::Result;
use entente_core::analysis::registry::{Registry, SearchHit, SearchQuery};
use entente_core::operations::registry;
use serde_json::json;

use crate::commands::as_of::AsOf;
use crate::output::{Answer, Output};

/// Find services in the federation's registry, or in the domains' own
///
/// All that is given must match. Text matches any part, whatever the case.
#[derive(clap::Args)]
pub struct Search {
    #[arg(value_name = "FED")]
    federation: PathBuf,
    /// Each is looked for in domains, names, operations and attributes
    #[arg(value_name = "WORD")]
    words: Vec<String>,
    /// In the service's name
    #[arg(long, value_name = "TEXT")]
    name: Option<String>,
    /// In an operation's name
    #[arg(long, value_name = "TEXT")]
    operation: Option<String>,
    /// In the name or URI of an attribute that the operation asks for
    #[arg(long, value_name = "TEXT")]
    attribute: Option<String>,
    /// The provider
    #[arg(long)]
    domain: Option<String>,
    /// Only what some possible user of this domain is permitted to call
    #[arg(long, value_name = "DOMAIN")]
    callable_by: Option<String>,
    /// Where to look
    #[arg(long = "in", value_name = "REGISTRY", default_value = "federation")]
    scope: Scope,
    #[command(flatten)]
    as_of: AsOf,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Scope {
    /// The published versions
    Federation,
    /// The domains' services as they stand, in their own attributes
    Domains,
    All,
}

impl Search {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let access = self.as_of.access(&self.federation, output)?;
        let fed = access.federation();
        let domain = |name: Option<String>| name.map(|name| fed.find_domain(&name)).transpose();
        let mut query = SearchQuery::default();
        query.text = self.words.join(" ");
        query.name = self.name.unwrap_or_default();
        query.operation = self.operation.unwrap_or_default();
        query.attribute = self.attribute.unwrap_or_default();
        query.domain = domain(self.domain)?;
        query.callable_by = domain(self.callable_by)?;
        query.registry = match self.scope {
            Scope::Federation => Some(Registry::Federation),
            Scope::Domains => Some(Registry::Domain),
            Scope::All => None,
        };
        let hits = registry::search(&access, &query)?;
        hits.iter().for_each(|hit| print(output, hit));
        match self.scope {
            _ if !hits.is_empty() => {}
            Scope::Federation => {
                let hint = "Add `--in all` to look at the domains' own registries too.";
                output.message("note", "no published service matches", Some(hint));
            }
            _ => output.message("note", "no service matches", None),
        }
        output.json(&json!({ "services": hits }));
        Ok(Answer::Yes)
    }
}

fn print(output: &mut Output, hit: &SearchHit) {
    let place = match hit.version {
        Some(version) => format!("version {version}{}", if hit.stale { ", stale" } else { "" }),
        None if hit.registry == Registry::Domain => "in its domain's registry".to_owned(),
        None => "in the federation's registry".to_owned(),
    };
    output.line(format!("{} ({place})", hit.service));
    output.paragraph("  Operations: ", &hit.operations.join(", "));
    let asked = (hit.attributes.iter())
        .map(|it| format!("{}{}", it.name, if it.optional { " (optional)" } else { "" }));
    if !hit.attributes.is_empty() {
        output.paragraph("  Asks for: ", &Vec::from_iter(asked).join(", "));
    }
    if !hit.credentials.is_empty() {
        let nouns = Vec::from_iter(hit.credentials.iter().map(|kind| kind.noun()));
        output.paragraph("  Other credentials: ", &nouns.join(", "));
    }
    if hit.uncertain {
        output.line("  For some of these it is not known whether the domain's users may call.");
    }
}
