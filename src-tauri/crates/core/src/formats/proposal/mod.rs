//! The signed file that a proposal travels as. `docs/negotiation.md` gives the format.

mod certificates;
mod contract;
mod definitions;
mod incoming;
mod message;

pub(crate) use self::definitions::{
    MARKS, read_definition, read_marks, write_definition, write_marks,
};
pub use self::incoming::IncomingProposal;
pub(crate) use self::incoming::too_large;
pub(crate) use self::message::{END, Entry, Message};
