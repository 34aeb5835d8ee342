//! A proposal as a person reviews it: row by row, and by its effect.

use std::sync::Arc;

use jiff::Timestamp;
use serde::Serialize;

use super::change::RowDraft;
use super::indexes::{Attributes, rows_by_key};
use super::merge::Merged;
use super::rejected::leftovers;
use super::{border, merge, sending};
use crate::analysis::access::{Access, Finding};
use crate::analysis::effect::{EditEffect, differ_only_in_proposals};
use crate::analysis::views::{ProposalSummary, proposal_summary};
use crate::base::Result;
use crate::base::text::count;
use crate::model::*;

/// A proposal, change by change, as this side reads it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ProposalReview {
    /// What a list says of it.
    #[serde(flatten)]
    pub summary: ProposalSummary,
    /// Its changes, rejected ones included.
    pub items: Vec<ItemReview>,
    /// The comments on the proposal as a whole, oldest first.
    pub thread: Vec<ProposalComment>,
    /// What a file sent now would say; `None` unless this side has the word.
    pub stance: Option<Stance>,
    /// Whether there is a sent file that can be saved again.
    pub has_sent: bool,
    /// What a row may ask for: the domain's attributes, as this workspace or the proposal has them.
    pub conditions: Vec<AttributeDefinition>,
    /// What a row may grant: the host's attributes, likewise.
    pub grants: Vec<AttributeDefinition>,
    /// Says so if [`effect`] leaves out changes that this side proposes, since they are made here.
    pub left_out_of_effect: Option<String>,
}

/// One change of a proposal, and what it would do here.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ItemReview {
    /// Stays the same through counters.
    pub number: u32,
    /// In its present form, and in this workspace's names.
    pub change: Amendment,
    /// In this workspace's names, where it has the attributes.
    pub text: String,
    /// All that a border summary says, a statement to a line.
    pub lines: Vec<String>,
    /// The row that it adds, as a start for a counter.
    pub row: Option<RowDraft>,
    /// Who gave it this form.
    pub by: Side,
    /// What the other side last proposed under this number, in words, if this counters it.
    pub counters: Option<String>,
    /// Who has accepted or rejected it.
    pub status: ItemStatus,
    /// Whether this form has been in no file yet, and so can be withdrawn.
    pub is_unsent: bool,
    /// The attributes, values and services that this workspace would gain for it.
    pub declares: Vec<String>,
    /// Whether things are as it asks already.
    pub is_moot: bool,
    /// Why it cannot take effect here, or did not.
    pub collision: Option<String>,
    /// Whether it took effect, and this workspace has since departed from it.
    pub has_lapsed: bool,
    /// What was rejected or countered under this number, is in force here, and ends when the
    /// proposal closes.
    pub ends: Vec<String>,
    /// How the two sides differ, or will, although this was rejected or countered.
    pub differences: Vec<String>,
    /// The comments on it, oldest first.
    pub thread: Vec<ProposalComment>,
}

/// How far the two sides agree on one change.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "kebab-case")]
pub enum ItemStatus {
    /// This side has not answered it.
    Unanswered,
    /// This side accepts it; the other has not, yet.
    Proposed,
    /// Both do.
    Agreed,
    /// By this side.
    Rejected,
    /// By the other side.
    Struck,
}

/// What would change here if the live changes were in force.
pub type ProposalEffect = EditEffect;

/// The proposal `id`, with each change tried against what is in force now.
pub fn review(fed: &Federation, id: Id) -> Result<ProposalReview> {
    let proposal = fed.require::<Proposal>(id)?;
    let known = merge::with_mentions(fed, proposal);
    let mut outcomes = if proposal.is_open() || proposal.state == ProposalState::InForce {
        merge::merge(&mut fed.clone(), proposal)
    } else {
        Vec::new()
    }
    .into_iter();
    // They come in the order of the items.
    let mut leftovers = leftovers(fed, proposal).into_iter().peekable();
    let outdated = border::check_current(fed, proposal).err().map(|error| error.message);
    let in_force = rows_by_key(fed, proposal.subject);
    let attributes = Attributes::of(&known, proposal.subject);
    let items = proposal.items.iter().map(|item| {
        let mut review =
            item_review((&known, &attributes), proposal, item, outcomes.next().flatten());
        review.collision = review.collision.take().or_else(|| outdated.clone());
        while let Some(leftover) = leftovers.next_if(|it| it.number == item.number) {
            let text = &leftover.text;
            match proposal.is_open() && leftover.ends() {
                true => review.ends.push(text.clone()),
                false => review.differences.push(format!("Not agreed, yet in force here: {text}.")),
            }
        }
        if let Amendment::Row { before: Some(row), .. } = &review.change
            && item.answer == Some(Answer::Reject)
            && !in_force.contains_key(&row.key())
        {
            review
                .differences
                .push(format!("The other side keeps the row {row}, which is not in force here."));
        }
        review
    });
    let vocabulary = |side| {
        let attributes = known
            .attributes_of(proposal.subject.party(side))
            .filter(|(_, attribute)| attribute.source != Source::Request);
        attributes.map(|(_, attribute)| AttributeDefinition::of(attribute)).collect()
    };
    let (summary, items) = (proposal_summary(fed, id, proposal), Vec::from_iter(items));
    Ok(ProposalReview {
        left_out_of_effect: made_already(&summary, &items),
        summary,
        items,
        thread: proposal.thread.clone(),
        stance: proposal.has_the_word().then(|| sending::stance_of(proposal)),
        has_sent: proposal.sent.is_some(),
        conditions: vocabulary(Side::Domain),
        grants: vocabulary(Side::Host),
    })
}

fn made_already(proposal: &ProposalSummary, items: &[ItemReview]) -> Option<String> {
    let is_made = |it: &&ItemReview| {
        it.is_moot && it.by == proposal.side && !matches!(it.change, Amendment::Contract { .. })
    };
    let made = items.iter().filter(is_made).count();
    (made > 0).then(|| {
        format!(
            "This leaves out {} already made in this workspace, which may be new to {}.",
            count(made, "change"),
            proposal.them
        )
    })
}

fn item_review(
    (known, attributes): (&Federation, &Attributes),
    proposal: &Proposal,
    item: &ProposalItem,
    outcome: Option<Merged>,
) -> ItemReview {
    let renamed = |change| in_own_names(known, attributes, proposal.subject, change);
    let change = renamed(&item.change);
    let status = match item.answer {
        Some(Answer::Reject) => ItemStatus::Rejected,
        _ if item.is_struck => ItemStatus::Struck,
        None => ItemStatus::Unanswered,
        _ if item.is_offered => ItemStatus::Agreed,
        _ => ItemStatus::Proposed,
    };
    let has_lapsed = !proposal.is_open()
        && item.collided.is_none()
        && matches!(outcome, Some(Merged::Applied { .. } | Merged::Collides(_)));
    let (declares, is_moot, collision) = match outcome.filter(|_| proposal.is_open()) {
        Some(Merged::Applied { declares }) => (declares, false, None),
        // A rollover changes only the other side's workspace.
        Some(Merged::Moot) => (Vec::new(), !matches!(change, Amendment::Rollover { .. }), None),
        Some(Merged::Collides(why)) => (Vec::new(), false, Some(why)),
        None => (Vec::new(), false, item.collided.clone()),
    };
    let draft = |row: &PortableRow| RowDraft {
        when: row.when.iter().map(PortableTerm::to_string).collect(),
        grant: row.grant.to_string() + &row.value_text(),
    };
    ItemReview {
        number: item.number,
        text: change.to_string(),
        lines: match &change {
            Amendment::Border { summary, .. } => summary.lines(known),
            _ => Vec::new(),
        },
        row: match &change {
            Amendment::Row { after, .. } => after.as_ref().map(draft),
            _ => None,
        },
        by: item.by,
        is_unsent: proposal.round == 0 || item.unsent.is_some(),
        counters: item.counters.as_ref().map(|earlier| renamed(earlier).to_string()),
        thread: item.thread.clone(),
        change,
        status,
        declares,
        is_moot,
        collision,
        has_lapsed,
        ends: Vec::new(),
        differences: Vec::new(),
    }
}

/// A URI is what counts, so the sender's name for it must not be what the reviewer reads.
fn in_own_names(
    known: &Federation,
    attributes: &Attributes,
    subject: Subject,
    change: &Amendment,
) -> Amendment {
    let rename = |attribute: &mut AttributeDefinition, side| {
        attribute.name = match attributes.get(side, &attribute.uri) {
            Some(own) => known.name_of(own.id),
            None => attribute.declared(known, subject.party(side)).name,
        };
    };
    let mut change = change.clone();
    match &mut change {
        Amendment::Row { before, after } => {
            for row in before.iter_mut().chain(after) {
                row.when
                    .iter_mut()
                    .for_each(|mention| rename(&mut mention.attribute, Side::Domain));
                rename(&mut row.grant.attribute, Side::Host);
            }
        }
        Amendment::Attribute { before: Some(before), after } => {
            let found = before.find(known, None).or_else(|| after.as_ref()?.find(known, None));
            if let Some(name) = found.map(|id| known.name_of(id)) {
                if let Some(after) = after.as_mut().filter(|after| after.name == before.name) {
                    after.name.clone_from(&name);
                }
                before.name = name;
            }
        }
        _ => {}
    }
    change
}

/// What the proposal `id` would change if it took effect at `now`. Nothing, once it is closed.
pub fn effect(fed: &Arc<Federation>, id: Id, now: Timestamp) -> Result<ProposalEffect> {
    ProposalEffect::since(fed, fed, id, now)
}

/// The escalations of [`effect`] alone, which are found much sooner than the rest of it.
pub fn opened_escalations(fed: &Arc<Federation>, id: Id) -> Result<Vec<Finding>> {
    new_escalations(fed, &in_effect(fed, id)?)
}

fn in_effect(fed: &Federation, id: Id) -> Result<Arc<Federation>> {
    let (mut next, proposal) = (fed.clone(), fed.require::<Proposal>(id)?);
    if proposal.is_open() {
        merge::merge(&mut next, proposal);
    }
    Ok(Arc::new(next))
}

fn new_escalations(old: &Arc<Federation>, new: &Arc<Federation>) -> Result<Vec<Finding>> {
    if differ_only_in_proposals(old, new) {
        return Ok(Vec::new());
    }
    let known = Access::new(old.clone())?.escalations();
    let mut escalations = Access::new(new.clone())?.escalations();
    escalations.retain(|finding| finding.is_new_beside(&known));
    Ok(escalations)
}

/// Whether [`effect`] is the same in two states, as it is after a comment or an acceptance.
pub fn has_same_effect(old: &Federation, new: &Federation, id: Id) -> bool {
    fn merged(own: &Proposal) -> impl PartialEq {
        let live: Vec<_> = own.live_items().map(|item| &item.change).collect();
        let turned_down: Vec<_> = own.items.iter().flat_map(ProposalItem::turned_down).collect();
        (own.is_open(), own.subject, own.side, &own.base, live, turned_down)
    }
    differ_only_in_proposals(old, new) && old.get(id).map(merged) == new.get(id).map(merged)
}

impl EditEffect {
    /// Of a proposal that is in `fed`, counting what taking it in has changed since `old`.
    pub fn since(old: &Arc<Federation>, fed: &Federation, id: Id, now: Timestamp) -> Result<Self> {
        Self::between(old, &in_effect(fed, id)?, now)
    }
}
