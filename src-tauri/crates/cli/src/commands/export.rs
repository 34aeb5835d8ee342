use std::path::PathBuf;

use entente_core::{Result, files};
use serde_json::json;

use crate::output::{Answer, Output};

/// Write a federation in another form
#[derive(clap::Args)]
pub struct Export {
    #[arg(value_name = "FED")]
    federation: PathBuf,
    #[arg(long, value_name = "F")]
    format: Format,
    /// The folder to write in; it is created if need be
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// The description, as DIR/federation.toml, with the original contracts
    Toml,
}

impl Export {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let fed = files::read_federation(&self.federation)?;
        let written = match self.format {
            Format::Toml => files::export_description(&fed, &self.out)?,
        };
        output.line(format!("Wrote {}", written.display()));
        output.json(&json!({ "files": [written.display().to_string()] }));
        Ok(Answer::Yes)
    }
}
