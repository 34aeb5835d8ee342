//! A promoted contract as a change of a proposal: how it leaves, travels and arrives.

use std::sync::Arc;

use base64::prelude::{BASE64_STANDARD, Engine};

use crate::contract::Contract;
use crate::edit::foreign::Foreign;
use crate::model::*;
use crate::promotion::Promoter;
use crate::xml::strict::{fault, known, needed, parsed};
use crate::xml::write::{element, given, text};
use crate::xml::{Element, is_xml_character};
use crate::{Error, Result, registry};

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
    registry::check_named_leaks(
        [(fed.name_of(id), &registry::leaks_of(&promotion)[..])],
        accepted,
    )?;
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
        return found.map_or(Ok(()), |service| registry::withdraw(fed, service).map(drop));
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
    let foreign = Foreign {
        name,
        contract: Arc::new(Contract::from_files(files.collect::<Result<_>>()?)?),
        issuer: &contract.issuer,
        actions: &contract.actions,
        imported: Imported { from: ImportedFrom::Proposal, version: None },
    };
    let id = fed.put_foreign(domain, found.ok(), foreign)?;
    Promoter::new(fed).promote(id)?.checked().map(drop)
}

impl PortableFile {
    fn of(path: &str, bytes: Vec<u8>) -> Self {
        let text = std::str::from_utf8(&bytes).ok().filter(|it| it.chars().all(is_xml_character));
        Self {
            path: path.to_owned(),
            content: text.map_or_else(|| BASE64_STANDARD.encode(&bytes), str::to_owned),
            is_base64: text.is_none(),
        }
    }

    fn bytes(&self) -> Result<Vec<u8>> {
        if !self.is_base64 {
            return Ok(self.content.clone().into_bytes());
        }
        BASE64_STANDARD.decode(&self.content).map_err(|_| {
            Error::invalid(format!("the file {} is not in base64", self.path))
                .hint("Ask its sender to export it again.")
        })
    }
}

/// A line to an element, so that the other side can read the contract in the file itself.
pub(super) fn write_contract(service: &str, contract: Option<&PortableContract>) -> String {
    let Some(contract) = contract else {
        return element("before", vec![("service", given(service))], String::new());
    };
    let file = |file: &PortableFile| {
        let lines = file.content.split('\n').map(|line| text("line", Vec::new(), line));
        let attributes = vec![("path", given(&file.path)), ("base64", given(file.is_base64))];
        element("file", attributes, lines.collect())
    };
    let actions = contract.actions.iter().map(|action| text("action", Vec::new(), action));
    let attributes = vec![
        ("service", given(service)),
        ("issuer", given(&contract.issuer)),
        ("dialect", given(&contract.dialect)),
    ];
    element("after", attributes, actions.chain(contract.files.iter().map(file)).collect())
}

pub(super) fn read_contract(own: Element) -> Result<PortableContract> {
    known(own, &["service", "issuer", "dialect"], &["action", "file"])?;
    let file = |file| {
        let lines = known(file, &["path", "base64"], &["line"])?.parts("line");
        let lines = lines.map(|line| known(line, &[], &[]).map(Element::text));
        Ok(PortableFile {
            path: parsed(file, "path")?,
            content: lines.collect::<Result<Vec<_>>>()?.join("\n"),
            is_base64: needed(file, "base64", |word| word.parse().ok())?,
        })
    };
    let files: Vec<_> = own.parts("file").map(file).collect::<Result<_>>()?;
    if files.is_empty() {
        return Err(fault(own, "this contract has no file".to_owned()));
    }
    Ok(PortableContract {
        issuer: parsed(own, "issuer")?,
        dialect: parsed(own, "dialect")?,
        actions: own.parts("action").map(Element::text).collect(),
        files,
    })
}
