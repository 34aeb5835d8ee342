//! Handing over from the certificate that signs a side's proposals to its next one.

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::TimeZone;

use crate::base::{Error, ErrorCode, Result};
use crate::formats::proposal::IncomingProposal;
use crate::model::*;

fn day_of(moment: Timestamp) -> Date {
    TimeZone::UTC.to_datetime(moment).date()
}

pub(super) fn drafted(side: Side, next: &str, until: &str) -> Result<Amendment> {
    let (next, now) = (Certificate::new(None, Purpose::Proposals, next)?, Timestamp::now());
    next.facts()?.check_current(now, "Announce a current one; `entente keygen` makes one.")?;
    let until = until.trim().parse().ok().filter(|day| *day >= day_of(now)).ok_or_else(|| {
        Error::invalid(format!("`{until}` is no day from today on"))
            .hint("Give the last day on which the present certificate counts, as YYYY-MM-DD.")
    })?;
    Ok(Amendment::Rollover { side, next: next.base64, until })
}

fn on_record(fed: &Federation, owner: Option<Id>) -> impl Iterator<Item = (Id, &Certificate)> {
    let all = fed.all::<Certificate>();
    all.filter(move |(_, own)| own.owner == owner && own.purpose == Purpose::Proposals)
}

/// A workspace has only the other side's certificates on record. A last day is never put off.
pub(super) fn merge(
    fed: &mut Federation,
    proposal: &Proposal,
    side: Side,
    next: &str,
    until: Date,
) -> Result<()> {
    if side == proposal.side {
        return Ok(());
    }
    let owner = proposal.subject.party(side);
    let known = Vec::from_iter(on_record(fed, owner).map(|(id, own)| (id, own.clone())));
    if known.iter().any(|(_, own)| own.base64 == next && own.until.is_some()) {
        return Err(Error::invalid("this certificate has been replaced already"));
    }
    if known.iter().all(|(_, own)| own.base64 != next) {
        fed.add(Certificate::new(owner, Purpose::Proposals, next)?);
    }
    let mut present = known.iter().filter(|(_, own)| own.base64 != next);
    present.try_for_each(|&(id, _)| {
        fed.change::<Certificate>(id, |own| {
            own.until = Some(own.until.map_or(until, |it| it.min(until)))
        })
    })
}

impl IncomingProposal {
    /// Refuses a signer whose last day has passed. Before that day it may sign anything but a new
    /// rollover: whoever had a retired key could otherwise push its successor out.
    pub(super) fn check_not_retired(
        &self,
        fed: &Federation,
        proposal: &Proposal,
        now: Timestamp,
    ) -> Result<()> {
        let theirs = proposal.side.other();
        let signers = on_record(fed, proposal.subject.party(theirs))
            .filter(|(_, own)| own.der().is_ok_and(|der| der == self.verified.certificate));
        let Some(until) = signers.filter_map(|(_, own)| own.until).min() else { return Ok(()) };
        let has_successor = on_record(fed, proposal.subject.party(theirs))
            .any(|(_, own)| own.until.is_none_or(|day| day > until));
        let announces = self.message.entries.iter().any(|entry| {
            matches!(entry.change, Amendment::Rollover { .. })
                && proposal.live_items().all(|item| item.change != entry.change)
                && entry.answer != Some(Answer::Reject)
        });
        let why = match (day_of(now) > until, announces && has_successor) {
            (true, _) => format!("which counted only until {until}"),
            (_, true) => "which has a successor already, and so cannot announce another".to_owned(),
            _ => return Ok(()),
        };
        let sender = party_name(fed, proposal.subject, theirs);
        Err(Error::new(
            ErrorCode::Signature,
            format!("this is signed with {sender}'s earlier certificate, {why}"),
        )
        .hint(format!("Ask {sender} for a new proposal, signed with the key that they announced.")))
    }

    /// Refuses an announcement that is signed with the very certificate that it announces.
    pub(crate) fn check_announces_another(&self) -> Result<()> {
        let signer = Certificate::from_der(None, Purpose::Proposals, &self.verified.certificate)?;
        let is_itself = |change: &Amendment| matches!(change, Amendment::Rollover { next, .. } if *next == signer.base64);
        if self.message.round == 1 && self.message.entries.iter().any(|it| is_itself(&it.change)) {
            return Err(Error::invalid("this announces the certificate that signs it")
                .hint("Sign it with your present key, which the other side has on record."));
        }
        Ok(())
    }
}
