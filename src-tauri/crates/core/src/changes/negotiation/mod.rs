//! Proposals: drafted without touching what is in force, exchanged as signed files, and in force
//! once both sides have accepted the same content.
//!
//! `docs/negotiation.md` gives the protocol and the file format.

mod base;
mod border;
mod change;
mod contracts;
mod differences;
mod drafting;
mod indexes;
mod merge;
mod receiving;
mod rejected;
mod review;
mod rollover;
mod row_text;
mod sending;
mod step;
mod token_services;

pub use self::change::{ChangeDraft, RowDraft};
pub use self::differences::differences;
pub use self::drafting::NewProposal;
pub use self::receiving::Receipt;
pub use self::review::{
    ItemReview, ItemStatus, ProposalEffect, ProposalReview, effect, has_same_effect,
    opened_escalations, review,
};
pub use self::sending::{OutgoingProposal, SignedProposal, outgoing};
pub use self::step::NegotiationStep;
pub(crate) use self::step::perform;
