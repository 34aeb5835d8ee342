use std::path::PathBuf;
use std::sync::Arc;

use clap::builder::{PossibleValue, PossibleValuesParser};
use entente_core::Result;
use entente_core::operations::workspace;
use entente_core::operations::workspace::{EXAMPLES, Workspace};
use serde_json::json;

use crate::output::{Answer, Output};

const PLACEHOLDER_TOKEN_SERVICE: &str = "https://federation.example/sts";

/// Create a workspace; never overwrites a file
#[derive(clap::Args)]
pub struct Init {
    /// The file to create, such as ours.entente
    #[arg(value_name = "WS")]
    workspace: PathBuf,
    /// Start from a description or another workspace
    #[arg(long, value_name = "FED", conflicts_with_all = ["example", "name", "token_service"])]
    from: Option<PathBuf>,
    /// Start from an example
    #[arg(long, value_name = "NAME", conflicts_with_all = ["name", "token_service"], value_parser = example_names())]
    example: Option<String>,
    /// The name of a new, empty federation [default: the file's name]
    #[arg(long)]
    name: Option<String>,
    /// The address of its token service
    #[arg(long, value_name = "URI")]
    token_service: Option<String>,
}

fn example_names() -> PossibleValuesParser {
    PossibleValuesParser::new(
        EXAMPLES.iter().map(|example| PossibleValue::new(example.name).help(example.summary)),
    )
}

impl Init {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let federation = match (&self.from, &self.example) {
            (Some(path), _) => workspace::read_federation(path)?,
            (_, Some(name)) => Arc::new(workspace::example(name)?),
            _ => {
                let stem = self.workspace.file_stem().unwrap_or_default().to_string_lossy();
                let name = self.name.as_deref().unwrap_or(&stem);
                let address = self.token_service.as_deref().unwrap_or(PLACEHOLDER_TOKEN_SERVICE);
                Arc::new(workspace::new_federation(name, address, &[])?)
            }
        };
        output.acts();
        Workspace::create(&self.workspace, &federation)?;
        let (path, settings) = (self.workspace.display().to_string(), federation.settings());
        output.line(format!("Created {path} for the federation {}", settings.name));
        output.json(&json!({ "workspace": path, "federation": settings.name }));
        if self.from.is_none()
            && self.token_service.is_none()
            && settings.token_service == PLACEHOLDER_TOKEN_SERVICE
        {
            let message = format!("its token service is a placeholder, {}", settings.token_service);
            let hint = "Change it in the app, or create the workspace with --token-service.";
            output.message("note", message, Some(hint));
        }
        Ok(Answer::Yes)
    }
}
