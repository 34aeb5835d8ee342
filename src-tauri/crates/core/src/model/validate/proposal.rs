//! What a stored proposal must be like. Whether its changes fit is asked when they are merged.

use super::spelling::check_name;
use crate::base::text::is_xml_character;
use crate::base::{Error, Result};
use crate::model::federation::Federation;
use crate::model::proposal::{Proposal, ProposalItem, Side, SubjectKind};
use crate::model::records::Domain;

pub(super) fn check(fed: &Federation, proposal: &Proposal) -> Result<()> {
    let subject = proposal.subject;
    check_name("proposal", &proposal.title, "").map_err(|error| error.on("title"))?;
    for domain in subject.provider.into_iter().chain([subject.domain]) {
        fed.require::<Domain>(domain)?;
    }
    if (subject.kind == SubjectKind::Agreement) != subject.provider.is_some()
        || subject.provider == Some(subject.domain)
    {
        return Err(Error::invalid(
            "an agreement is between two domains; all else is between a domain and the federation",
        )
        .hint("Choose the two sides again."));
    }
    if !proposal.items.iter().all(|item| item.change.belongs_to(subject.kind)) {
        return Err(Error::invalid("the proposal has a change that is not about its subject")
            .hint("Ask for one proposal for each subject."));
    }
    let is_domains_alone =
        matches!(&proposal.items[..], [] | [ProposalItem { by: Side::Domain, .. }]);
    if subject.kind == SubjectKind::Border && !is_domains_alone {
        return Err(Error::invalid("a border summary comes whole, and from its own domain alone")
            .hint("The federation can accept or reject it, and say why in a comment."));
    }
    let mut remarks =
        proposal.thread.iter().chain(proposal.items.iter().flat_map(|item| &item.thread));
    if remarks.any(|remark| !remark.text.chars().all(is_xml_character)) {
        return Err(
            Error::invalid("the comment contains a control character").hint("Type it again.")
        );
    }
    Ok(())
}
