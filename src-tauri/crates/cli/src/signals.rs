//! Ctrl-C and SIGTERM end the program between writes, so that they leave no draft or journal.

use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

const PATIENCE: Duration = Duration::from_secs(5);

/// Where this fails they end it at once, and the next run clears up.
pub fn end_between_writes() {
    let _ = std::thread::Builder::new().spawn(|| {
        let caught = Signals::new([SIGINT, SIGTERM]).ok().and_then(|mut it| it.forever().next());
        if let Some(signal) = caught {
            entente_core::operations::saving::finish_writing(PATIENCE);
            let _ = emulate_default_handler(signal);
        }
    });
}
