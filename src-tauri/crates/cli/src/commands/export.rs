use std::path::PathBuf;

use entente_core::import::TableFormat;
use entente_core::{Error, ErrorCode, Result, files};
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
    /// Only the tables of this domain
    #[arg(long, value_name = "D")]
    domain: Option<String>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// The description, as DIR/federation.toml, with the original contracts
    Toml,
    /// Attributes, outbound and inbound rows, and users: a file for each table
    Csv,
    /// The same tables: a workbook for each domain, and one for the federation
    Xlsx,
}

impl Export {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let fed = files::read_federation(&self.federation)?;
        let domain = self.domain.as_deref().map(|name| fed.find_domain(name)).transpose()?;
        let tables = |format| files::export_tables(&fed, domain, format, &self.out);
        let written = match self.format {
            Format::Toml if domain.is_some() => {
                return Err(Error::new(ErrorCode::Invalid, "a description holds every domain")
                    .hint("Leave out --domain."));
            }
            Format::Toml => vec![files::export_description(&fed, &self.out)?],
            Format::Csv => tables(TableFormat::Csv)?,
            Format::Xlsx => tables(TableFormat::Xlsx)?,
        };
        let written: Vec<String> = written.iter().map(|path| path.display().to_string()).collect();
        written.iter().for_each(|path| output.line(format!("Wrote {path}")));
        output.json(&json!({ "files": written }));
        Ok(Answer::Yes)
    }
}
