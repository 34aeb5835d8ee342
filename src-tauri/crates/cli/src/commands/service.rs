use std::path::PathBuf;

use entente_core::base::Keyword;
use entente_core::changes::Edit;
use entente_core::contract::{CredentialKind, Remedy};
use entente_core::model::{Declarations, Federation, Id, PublicAddress};
use entente_core::operations::{contracts, promotion};
use entente_core::{Error, ErrorCode, Result, model};
use serde_json::json;

use super::opening::open_to_edit;
use crate::output::{Answer, Output, count};

/// Mend what blocks a service's promotion, or leaves its partners' access unknown
///
/// All that is given is one change, which `entente undo` takes back.
#[derive(clap::Args)]
#[group(skip)]
#[command(group(clap::ArgGroup::new("change").required(true).multiple(true)))]
pub struct Service {
    #[arg(value_name = "WS")]
    workspace: PathBuf,
    /// As DOMAIN/NAME
    service: String,
    /// Whether partners have a credential: password=true, certificate=false, kerberos=unknown
    #[arg(long, value_name = "KIND=ANSWER", group = "change")]
    partners_have: Vec<String>,
    /// Have the promoted contract state what the permit rules need
    #[arg(long, value_name = "BOOL", group = "change")]
    state_rules: Option<bool>,
    /// Show partners PUBLIC in place of INNER and what lies under it
    #[arg(long, num_args = 2, value_names = ["INNER", "PUBLIC"], group = "change")]
    public_address: Vec<String>,
    /// Show partners this inner address again
    #[arg(long, value_name = "INNER", group = "change")]
    no_public_address: Vec<String>,
    /// Leave the tokens of this third party as they are
    #[arg(long, value_name = "ISSUER", group = "change")]
    keep_issuer: Vec<String>,
    /// Declare this issuer a token service of the service's domain
    #[arg(long, value_name = "ISSUER", group = "change")]
    own_issuer: Vec<String>,
    /// Replace the contract, with all that the file imports
    #[arg(long, value_name = "FILE", group = "change")]
    contract: Option<PathBuf>,
    /// Give the same answers for every promoted service of the domain that waits for them
    #[arg(long, conflicts_with = "contract")]
    all_alike: bool,
}

impl Service {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let mut workspace = open_to_edit(&self.workspace, false, output)?;
        let id = workspace.federation().find_service(&self.service)?;
        let before = workspace.federation().require::<model::Service>(id)?.clone();
        let (domain, after) = (before.domain, self.changed(before.clone())?);
        let mut declare = Declarations::default();
        declare.issuers.clone_from(&self.own_issuer);
        let alike = if self.all_alike {
            self.alike(workspace.federation(), id, domain)?
        } else {
            Vec::new()
        };
        let others = alike.len();
        let mut edits = vec![
            Edit::Update { id, before: Box::new(before.into()), after: Box::new(after.into()) },
            Edit::Declare { domain, declare },
        ];
        edits.extend(self.contract.map(|path| contracts::replacement(id, &path)).transpose()?);
        edits.extend(alike);
        let summary = match others {
            0 => format!("Change how {} is promoted", self.service),
            _ => format!("Change how {} and {others} more are promoted", self.service),
        };
        let changed = workspace.apply(Edit::Batch { summary, edits })?.changed;
        match (changed, others) {
            (false, _) => output.line("It was so already."),
            (true, 0) => output.line("Done."),
            (true, _) => output.line(format!("Done, also for {}.", count(others, "other service"))),
        }
        output.json(&json!({ "service": self.service, "changed": changed, "alike": others }));
        Ok(Answer::Yes)
    }

    /// The edits that give the flags' answers to the other services that wait for them.
    fn alike(&self, fed: &Federation, id: Id, domain: Id) -> Result<Vec<Edit>> {
        let given = self.changed(model::Service::new(domain, ""))?;
        let public = |inner: &str| {
            given.public_addresses.iter().find(|it| it.inner.trim_end_matches('/') == inner)
        };
        let is_given = |remedy: &Remedy| match remedy {
            Remedy::ChooseIssuer { issuer } => given.keep_issuers.contains(issuer),
            Remedy::PartnersHave { credential } => given.partners_have.contains_key(credential),
            Remedy::PublicAddress { inner } => public(inner).is_some(),
            Remedy::AlsoRequest { .. } => given.state_rules,
            _ => false,
        };
        let edit = |(id, remedies): (Id, Vec<Remedy>)| {
            let before = fed.require::<model::Service>(id)?.clone();
            let mut after = before.clone();
            for remedy in remedies {
                match remedy {
                    Remedy::ChooseIssuer { issuer } => after.keep_issuers.push(issuer),
                    Remedy::PartnersHave { credential } => {
                        after.partners_have.extend(given.partners_have.get_key_value(&credential));
                    }
                    Remedy::PublicAddress { inner } => {
                        after.public_addresses.retain(|known| {
                            Some(&known.inner) != public(&inner).map(|it| &it.inner)
                        });
                        after.public_addresses.extend(public(&inner).cloned());
                    }
                    _ => after.state_rules = true,
                }
            }
            Ok(Edit::Update { id, before: Box::new(before.into()), after: Box::new(after.into()) })
        };
        promotion::alike(fed, id, is_given)?.into_iter().map(edit).collect()
    }

    fn changed(&self, mut service: model::Service) -> Result<model::Service> {
        for said in &self.partners_have {
            let (kind, answer) = said.split_once('=').unwrap_or((said, ""));
            let kind = CredentialKind::parse("kind of credential", kind)?;
            match (answer, answer.parse()) {
                (_, Ok(has)) => service.partners_have.insert(kind, has),
                ("unknown", _) => service.partners_have.remove(&kind),
                _ => {
                    let error = Error::new(ErrorCode::Invalid, format!("`{said}` gives no answer"));
                    return Err(
                        error.hint(format!("Write {}=true, false or unknown.", kind.word()))
                    );
                }
            };
        }
        service.state_rules = self.state_rules.unwrap_or(service.state_rules);
        service.keep_issuers.retain(|issuer| !self.own_issuer.contains(issuer));
        service.keep_issuers.extend(self.keep_issuer.iter().cloned());
        let given = self.public_address.chunks_exact(2);
        let given = Vec::from_iter(given.map(|pair| PublicAddress::new(&pair[0], &pair[1])));
        service.public_addresses.retain(|known| {
            !self.no_public_address.contains(&known.inner)
                && given.iter().all(|new| new.inner != known.inner)
        });
        service.public_addresses.extend(given);
        Ok(service)
    }
}
