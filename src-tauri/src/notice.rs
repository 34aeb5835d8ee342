//! What the shell tells the page without being asked.

use serde::Serialize;
use tauri::{AppHandle, Emitter};
use ts_rs::TS;

use crate::failure::Failure;
use crate::menu_action::MenuAction;

#[derive(Clone, PartialEq, Serialize, TS)]
pub struct Progress {
    pub doing: &'static str,
    pub done: usize,
    /// Zero when the work does not come in steps.
    pub total: usize,
    pub cancellable: bool,
}

#[derive(Clone, Serialize, TS)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Notice {
    Menu {
        action: MenuAction,
    },
    Progress {
        job: u32,
        progress: Option<Progress>,
    },
    /// Another program changed the open workspace.
    Changed,
    /// The open workspace can no longer be read.
    Unreadable {
        failure: Failure,
    },
    /// Files are being dragged over the window, or have left it.
    Dragging {
        over: bool,
    },
    /// Files were dropped; `take_offered` acts on them.
    Dropped,
}

impl Notice {
    pub fn send(self, app: &AppHandle) {
        if let Err(error) = app.emit("notice", self) {
            tracing::warn!(%error, "a notice did not reach the window");
        }
    }
}
