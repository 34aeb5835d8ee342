use std::path::PathBuf;

use entente_core::Result;
use entente_core::model::{Caller, Purpose};
use entente_core::operations::workspace::Workspace;
use entente_core::operations::{gateway, keys};
use entente_core::runtime::{HomeTokenRequest, TokenSubject};
use serde_json::json;

use crate::output::{Answer, Output};

/// Issue a first token, to present to the gateway
#[derive(clap::Subcommand)]
pub enum Token {
    Issue(Issue),
}

/// Print a user's home token, or a service's own credential: a signed SAML assertion
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("holder").required(true).args(["user", "service"]))]
pub struct Issue {
    #[arg(value_name = "WS")]
    workspace: PathBuf,
    /// A listed user, as DOMAIN/NAME
    #[arg(long, value_name = "U")]
    user: Option<String>,
    /// In place of --user: a service, which can then act for its requesters
    #[arg(long, value_name = "S")]
    service: Option<String>,
    /// The gateway's keys; missing ones are made
    #[arg(long, value_name = "DIR")]
    keys: PathBuf,
    /// Whom it is addressed to: a domain, a service or an address [default: the federation]
    #[arg(long, value_name = "NAME")]
    audience: Option<String>,
    /// How long it lasts [default: 15]
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..=1440))]
    minutes: Option<u32>,
    /// Bind it to this certificate's key, which must then sign each message
    #[arg(long, value_name = "PEM")]
    holder_of_key: Option<PathBuf>,
    /// SAML 1.1, in place of 2.0
    #[arg(long)]
    saml11: bool,
}

impl Token {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let Self::Issue(issue) = self;
        let workspace = Workspace::open(&issue.workspace)?;
        let fed = workspace.federation();
        let mut wanted = HomeTokenRequest::new(match &issue.user {
            Some(user) => TokenSubject::Person(Caller::User { user: fed.find_user(user)? }),
            None => TokenSubject::Service(fed.find_service(&issue.service.unwrap_or_default())?),
        });
        (wanted.audience, wanted.is_saml_1_1) = (issue.audience, issue.saml11);
        wanted.minutes = issue.minutes.unwrap_or(wanted.minutes);
        let certificate =
            issue.holder_of_key.map(|path| keys::read_certificate(&path, None, Purpose::Tokens));
        wanted.bound_to = certificate.transpose()?;
        let token = gateway::issue_token(&workspace, &issue.keys, &wanted)?;
        match output.is_json() {
            true => output.json(&json!({ "token": token })),
            false => output.document(&format!("{token}\n")),
        }
        Ok(Answer::Yes)
    }
}
