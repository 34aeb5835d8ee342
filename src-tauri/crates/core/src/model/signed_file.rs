//! What a workspace knows of each signed file that it has sent or taken in.

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::moment::Moment;
use super::proposal::{Side, Stance};

/// One signed file of a negotiation, without its bytes.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct SignedFile {
    /// The [`reference`](super::Proposal::reference) of its proposal.
    pub reference: String,
    /// That proposal's title.
    pub title: String,
    /// From 1. With the reference, it names the file.
    pub round: u32,
    /// The side that signed it.
    pub side: Side,
    /// That side's name, as the file gives it.
    pub sender: String,
    /// Whether this workspace speaks for that side.
    pub is_ours: bool,
    /// What it says of its content.
    pub stance: Stance,
    /// When it was signed, by its sender's clock.
    #[cfg_attr(feature = "typescript", ts(type = "string"))]
    pub at: Timestamp,
    /// The entry of the history that sent it or took it in; `None` if that is not known.
    pub entry: Option<u32>,
}

impl SignedFile {
    /// Whether the workspace had sent it or taken it in by then. Its sender's clock decides only
    /// where the history does not say.
    pub fn was_exchanged_by(&self, moment: &Moment) -> bool {
        self.entry.zip(moment.entry).map_or(self.at <= moment.at, |(own, last)| own <= last)
    }
}
