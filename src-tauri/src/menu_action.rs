//! What an item of the menu asks the page to do.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use ts_rs::TS;

#[derive(Clone, Serialize, Deserialize, TS)]
#[serde(rename_all = "kebab-case")]
pub enum MenuAction {
    New,
    Open,
    Import,
    ExportTables,
    FetchContracts,
    AddContracts,
    AddFolder,
    OpenProposal,
    Export,
    Close,
    Undo,
    Redo,
    Find,
    Settings,
    Problems,
    Go(PlaceId),
    OpenRecent(PathBuf),
}

#[derive(Clone, Copy, Serialize, Deserialize, TS)]
#[serde(rename_all = "kebab-case")]
pub enum PlaceId {
    Overview,
    Attributes,
    Domains,
    Mappings,
    Services,
    Graphs,
    Access,
    Negotiation,
    Registry,
    History,
    Gateway,
}
