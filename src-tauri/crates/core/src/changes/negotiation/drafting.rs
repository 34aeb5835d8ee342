//! Putting changes into a proposal, and answering the other side's.

use rustc_hash::FxHashMap;

use super::base::{self, InView};
use super::change::{ChangeDraft, RowDraft, terms_of};
use super::differences::between;
use super::{border, merge, rollover, token_services};
use crate::base::limits::PROPOSAL_CHANGES;
use crate::base::{Error, ErrorCode, Result};
use crate::changes::definitions::federated;
use crate::formats::proposal::too_large;
use crate::model::*;

/// A proposal that is not in the workspace yet.
#[derive(Debug, Clone)]
pub struct NewProposal {
    pub(crate) id: Id,
    proposal: Proposal,
}

pub(super) fn add(
    fed: &mut Federation,
    NewProposal { id, proposal }: NewProposal,
) -> Result<String> {
    if fed.add(proposal) != id {
        return Err(
            Error::new(ErrorCode::Stale, "the workspace was changed meanwhile").hint("Try again.")
        );
    }
    Ok(format!("Draft {}", fed.describe(id)))
}

impl NewProposal {
    pub(crate) fn of(
        fed: &Federation,
        subject: Subject,
        side: Side,
        title: &str,
        changes: Vec<ChangeDraft>,
    ) -> Result<Self> {
        border::check_side(fed, subject, side)?;
        let reference = crate::base::signing::random_reference()?;
        let title = if title.trim().is_empty() {
            format!("Changes to {}", subject.text(fed))
        } else {
            title.trim().to_owned()
        };
        let mut proposal = begin(fed, reference, title, subject, side);
        put(fed, &mut proposal, None, changes)?;
        Ok(Self { id: Id(fed.next_id), proposal })
    }
}

pub(super) fn begin(
    fed: &Federation,
    reference: String,
    title: String,
    subject: Subject,
    side: Side,
) -> Proposal {
    Proposal {
        reference,
        title,
        subject,
        side,
        state: ProposalState::Draft,
        round: 0,
        last: None,
        sent: None,
        items: Vec::new(),
        thread: Vec::new(),
        base: base::in_force(fed, subject),
    }
}

pub(super) fn item(proposal: &mut Proposal, number: u32) -> Result<&mut ProposalItem> {
    let unknown = || {
        Error::new(ErrorCode::Unknown, format!("the proposal has no change {number}"))
            .hint("Use a number that its review shows.")
    };
    proposal.items.iter_mut().find(|item| item.number == number).ok_or_else(unknown)
}

impl ProposalItem {
    pub(crate) fn new(number: u32, change: Amendment, by: Side) -> Self {
        Self {
            number,
            change,
            by,
            counters: None,
            superseded: Vec::new(),
            answer: None,
            is_offered: false,
            is_struck: false,
            collided: None,
            unsent: None,
            thread: Vec::new(),
        }
    }
}

/// Adds each change that the proposal lacks or, with a number, puts it in that one's place.
pub(super) fn put(
    fed: &Federation,
    proposal: &mut Proposal,
    number: Option<u32>,
    drafts: Vec<ChangeDraft>,
) -> Result<()> {
    let (side, subject, mut in_view) = (proposal.side, proposal.subject, InView::of(fed, proposal));
    let mut last = proposal.items.iter().map(|item| item.number).max().unwrap_or(0);
    // Changes that are equal read alike, which finds them quickly.
    let mut by_text = FxHashMap::<String, Vec<usize>>::default();
    for (at, item) in proposal.items.iter().enumerate().filter(|(_, item)| item.is_live()) {
        by_text.entry(item.change.to_string()).or_default().push(at);
    }
    for draft in drafts {
        for change in resolve(fed, proposal, draft)? {
            if !change.belongs_to(subject.kind) {
                return Err(Error::invalid(format!("this is no change to {}", subject.text(fed)))
                    .hint("Start another proposal for it."));
            }
            in_view.note(&mut proposal.base, &change);
            let summary = proposal.items.first().filter(|_| subject.kind == SubjectKind::Border);
            if let Some(number) = number.or(summary.map(|item| item.number)) {
                replace(proposal, number, change)?;
                continue;
            }
            let alike = by_text.entry(change.to_string()).or_default();
            if alike.iter().any(|&at| proposal.items[at].change == change) {
                continue;
            }
            if proposal.items.len() >= PROPOSAL_CHANGES {
                return Err(too_large());
            }
            alike.push(proposal.items.len());
            last = last.saturating_add(1);
            proposal.items.push(ProposalItem {
                answer: Some(Answer::Accept),
                unsent: Some(Unsent::Added),
                ..ProposalItem::new(last, change, side)
            });
        }
    }
    Ok(())
}

fn replace(proposal: &mut Proposal, number: u32, change: Amendment) -> Result<()> {
    let (side, was_sent) = (proposal.side, !proposal.is_unsent(number));
    let own = item(proposal, number)?;
    // A counter to "change this row" still changes that row.
    let change = match (change, &own.change) {
        (Amendment::Row { before: None, after }, Amendment::Row { before, .. }) => {
            Amendment::Row { before: before.clone(), after }
        }
        (change, _) => change,
    };
    if change != own.change {
        let exchanged = Box::new(ProposalItem { thread: Vec::new(), ..own.clone() });
        own.unsent.get_or_insert(Unsent::Replaces(exchanged));
        let earlier = std::mem::replace(&mut own.change, change);
        if own.by != side {
            own.counter(earlier);
        } else if was_sent {
            own.superseded.push(earlier);
        }
        (own.by, own.is_offered) = (side, false);
    }
    own.is_offered &= !own.is_struck;
    (own.answer, own.is_struck) = (Some(Answer::Accept), false);
    Ok(())
}

pub(super) fn reject_all(proposal: &mut Proposal) -> Result<()> {
    let live = Vec::from_iter(proposal.live_items().map(|item| item.number));
    live.into_iter().try_for_each(|number| answer(proposal, Some(number), Answer::Reject))
}

pub(super) fn answer(proposal: &mut Proposal, number: Option<u32>, answer: Answer) -> Result<()> {
    let Some(number) = number else {
        for item in proposal.items.iter_mut().filter(|item| !item.is_struck) {
            item.answer.get_or_insert(answer);
        }
        return Ok(());
    };
    // A rejected change is sent as rejected, which a form that never left must not be.
    if answer == Answer::Reject && proposal.is_unsent(number) {
        withdraw(proposal, number)?;
        if item(proposal, number).is_err() {
            return Ok(());
        }
    }
    let own = item(proposal, number)?;
    // To accept what the other side struck out is to propose it again.
    own.is_struck &= answer == Answer::Reject;
    own.answer = Some(answer);
    Ok(())
}

pub(super) fn withdraw(proposal: &mut Proposal, number: u32) -> Result<()> {
    let (is_unsent, is_draft) = (proposal.is_unsent(number), proposal.round == 0);
    let own = item(proposal, number)?;
    if !is_unsent {
        return Err(Error::invalid("the other side has seen this change").hint("Reject it."));
    }
    match own.unsent.take() {
        Some(Unsent::Replaces(exchanged)) if !is_draft => {
            *own = ProposalItem { thread: std::mem::take(&mut own.thread), ..*exchanged };
        }
        _ => proposal.items.retain(|item| item.number != number),
    }
    Ok(())
}

impl Proposal {
    fn is_unsent(&self, number: u32) -> bool {
        self.round == 0
            || self.items.iter().any(|item| item.number == number && item.unsent.is_some())
    }
}

fn resolve(fed: &Federation, proposal: &Proposal, draft: ChangeDraft) -> Result<Vec<Amendment>> {
    let subject = proposal.subject;
    let change = match draft {
        ChangeDraft::Ready(change) => change,
        ChangeDraft::Border { admits } => border::drafted(fed, proposal, admits)?,
        ChangeDraft::TokenService { address, listed } => {
            Amendment::TokenService { address: address.trim().to_owned(), listed }
        }
        ChangeDraft::Scope { scope, listed } => {
            Amendment::Scope { scope: scope.trim().to_owned(), listed }
        }
        ChangeDraft::Certificate { certificate, listed } => {
            token_services::drafted(fed, subject.domain, &certificate, listed)?
        }
        ChangeDraft::Rollover { next, until } => rollover::drafted(proposal.side, &next, &until)?,
        ChangeDraft::InForce => {
            let empty = Federation::unchecked(fed.settings().clone());
            return Ok(between(&empty, subject, fed, subject));
        }
        ChangeDraft::Row { before, after } => {
            // A counter may use the attributes and values that the proposal itself brings along.
            let known = merge::with_mentions(fed, proposal);
            let row = |draft: RowDraft| portable(&known, subject, &draft);
            let (before, after) = (before.map(row).transpose()?, after.map(row).transpose()?);
            let is_in_force =
                |it: &PortableRow| subject.rows(fed).any(|(_, row)| row.key() == it.key());
            if let Some(gone) = before.as_ref().filter(|it| !is_in_force(it)) {
                let message = format!("the row {gone} is not in {}", subject.text(fed));
                return Err(
                    Error::new(ErrorCode::Unknown, message).hint("Name a row that is in force.")
                );
            }
            Amendment::Row { before, after }
        }
        ChangeDraft::Attribute { before, after } => {
            let current = |name: String| {
                fed.require::<Attribute>(Names::of(fed).find::<Attribute>(fed, None, &name)?)
                    .map(AttributeDefinition::of)
            };
            let normalized = |after| match fed.normalized(federated(fed, &after).into()) {
                Record::Attribute(own) => AttributeDefinition::of(&own),
                _ => after,
            };
            Amendment::Attribute {
                before: before.map(current).transpose()?,
                after: after.map(normalized),
            }
        }
        ChangeDraft::Contract { service, accepted } => {
            let contract = Some(super::contracts::promoted(fed, proposal, &service, &accepted)?);
            Amendment::Contract { service, contract }
        }
        ChangeDraft::Withdrawal { service } => Amendment::Contract { service, contract: None },
        ChangeDraft::Entrust { service, entrusted } => Amendment::Entrust { service, entrusted },
        ChangeDraft::Terms { terms } => {
            Amendment::Terms { before: terms_of(fed, subject), after: terms }
        }
    };
    merge::check(fed, proposal, &change)?;
    Ok(vec![change])
}

fn portable(fed: &Federation, subject: Subject, draft: &RowDraft) -> Result<PortableRow> {
    let names = Names::of(fed);
    let when = draft.when.iter().map(|text| names.condition(fed, Some(subject.domain), text));
    let (when, (grant, value)) =
        (when.collect::<Result<_>>()?, names.grant(fed, subject.provider, &draft.grant)?);
    let mut row = Row { table: Table::Outbound(subject.domain), when, grant, value };
    row.normalize();
    PortableRow::of(fed, &row)
        .ok_or_else(|| Error::invalid("the row mentions an attribute that is gone"))
}
