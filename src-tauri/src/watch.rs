//! Notices when another program, such as the command line, changes the open workspace.

use std::thread;
use std::time::Duration;

use entente_core::store::Workspace;
use tauri::{AppHandle, Manager};

use crate::failure::Failure;
use crate::lock;
use crate::notice::Notice;
use crate::state::State;

const EVERY: Duration = Duration::from_millis(400);

pub fn start(app: AppHandle) {
    thread::spawn(move || {
        let mut was_unreadable = false;
        loop {
            thread::sleep(EVERY);
            let refreshed = lock(&app.state::<State>().workspace).as_mut().map(Workspace::refresh);
            let unreadable = matches!(refreshed, Some(Err(_)));
            match refreshed {
                Some(Ok(changed)) if changed || was_unreadable => Notice::Changed.send(&app),
                Some(Err(error)) => Notice::Unreadable { failure: Failure::from(error) }.send(&app),
                _ => {}
            }
            was_unreadable = unreadable;
        }
    });
}
