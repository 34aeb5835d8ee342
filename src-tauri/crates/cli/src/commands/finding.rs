use std::path::PathBuf;

use entente_core::analysis::access::{AcceptanceReview, AcceptanceStatus, FindingChoice};
use entente_core::base::Keyword;
use entente_core::model::{Acceptance, Federation, FindingCode, FindingKeys, Id};
use entente_core::operations::access;
use entente_core::operations::access::Access;
use entente_core::{Error, ErrorCode, Result};
use serde_json::json;

use super::as_of::AsOf;
use super::opening::open_to_edit;
use super::when::When;
use crate::output::{Answer, Output, count};

/// Accept findings, list what is accepted, or withdraw an acceptance
#[derive(clap::Subcommand)]
pub enum Finding {
    Accept(Accept),
    List(List),
    Withdraw(Withdraw),
}

/// A key that is left out matches any.
#[derive(clap::Args)]
struct Keys {
    /// The domain that it is found in
    #[arg(long, value_name = "D", requires = "code")]
    domain: Option<String>,
    /// The callers' domain
    #[arg(long, value_name = "D", requires = "code")]
    origin: Option<String>,
    /// The caller in a saved test, or the borrower of a loan
    #[arg(long, value_name = "DOMAIN/NAME", requires = "code")]
    user: Option<String>,
    /// The service that it is about
    #[arg(long, value_name = "DOMAIN/NAME", requires = "code")]
    service: Option<String>,
    /// An action of that service
    #[arg(long, value_name = "A", requires = "code")]
    action: Option<String>,
    /// Repeat it for several findings, or for the claims of one conflict
    #[arg(long, visible_alias = "conflict", value_name = "CLAIM", requires = "code")]
    claim: Vec<String>,
}

/// Accept the findings that have these keys, as they are now
///
/// They stay listed, as notes. One that later concerns more people or gains another path counts
/// again; accepting it once more renews the acceptance.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  entente finding accept ours.entente --code escalation --domain CUS \\\n    --claim role=financial-officer --reason 'Agreed in March'"
)]
pub struct Accept {
    #[arg(value_name = "WS")]
    workspace: PathBuf,
    /// As `check` reports it, such as escalation
    #[arg(long, value_name = "C")]
    code: String,
    #[command(flatten)]
    keys: Keys,
    /// Why it is acceptable
    #[arg(long, value_name = "TEXT")]
    reason: String,
    #[command(flatten)]
    when: When,
}

/// List the acceptances, also those whose finding is gone
#[derive(clap::Args)]
pub struct List {
    #[arg(value_name = "FED")]
    federation: PathBuf,
    #[command(flatten)]
    when: When,
    #[command(flatten)]
    as_of: AsOf,
}

/// Withdraw acceptances, by their numbers or their keys
#[derive(clap::Args)]
pub struct Withdraw {
    #[arg(value_name = "WS")]
    workspace: PathBuf,
    /// As `finding list` shows it
    #[arg(value_name = "NUMBER", required_unless_present = "code", conflicts_with = "code")]
    numbers: Vec<u32>,
    /// In place of numbers: those with this code and the other keys given
    #[arg(long, value_name = "C")]
    code: Option<String>,
    #[command(flatten)]
    keys: Keys,
}

impl Finding {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        match self {
            Self::Accept(command) => command.run(output),
            Self::List(command) => command.run(output),
            Self::Withdraw(command) => command.run(output),
        }
        .map(|()| Answer::Yes)
    }
}

impl Keys {
    fn with_code(self, code: &str) -> Result<FindingKeys> {
        let mut keys = FindingKeys::of(FindingCode::parse("code of a finding", code)?);
        (keys.domain, keys.origin, keys.user) = (self.domain, self.origin, self.user);
        (keys.service, keys.action, keys.claims) = (self.service, self.action, self.claim);
        Ok(keys)
    }
}

impl Accept {
    fn run(self, output: &mut Output) -> Result<()> {
        let mut workspace = open_to_edit(&self.workspace, false, output)?;
        let choice = FindingChoice::Named(self.keys.with_code(&self.code)?);
        let access = Access::new(workspace.federation().clone())?;
        let (findings, edit) = access.accepting(&choice, &self.reason, self.when.moment()?)?;
        let applied = workspace.apply_as_seen(edit, workspace.version(), None)?;
        output.line(match applied.changed {
            true => format!("Accepted {}:", count(findings.len(), "finding")),
            false => "Accepted already, as it is and for that reason:".to_owned(),
        });
        findings.iter().for_each(|finding| output.paragraph("  - ", &finding.message));
        output.json(&json!({ "findings": findings, "changed": applied.changed }));
        Ok(())
    }
}

impl List {
    fn run(self, output: &mut Output) -> Result<()> {
        let acceptances = self
            .as_of
            .access(&self.federation, output)?
            .acceptances(self.when.moment_in(&self.as_of)?);
        output.line(count(acceptances.len(), "acceptance"));
        acceptances.iter().for_each(|acceptance| print(output, acceptance));
        output.json(&json!({ "acceptances": acceptances }));
        Ok(())
    }
}

fn print(output: &mut Output, acceptance: &AcceptanceReview) {
    let AcceptanceReview { id, code, about, reason, status, .. } = acceptance;
    output.line(format!("\n{}. {} for {about} ({})", id.number(), code.word(), status.word()));
    output.paragraph("   Because: ", reason);
    if *status == AcceptanceStatus::Outgrown {
        acceptance.findings.iter().for_each(|message| output.paragraph("   Now: ", message));
    }
    if acceptance.is_open_ended {
        output.line("   It covers whatever its finding grows into, until that is accepted again.");
    }
    if !acceptance.covers.is_empty() {
        output.line("   It covers:");
    }
    acceptance.covers.iter().for_each(|part| output.paragraph("     - ", part));
}

impl Withdraw {
    fn run(self, output: &mut Output) -> Result<()> {
        let mut workspace = open_to_edit(&self.workspace, false, output)?;
        let fed = workspace.federation();
        let ids = match &self.code {
            Some(code) => self.keys.with_code(code)?.acceptances(fed)?,
            None => self.numbers.iter().map(|&it| numbered(fed, it)).collect::<Result<_>>()?,
        };
        let withdrawn = access::withdraw_acceptances(&mut workspace, ids)?;
        withdrawn.iter().for_each(|text| output.paragraph("Withdrawn: ", text));
        output.json(&json!({ "withdrawn": withdrawn }));
        Ok(())
    }
}

fn numbered(fed: &Federation, number: u32) -> Result<Id> {
    let mut ids = fed.all::<Acceptance>().map(|(id, _)| id);
    ids.find(|id| id.number() == number).ok_or_else(|| {
        Error::new(ErrorCode::Unknown, format!("there is no acceptance {number}"))
            .hint("Use a number that `entente finding list` shows.")
    })
}
