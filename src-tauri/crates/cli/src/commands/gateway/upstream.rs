use std::path::PathBuf;

use entente_core::changes::Edit;
use entente_core::model::Service;
use entente_core::{Error, ErrorCode, Result};
use serde_json::json;

use crate::commands::opening::open_to_edit;
use crate::output::{Answer, Output};

/// Set where the gateway forwards a service's permitted calls
///
/// The endpoint in a contract is never used for that.
#[derive(clap::Args)]
pub struct Upstream {
    #[arg(value_name = "WS")]
    workspace: PathBuf,
    #[arg(value_name = "SERVICE")]
    service: String,
    /// Such as http://127.0.0.1:9000/hello
    #[arg(value_name = "URL", required_unless_present = "clear")]
    address: Option<String>,
    /// Needed if the contract has several ports
    #[arg(long, value_name = "NAME")]
    port: Option<String>,
    /// Forward nothing any more
    #[arg(long, conflicts_with = "address")]
    clear: bool,
}

impl Upstream {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let mut workspace = open_to_edit(&self.workspace, false, output)?;
        let fed = workspace.federation().clone();
        let id = fed.find_service(&self.service)?;
        let before = fed.require::<Service>(id)?.clone();
        let ports = fed.contract_of(&before).map(|contract| contract.ports()).unwrap_or_default();
        if !self.clear
            && !self.port.as_deref().map_or(ports.len() < 2, |port| ports.contains(&port))
        {
            let hint = match ports.is_empty() {
                true => "Leave --port out.".to_owned(),
                false => format!("Give --port with one of: {}.", ports.join(", ")),
            };
            let message = format!("this names no port of {}", self.service);
            return Err(Error::new(ErrorCode::Unknown, message).hint(hint));
        }
        let mut after = before.clone();
        after.set_upstream(self.port, self.address);
        let shown = json!({ "service": self.service, "upstreams": after.upstreams });
        let edit =
            Edit::Update { id, before: Box::new(before.into()), after: Box::new(after.into()) };
        output.line(if workspace.apply(edit)?.changed { "Done." } else { "It was so already." });
        output.json(&shown);
        Ok(Answer::Yes)
    }
}
