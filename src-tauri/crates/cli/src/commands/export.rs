use std::path::PathBuf;
use std::sync::Arc;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use entente_core::formats::export::{ExportFormat, ExportKind, ExportRequest};
use entente_core::model::{Federation, Id, Moment};
use entente_core::operations::access::Access;
use entente_core::operations::exports::Form;
use entente_core::operations::{exports, history, workspace};
use entente_core::{Error, ErrorCode, Result};
use serde_json::json;

use super::as_of::AsOf;
use super::when::When;
use crate::output::{Answer, Output};
use crate::replacing::Replacing;

/// Write a federation in another form: as text, as tables, for other engines, or as a report
///
/// Exits with 1, and writes nothing, if the format cannot express the rules, or if they are kept in
/// another workspace.
#[derive(clap::Args)]
pub struct Export {
    #[arg(value_name = "FED")]
    federation: PathBuf,
    #[arg(long, value_name = "F", value_parser = forms())]
    format: Form,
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
    #[command(flatten)]
    as_of: AsOf,
}

fn forms() -> impl TypedValueParser<Value = Form> {
    let listed = Form::all().map(|(_, word, writes)| PossibleValue::new(word).help(writes));
    let form = |word: String| Form::all().find(|it| it.1 == word).map(|it| it.0).ok_or(word);
    PossibleValuesParser::new(listed).try_map(form)
}

impl Export {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let is_report =
            matches!(self.format, Form::Rules(it) if it.info().kind == ExportKind::Report);
        if self.since.is_some() && !is_report {
            return Err(Error::new(ErrorCode::Invalid, "only a report shows changes")
                .hint("Leave out --since."));
        }
        let (fed, past) = match self.as_of.past(&self.federation, output)? {
            Some((then, moment)) => (then, Some(moment)),
            None => (workspace::read_federation(&self.federation)?, None),
        };
        let domain = self.domain.as_deref().map(|name| fed.find_domain(name)).transpose()?;
        let Written { files, mut notes, left_over } = match self.format {
            Form::Description if domain.is_some() => {
                return Err(Error::new(ErrorCode::Invalid, "a description holds every domain")
                    .hint("Leave out --domain."));
            }
            Form::Description => {
                let confirm = self.replacing.asking(output, &self.federation);
                let file = exports::save_description(&fed, &self.out, confirm)?;
                let notes = Vec::from_iter(exports::summaries_left_out(&fed));
                Written { notes, ..Written::of(vec![file]) }
            }
            Form::Tables(format) => {
                let confirm = self.replacing.asking(output, &self.federation);
                let files = exports::save_tables(&fed, domain, format, &self.out, confirm)?;
                let notes = Vec::from_iter(exports::tables_left_out(&fed, domain));
                Written { notes, ..Written::of(files) }
            }
            Form::Rules(format) => self.rules(output, &fed, past, domain, format)?,
        };
        if !matches!(self.format, Form::Rules(_)) {
            notes.extend(fed.notes_not_agreed(domain));
        }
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
        past: Option<Moment>,
        domain: Option<Id>,
        format: ExportFormat,
    ) -> Result<Written> {
        let mut request = ExportRequest::new(format, domain, self.when.moment_in(&self.as_of)?);
        request.terms_elsewhere = self.terms_elsewhere;
        if format.info().kind == ExportKind::Report {
            request.baseline = exports::baseline(&self.federation, self.since.as_deref())?;
            request.as_of = (!self.when.is_given()).then(|| Moment::present(request.now));
            if let Some(moment) = past {
                let workspace = workspace::Workspace::open(&self.federation)?;
                history::report_as_of(&workspace, &mut request, moment)?;
            }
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
