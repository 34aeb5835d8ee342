//! The signed file that a proposal travels as. `docs/negotiation.md` gives the format.

mod certificates;
mod contract;
mod definitions;
mod incoming;
mod message;

pub(crate) use self::definitions::{read_definition, write_definition};
pub use self::incoming::IncomingProposal;
pub(crate) use self::incoming::too_large;
pub(crate) use self::message::{END, Entry, Message};
