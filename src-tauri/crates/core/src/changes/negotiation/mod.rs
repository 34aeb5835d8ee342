//! Proposals: drafted without touching what is in force, exchanged as signed files, and in force
//! once both sides have accepted the same content.
//!
//! `docs/negotiation.md` gives the protocol and the file format.

mod border;
mod change;
mod contracts;
mod differences;
mod drafting;
mod merge;
mod receiving;
mod rejected;
mod review;
mod row_text;
mod sending;
mod step;

pub use self::change::{ChangeDraft, RowDraft};
pub use self::differences::differences;
pub use self::drafting::NewProposal;
pub use self::receiving::Receipt;
pub use self::review::{
    ItemReview, ItemStatus, ProposalEffect, ProposalReview, effect, has_same_effect, review,
};
pub use self::sending::{OutgoingProposal, SignedProposal, outgoing};
pub use self::step::NegotiationStep;
pub(crate) use self::step::perform;
