//! What an import format says of itself, and what a file can be imported as.

use serde::{Deserialize, Serialize};

use super::part::ImportPart;
use crate::base::xml::Element;
use crate::base::{Result, keywords};

/// What a format is shown, in this order, until one takes it.
#[derive(Clone, Copy)]
pub(crate) enum Input<'a> {
    Bytes(&'a [u8]),
    Xml(Element<'a>),
    Text(&'a str),
    /// No format has taken it as text, and it is no encoded XML.
    OtherText(&'a str),
}

/// The parts of a file; `None` if it is of another format.
pub(crate) type Parts = Result<Option<Vec<ImportPart>>>;

pub(crate) struct Importer {
    pub title: &'static str,
    pub holds: Holds,
    /// What users call one of its parts.
    pub part_noun: &'static str,
    /// Whether its parts belong together, so that all are taken unless some are chosen.
    pub is_one_whole: bool,
    /// Its words in advice, and in the app's list. Empty where another format's speak for it.
    pub advised_as: &'static str,
    pub listed_as: &'static str,
    /// Adds to the notes what it assumed or left out.
    pub read: fn(Input, &mut Vec<String>) -> Parts,
}

/// What the parts of a format's files hold.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Holds {
    TokenService,
    Attributes,
    /// One user's claims, and so their attributes.
    Subject,
    /// Users, and no attributes.
    Accounts,
    Table,
}

/// What a file is read as.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum ImportAs {
    /// A domain's or the federation's attributes, with what else the file says of their owner.
    Attributes,
    /// Rows from the domain's attributes to the federation's.
    Outbound,
    /// Rows from the federation's attributes to the domain's.
    Inbound,
    /// Each row in the direction that it states, or else both ways.
    Both,
    /// A domain's users, with their claims.
    Users,
}

impl ImportAs {
    /// Each of them, in that order.
    pub const ALL: [Self; 5] =
        [Self::Attributes, Self::Outbound, Self::Inbound, Self::Both, Self::Users];
}

keywords! {
    ImportAs {
        Attributes = "attributes", Outbound = "outbound", Inbound = "inbound", Both = "both",
        Users = "users"
    }
}
