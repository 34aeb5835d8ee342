//! The app's log: a file in the platform's folder for logs, which only its user can read.

use std::fs::{self, DirBuilder, File};
use std::io::{self, Write};
#[cfg(unix)]
use std::os::unix::fs::{DirBuilderExt, OpenOptionsExt};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use tauri::{AppHandle, Manager};
use tauri_plugin_dialog::DialogExt;
use tracing::Level;

/// A full file replaces the one before it, so the two together have at most twice this.
const MOST_BYTES: u64 = 1 << 20;

/// The app runs as well without a log, and Help says why there is none.
pub fn start(app: &AppHandle) {
    let Ok(path) = path(app) else { return };
    log_to(path);
    tracing::info!(version = env!("CARGO_PKG_VERSION"), system = std::env::consts::OS, "started");
}

fn log_to(path: PathBuf) {
    let subscriber = entente_log::subscriber("entente", Level::INFO, Mutex::new(LogFile(path)));
    if tracing::subscriber::set_global_default(subscriber).is_ok() {
        let print = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            let at = panic.location().map(ToString::to_string);
            tracing::error!(at, cause = %panic.payload_as_str().unwrap_or_default(), "panicked");
            print(panic);
        }));
    }
}

/// Opens the log in the user's own viewer, or else says where it is.
pub fn show(app: AppHandle) {
    // Some systems' launchers return only when the viewer ends.
    std::thread::spawn(move || {
        let message = match path(&app) {
            Err(error) => format!("There is no folder for the log: {error}"),
            Ok(path) => match open_to_append(&path).map(|_| open::that(&path)) {
                Ok(Ok(())) => return,
                Ok(Err(_)) => format!(
                    "No program opened the log. It is this text file:\n\n{}",
                    path.display()
                ),
                Err(error) => format!("The log cannot be written: {error}\n\n{}", path.display()),
            },
        };
        app.dialog().message(message).title("The log").show(|_| {});
    });
}

fn path(app: &AppHandle) -> tauri::Result<PathBuf> {
    Ok(app.path().app_log_dir()?.join("entente.log"))
}

/// Opened for each line, since another window may have begun a new file.
struct LogFile(PathBuf);

impl Write for LogFile {
    fn write(&mut self, line: &[u8]) -> io::Result<usize> {
        if self.0.metadata().is_ok_and(|file| file.len() + line.len() as u64 > MOST_BYTES) {
            fs::rename(&self.0, self.0.with_extension("old.log"))?;
        }
        open_to_append(&self.0)?.write(line)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// On Windows the folder is inside the user's profile, which is private already.
fn open_to_append(path: &Path) -> io::Result<File> {
    let (mut folder, mut file) = (DirBuilder::new(), File::options());
    #[cfg(unix)]
    {
        folder.mode(0o700);
        file.mode(0o600);
    }
    folder.recursive(true).create(path.parent().unwrap_or(path))?;
    file.append(true).create(true).open(path)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_log_stays_within_its_size_and_has_the_latest_panic() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("logs/entente.log");
        let line = [&[b'x'; 999][..], b"\n"].concat();
        (0..3_500).for_each(|_| LogFile(path.clone()).write_all(&line).unwrap());
        log_to(path.clone());
        std::thread::spawn(|| panic!("at https://ann:hunter2@host.example")).join().unwrap_err();

        let files = fs::read_dir(folder.path().join("logs")).unwrap();
        let sizes = Vec::from_iter(files.map(|file| file.unwrap().metadata().unwrap().len()));
        assert!(sizes.len() == 2 && sizes.iter().all(|&size| size <= MOST_BYTES), "{sizes:?}");
        let log = fs::read_to_string(path).unwrap();
        assert!(log.contains("ERROR panicked at=\"src-tauri/src/log_file.rs:"));
        assert!(log.contains("cause=at https://…host.example\n"));
    }
}
