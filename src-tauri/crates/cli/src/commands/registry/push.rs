use std::ops::ControlFlow;
use std::path::PathBuf;

use entente_core::operations::registry;
use entente_core::operations::registry::{Credentials, PushRequest, PushStatus, Pushed};
use entente_core::operations::workspace::{Workspace, find_services};
use entente_core::{Error, ErrorCode, Result};
use serde_json::json;

use crate::output::{Answer, Output};

/// Send the versions on offer to an Apicurio Registry 3
///
/// To sign in, set ENTENTE_APICURIO_TOKEN, or ENTENTE_APICURIO_USER and ENTENTE_APICURIO_PASSWORD.
/// Nothing is sent if a version is stale or has a leak that is not accepted. Pushing again sends
/// only what the registry lacks.
#[derive(clap::Args)]
pub struct Push {
    #[arg(value_name = "WS")]
    workspace: PathBuf,
    /// Only these, as DOMAIN/NAME
    #[arg(value_name = "SERVICE")]
    services: Vec<String>,
    /// The registry's address, such as https://registry.example
    #[arg(long, value_name = "URL")]
    to: String,
    /// The artifacts' group; else the federation's name
    #[arg(long)]
    group: Option<String>,
    /// Let this local claim URI or token-service address leave; `password` for passwords
    #[arg(long, value_name = "NAME")]
    accept_leak: Vec<String>,
}

impl Push {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let fed = Workspace::open(&self.workspace)?.federation().clone();
        let named = find_services(&fed, &self.services)?;
        let mut request = PushRequest::default();
        request.address = self.to;
        request.group = self.group;
        request.credentials = credentials()?;
        request.services = (!named.is_empty()).then_some(named);
        request.accepted_leaks = self.accept_leak;
        output.acts();
        let results = registry::push(&fed, &request, &|_, _| ControlFlow::Continue(()))?;
        results.iter().for_each(|pushed| print(output, pushed));
        if results.is_empty() {
            output.message("note", "nothing is published", Some("See `entente publish`."));
        }
        output.json(&json!({ "services": results }));
        let is_there =
            |it: &Pushed| matches!(it.status, PushStatus::Pushed | PushStatus::Unchanged);
        Ok(results.iter().all(is_there).into())
    }
}

/// From the environment, since other users of a machine can read a command's arguments.
fn credentials() -> Result<Option<Credentials>> {
    let set = |name| {
        std::env::var(format!("ENTENTE_APICURIO_{name}")).ok().filter(|value| !value.is_empty())
    };
    match (set("TOKEN"), set("USER"), set("PASSWORD")) {
        (None, None, None) => Ok(None),
        (Some(token), None, None) => Ok(Some(Credentials::Token { token })),
        (None, Some(user), Some(password)) => Ok(Some(Credentials::Basic { user, password })),
        _ => Err(Error::new(ErrorCode::Invalid, "it is not clear how to sign in").hint(
            "Set ENTENTE_APICURIO_TOKEN alone, or ENTENTE_APICURIO_USER and ENTENTE_APICURIO_PASSWORD.",
        )),
    }
}

fn print(output: &mut Output, pushed: &Pushed) {
    let Pushed { service, version, group, artifact, .. } = pushed;
    output.line(match pushed.status {
        PushStatus::Pushed => format!("{service}: version {version} pushed as {group}/{artifact}"),
        PushStatus::Unchanged => format!("{service}: version {version} is there already"),
        PushStatus::Skipped => format!("{service}: not tried"),
        _ => format!("{service}: not pushed"),
    });
    pushed.error.iter().for_each(|error| output.error(error));
}
