//! A border summary as a change of a proposal: how it leaves and arrives.

use std::sync::Arc;

use jiff::Timestamp;

use crate::analysis::access::Access;
use crate::base::{Error, ErrorCode, Result};
use crate::model::*;

pub(super) fn check_side(fed: &Federation, subject: Subject, side: Side) -> Result<()> {
    if subject.kind != SubjectKind::Border || side == Side::Domain {
        return Ok(());
    }
    let domain = fed.name_of(subject.domain);
    Err(Error::invalid(format!("only {domain} can propose its border summary"))
        .hint(format!("Ask {domain} to send it from the workspace that holds its tables.")))
}

/// The summary of the domain's tables as they are now.
pub(super) fn drafted(fed: &Federation, proposal: &Proposal, admits: bool) -> Result<Amendment> {
    check_side(fed, proposal.subject, proposal.side)?;
    let summary = summary_now(fed, proposal, admits)?.into();
    Ok(Amendment::Border { summary, made: Timestamp::now() })
}

fn summary_now(fed: &Federation, proposal: &Proposal, admits: bool) -> Result<BorderSummary> {
    Access::new(Arc::new(fed.clone()))?.border_summary(proposal.subject.domain, admits)
}

/// Refuses a summary that this side is about to sign, and that is no longer true.
pub(super) fn check_current(fed: &Federation, proposal: &Proposal) -> Result<()> {
    let is_ours = proposal.side == Side::Domain && proposal.has_the_word();
    for item in proposal.live_items().filter(|_| is_ours) {
        if let Amendment::Border { summary, .. } = &item.change
            && summary_now(fed, proposal, summary.admits.is_some())? != **summary
        {
            let message = "the tables have changed since this summary was drafted";
            return Err(Error::new(ErrorCode::Stale, message)
                .hint("Choose “Sum up again”, or start anew with `entente propose --border`."));
        }
    }
    Ok(())
}

/// The domain keeps what was accepted even if it is stale by now, so that its check can say so.
pub(super) fn merge(
    fed: &mut Federation,
    proposal: &Proposal,
    summary: &Arc<BorderSummary>,
    made: Timestamp,
) -> Result<()> {
    let (domain, is_own) = (proposal.subject.domain, proposal.side == Side::Domain);
    if !is_own && summary.vocabulary != fed.vocabulary_digest() {
        return Err(Error::invalid(format!(
            "it was made for other federated attributes; {} must import the newest bundle, and sum up again",
            fed.name_of(domain)
        )));
    }
    if in_force_since(fed, domain).is_some_and(|(newest, other)| newest > made && other != summary)
    {
        return Err(Error::invalid("a later summary is in force here already"));
    }
    fed.put_border(Border::new(domain, is_own, summary.clone()));
    Ok(())
}

/// The domain's summary in force, and when it was made.
fn in_force_since(fed: &Federation, domain: Id) -> Option<(Timestamp, &Arc<BorderSummary>)> {
    let (_, Border { summary: in_force, .. }) = fed.border_of(domain)?;
    let agreed = fed
        .all::<Proposal>()
        .filter(|(_, own)| own.state == ProposalState::InForce && own.subject.domain == domain);
    let dates =
        agreed.flat_map(|(_, own)| own.live_items()).filter_map(|item| match &item.change {
            Amendment::Border { summary, made } if summary == in_force => Some(*made),
            _ => None,
        });
    Some((dates.max()?, in_force))
}
