//! Notices when another program, such as the command line, changes the open workspace or puts
//! another file in its place.

use std::thread;
use std::time::Duration;

use tauri::{AppHandle, Manager};

use crate::failure::Failure;
use crate::notice::Notice;
use crate::state::{State, lock};

const EVERY: Duration = Duration::from_millis(400);

pub fn start(app: AppHandle) {
    thread::spawn(move || {
        let (mut was_unreadable, mut replacements) = (false, 0);
        loop {
            thread::sleep(EVERY);
            let refreshed = lock(&app.state::<State>().workspace).as_mut().map(|workspace| {
                let changed = workspace.refresh()?;
                // A command may have been the first to meet the other file.
                let known = std::mem::replace(&mut replacements, workspace.replacements());
                Ok::<_, entente_core::Error>(changed || known != replacements)
            });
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
