use super::effect::print_effect_of_plan;
use entente_core::operations::editing::try_edit;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use entente_core::base::Keyword;
use entente_core::changes::import::{Destination, ImportPlan, ImportRequest, PlanEffect};
use entente_core::formats::import::{ColumnChoice, ImportAs, ImportFormat};
use entente_core::model::{Domain, Federation};
use entente_core::operations::contracts::{Provider, is_address};
use entente_core::operations::imports;
use entente_core::operations::imports::ImportFile;
use entente_core::{Error, ErrorCode, Result};
use serde_json::json;

use super::opening::open_to_edit;
use crate::output::{Answer, Output};

/// Bring in attributes, mapping rows or users from a foreign file or a table
///
/// Lists what it adds, changes and skips. All of it is one change, which `entente undo` takes
/// back, and importing the same file again adds nothing.
#[derive(clap::Args)]
#[command(after_long_help = ImportFormat::advice())]
#[command(override_usage = "entente import WS DOMAIN FILE --as KIND [OPTIONS]\n       \
    entente import WS --federation FILE [OPTIONS]")]
pub struct Import {
    #[arg(value_name = "WS")]
    workspace: PathBuf,
    /// The domain, then the file: a path, an address, `-` for standard input, or
    /// builtin:eduperson, builtin:ldap or builtin:ws-identity
    #[arg(value_name = "DOMAIN FILE", required = true)]
    words: Vec<PathBuf>,
    /// Import federated attributes, in place of naming a domain
    #[arg(long)]
    federation: bool,
    /// What to read the file as; needed for a table
    #[arg(long = "as", value_name = "KIND", value_parser = readings())]
    reading: Option<ImportAs>,
    /// Only show what would happen
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    choice: Choice,
    /// Add the attributes and values that a table of rows or users mentions, instead of refusing them
    #[arg(long)]
    declare: bool,
    /// Say what a column of a table is, such as 'Our role=local value', 'B=user' or 'Notes=ignore'; may be repeated
    #[arg(long = "column", value_name = "TITLE=KIND", value_parser = column)]
    columns: Vec<ColumnChoice>,
    /// The name for a token's user [default: its subject]
    #[arg(long, value_name = "NAME")]
    name: Option<String>,
    /// Create the domain (a federation's first, and one that metadata describes, always are)
    #[arg(long, conflicts_with = "federation")]
    new_domain: bool,
    /// Drop the domain's token services and certificates that its metadata no longer lists
    #[arg(long, conflicts_with = "federation")]
    drop_unlisted: bool,
}

#[derive(clap::Args)]
pub struct Choice {
    /// Take only this entity, dialect, realm or sheet of the file; may be repeated
    #[arg(long = "part", value_name = "ID", visible_aliases = ["entity", "sheet"])]
    parts: Vec<String>,
    /// Take all of them
    #[arg(long, conflicts_with = "parts")]
    all_parts: bool,
}

impl Choice {
    pub fn ids(&self, foreign: &ImportFile) -> Vec<String> {
        let all = foreign.parts().iter().map(|part| part.id.clone());
        if self.all_parts { all.collect() } else { self.parts.clone() }
    }
}

fn readings() -> impl TypedValueParser<Value = ImportAs> {
    PossibleValuesParser::new(ImportAs::ALL.map(ImportAs::word))
        .try_map(|word| ImportAs::parse("kind", &word))
}

fn column(text: &str) -> Result<ColumnChoice, &'static str> {
    let (column, means) =
        text.rsplit_once('=').ok_or("write the column's title or letter, `=`, and what it is")?;
    Ok(ColumnChoice::new(column, means))
}

pub fn read_foreign(file: &Path) -> Result<ImportFile> {
    let text = file.to_string_lossy();
    if let Some(name) = text.strip_prefix("builtin:") {
        ImportFile::vocabulary(name)
    } else if is_address(&text) {
        imports::fetch(&text, &|_, _| ControlFlow::Continue(()))
    } else if text == "-" {
        ImportFile::read_from("standard input", std::io::stdin().lock())
    } else {
        ImportFile::open(file)
    }
}

impl Import {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let (domain, file) = match (self.federation, self.words.as_slice()) {
            (true, [file]) => (None, file),
            (false, [domain, file]) => (Some(domain.to_string_lossy()), file),
            _ => {
                return Err(Error::new(ErrorCode::Invalid, "name one domain and one file")
                    .hint("Write `import WS DOMAIN FILE`, or `import WS --federation FILE`."));
            }
        };
        let mut workspace = open_to_edit(&self.workspace, self.dry_run, output)?;
        let (fed, foreign) = (workspace.federation().clone(), read_foreign(file)?);
        let parts = self.choice.ids(&foreign);
        let into = match domain {
            Some(name) => self.destination(&fed, &name, foreign.domain_name(&parts).is_some())?,
            None => Destination::Federation,
        };
        let mut request = ImportRequest::new(into, self.reading(&foreign)?);
        (request.parts, request.declare, request.user) = (parts, self.declare, self.name.clone());
        request.columns.clone_from(&self.columns);
        request.drop_unlisted = self.drop_unlisted;
        let plan = foreign.plan(&fed, &request, jiff::Timestamp::now()).map_err(with_flag)?;
        let seen = workspace.version();
        let applied = !self.dry_run && imports::apply(&mut workspace, &plan, seen)?.changed;
        self.print(&plan, output);
        let mut json = json!(plan);
        if self.dry_run {
            let effect = try_edit(&fed, plan.edit(), jiff::Timestamp::now())?;
            print_effect_of_plan(output, &effect);
            json["effect"] = json!(effect);
        }
        json["format"] = json!(foreign.format());
        json["applied"] = json!(applied);
        output.json(&json);
        Ok(Answer::Yes)
    }

    fn reading(&self, foreign: &ImportFile) -> Result<ImportAs> {
        match (self.reading, foreign.readings().as_slice()) {
            (Some(reading), _) => Ok(reading),
            (None, _) if self.federation => Ok(ImportAs::Attributes),
            (None, [only]) => Ok(*only),
            (None, _) => Err(Error::new(ErrorCode::Invalid, "say what to read this file as")
                .hint("Add --as attributes, outbound, inbound, both or users.")),
        }
    }

    fn destination(&self, fed: &Federation, name: &str, is_described: bool) -> Result<Destination> {
        let is_slip = fed.all::<Domain>().any(|(_, domain)| domain.name.eq_ignore_ascii_case(name));
        Ok(match domain_named(fed, name, self.new_domain || (is_described && !is_slip))? {
            Provider::Existing(id) => Destination::Domain { id },
            Provider::New(name) => Destination::NewDomain { name },
        })
    }

    fn print(&self, plan: &ImportPlan, output: &mut Output) {
        for item in &plan.items {
            let effect = match item.effect {
                PlanEffect::Add => "add",
                PlanEffect::Change => "change",
                PlanEffect::Remove => "remove",
                _ => "skip",
            };
            let detail = if item.detail.is_empty() { "" } else { ": " };
            output.line(format!("{effect:6} {} {}{detail}{}", item.kind, item.name, item.detail));
        }
        let ImportPlan { added, changed, skipped, .. } = plan;
        output.line(match self.dry_run {
            true => format!(
                "Would add {added}, change {changed} and skip {skipped}. Nothing was written."
            ),
            false => format!("Added {added}, changed {changed}, skipped {skipped}."),
        });
        if plan.removed > 0 {
            let verb = if self.dry_run { "Would remove" } else { "Removed" };
            output.line(format!("{verb} {}.", plan.removed));
        } else if !plan.unlisted.is_empty() {
            let text =
                format!("Still trusted, but not in the metadata: {}.", plan.unlisted.join(", "));
            output.message("warning", text, Some("To drop them, add --drop-unlisted."));
        }
        plan.notes.iter().for_each(|note| output.message("note", note, None));
        plan.escalations.iter().for_each(|text| output.message("escalation", text, None));
    }
}

/// Names the flag that mends the error.
fn with_flag(error: Error) -> Error {
    match (error.code, error.field) {
        (_, Some("declare")) => also(error, "To add what is missing, use --declare."),
        (_, Some("columns")) => {
            also(error, "Use --column 'TITLE=KIND' for each, or --column 'TITLE=ignore'.")
        }
        (ErrorCode::Unchosen, _) => {
            also(error, "Use --part ID, or --all-parts; `entente attributes` lists them.")
        }
        _ => error,
    }
}

pub fn domain_named(fed: &Federation, name: &str, may_be_new: bool) -> Result<Provider> {
    Provider::named(fed, name, may_be_new).map_err(|it| also(it, "To create it, add --new-domain."))
}

fn also(error: Error, advice: &str) -> Error {
    let hint = format!("{} {advice}", error.hint.as_deref().unwrap_or_default());
    error.hint(hint.trim())
}
