//! A promoted contract as a change of a proposal: how it leaves and arrives.

use std::sync::Arc;

use crate::analysis::promotion::Promoter;
use crate::analysis::registry;
use crate::base::{Error, Result};
use crate::changes::publishing;
use crate::contract::Contract;
use crate::model::edit::ImportedService;
use crate::model::*;

/// The service's contract as it promotes now, if every leak in it is among the `accepted`.
pub(super) fn promoted(
    fed: &Federation,
    proposal: &Proposal,
    name: &str,
    accepted: &[String],
) -> Result<PortableContract> {
    let id = Names::of(fed).find::<Service>(fed, Some(proposal.subject.domain), name)?;
    let service = fed.require::<Service>(id)?;
    if proposal.side != Side::Domain || service.imported.is_some() {
        let domain = fed.name_of(service.domain);
        return Err(Error::invalid(format!("only {domain} can offer {}", fed.name_of(id)))
            .hint("Ask for what you need in a comment."));
    }
    let promotion = Promoter::new(fed).promote(id)?;
    let files = promotion.checked()?.files().iter();
    let leaks = registry::leaks_of(&promotion);
    registry::check_named_leaks([(fed.name_of(id), &leaks[..])], accepted)?;
    Ok(PortableContract {
        issuer: fed.settings().token_service.clone(),
        dialect: fed.settings().dialect.clone(),
        actions: service.actions_beside(&promotion.contract),
        files: files.map(|file| PortableFile::of(file.path(), file.bytes())).collect(),
    })
}

/// The domain marks its own service; the federation takes it in as an imported one.
pub(super) fn merge(
    fed: &mut Federation,
    proposal: &Proposal,
    name: &str,
    contract: Option<&PortableContract>,
) -> Result<()> {
    let domain = proposal.subject.domain;
    let found = Names::of(fed).find::<Service>(fed, Some(domain), name);
    let own = found.as_ref().ok().and_then(|&id| fed.get::<Service>(id));
    let is_described = own.is_some_and(|own| own.imported.is_none() && !own.is_placeholder());
    let Some(contract) = contract else {
        return found.map_or(Ok(()), |service| publishing::withdraw(fed, service).map(drop));
    };
    if proposal.side == Side::Domain {
        return fed.change::<Service>(found?, |own| own.promoted = true);
    }
    if is_described {
        let message = format!("{name} is described here already, with its own contract or rules");
        return Err(
            Error::invalid(message).hint("Reject this change, or remove the service first.")
        );
    }
    let settings = fed.settings();
    for (what, theirs, ours) in [
        ("token service", &contract.issuer, &settings.token_service),
        ("dialect", &contract.dialect, &settings.dialect),
    ] {
        if theirs != ours {
            let message = format!("it was promoted for the {what} {theirs}, not for {ours}");
            return Err(Error::invalid(message).hint("Reject it, and send them a new bundle."));
        }
    }
    let files = contract.files.iter().map(|file| Ok((file.path.clone(), file.bytes()?)));
    let imported = ImportedService {
        name,
        contract: Arc::new(Contract::from_files(files.collect::<Result<_>>()?)?),
        issuer: &contract.issuer,
        actions: &contract.actions,
        imported: Imported { from: ImportedFrom::Proposal, version: None },
    };
    let id = fed.put_imported(domain, found.ok(), imported)?;
    Promoter::new(fed).promote(id)?.checked().map(drop)
}
