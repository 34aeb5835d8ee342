use std::path::PathBuf;
use std::sync::Arc;

use entente_core::formats::export::{ExportFormat, ExportRequest};
use entente_core::formats::import::TableFormat;
use entente_core::model::{Federation, Id};
use entente_core::operations::access::Access;
use entente_core::operations::{exports, workspace};
use entente_core::{Error, ErrorCode, Result};
use serde_json::json;

use super::when::When;
use crate::output::{Answer, Output};
use crate::replacing::Replacing;

/// Write a federation in another form: as text, as tables, for other engines, or as a report
///
/// Exits with 1, and writes nothing, if the format cannot express the rules.
#[derive(clap::Args)]
pub struct Export {
    #[arg(value_name = "FED")]
    federation: PathBuf,
    #[arg(long, value_name = "F")]
    format: Format,
    /// The folder to write in; it is created if need be
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Only the files of this domain; in Datalog, only its users
    #[arg(long, value_name = "D")]
    domain: Option<String>,
    /// For cxf, adfs and keycloak: export an agreement's rows although they cannot keep its terms
    #[arg(long)]
    terms_elsewhere: bool,
    /// For report: an earlier workspace or description, or the number of an entry in the history
    /// (by default a workspace's first)
    #[arg(long, value_name = "FED|ENTRY")]
    since: Option<String>,
    #[command(flatten)]
    when: When,
    #[command(flatten)]
    replacing: Replacing,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// The description, as DIR/federation.toml, with the original contracts
    Toml,
    /// Attributes, outbound and inbound rows, and users: a file for each table
    Csv,
    /// The same tables: a workbook for each domain, and one for the federation
    Xlsx,
    /// One printable HTML file for sign-off
    Report,
    /// XACML 3.0 policies for each domain's services
    Xacml,
    /// Facts and rules for clingo, as DIR/federation.lp
    Datalog,
    /// For each agreement, a stylesheet that restates the XACML in the partner's attributes
    Xslt,
    /// The mapping tables as scripts for Apache CXF's token service
    Cxf,
    /// The mapping tables as AD FS claim rules
    Adfs,
    /// The mapping tables as Keycloak's identity provider mappers
    Keycloak,
}

impl Export {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        if self.since.is_some() && !matches!(self.format, Format::Report) {
            return Err(Error::new(ErrorCode::Invalid, "only a report shows changes")
                .hint("Leave out --since."));
        }
        let fed = workspace::read_federation(&self.federation)?;
        let domain = self.domain.as_deref().map(|name| fed.find_domain(name)).transpose()?;
        let tables = |output: &mut Output, format| {
            let confirm = self.replacing.asking(output, &self.federation);
            exports::save_tables(&fed, domain, format, &self.out, confirm).map(Written::of)
        };
        let rules = |output: &mut Output, format| self.rules(output, &fed, domain, format);
        let Written { files, notes, left_over } = match self.format {
            Format::Toml if domain.is_some() => {
                return Err(Error::new(ErrorCode::Invalid, "a description holds every domain")
                    .hint("Leave out --domain."));
            }
            Format::Toml => {
                let confirm = self.replacing.asking(output, &self.federation);
                Written::of(vec![exports::save_description(&fed, &self.out, confirm)?])
            }
            Format::Csv => tables(output, TableFormat::Csv)?,
            Format::Xlsx => tables(output, TableFormat::Xlsx)?,
            Format::Report => rules(output, ExportFormat::Report)?,
            Format::Xacml => rules(output, ExportFormat::Xacml)?,
            Format::Datalog => rules(output, ExportFormat::Datalog)?,
            Format::Xslt => rules(output, ExportFormat::Xslt)?,
            Format::Cxf => rules(output, ExportFormat::Cxf)?,
            Format::Adfs => rules(output, ExportFormat::Adfs)?,
            Format::Keycloak => rules(output, ExportFormat::Keycloak)?,
        };
        let [files, left_over] = [files, left_over]
            .map(|paths| paths.iter().map(|path| path.display().to_string()).collect::<Vec<_>>());
        files.iter().for_each(|path| output.line(format!("Wrote {path}")));
        notes.iter().for_each(|note| output.message("note", note, None));
        for path in &left_over {
            let hint = "Remove it, here and wherever it is deployed.";
            output.message("warning", format!("{path} is no part of this export"), Some(hint));
        }
        output.json(&json!({ "files": files, "notes": notes, "left_over": left_over }));
        Ok(Answer::Yes)
    }

    fn rules(
        &self,
        output: &mut Output,
        fed: &Arc<Federation>,
        domain: Option<Id>,
        format: ExportFormat,
    ) -> Result<Written> {
        let mut request = ExportRequest::new(format, domain, self.when.moment()?);
        request.terms_elsewhere = self.terms_elsewhere;
        if format == ExportFormat::Report {
            request.baseline = exports::baseline(&self.federation, self.since.as_deref())?;
        }
        let export = exports::export(&Access::new(fed.clone())?, &request).map_err(with_flag)?;
        let confirm = self.replacing.asking(output, &self.federation);
        let saved = exports::save(&export, &self.out, confirm)?;
        Ok(Written { files: saved.files, notes: export.notes, left_over: saved.left_over })
    }
}

/// The core does not know how its options are spelled here.
fn with_flag(error: Error) -> Error {
    match error.hint.clone().filter(|_| error.field == Some("terms")) {
        Some(hint) => error.hint(format!("{hint} To confirm, pass --terms-elsewhere.")),
        None => error,
    }
}

struct Written {
    files: Vec<PathBuf>,
    notes: Vec<String>,
    left_over: Vec<PathBuf>,
}

impl Written {
    fn of(files: Vec<PathBuf>) -> Self {
        Self { files, notes: Vec::new(), left_over: Vec::new() }
    }
}
