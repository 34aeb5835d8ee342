//! Asking before files are replaced.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use entente_core::operations::saving::Confirm;
use entente_core::{Error, ErrorCode, Result};

use crate::output::{Output, count};

#[derive(clap::Args)]
pub struct Replacing {
    /// Replace files that differ without asking; only a terminal is asked
    #[arg(long, requires = "out")]
    replace: bool,
    /// Write nothing if a file that differs would be replaced
    #[arg(long, requires = "out", conflicts_with = "replace")]
    no_replace: bool,
}

impl Replacing {
    /// Whether [`permit`](Self::permit) can say no.
    pub fn may_refuse(&self, output: &Output) -> bool {
        let is_attended = io::stdin().is_terminal() && io::stderr().is_terminal();
        self.no_replace || (!self.replace && is_attended && !output.is_json())
    }

    /// A script has asked by naming the place, and is told what that replaces.
    pub fn permit(&self, output: &mut Output, replaced: &[PathBuf]) -> Result<()> {
        if replaced.is_empty() || self.replace {
            return Ok(());
        }
        let (files, list) = (count(replaced.len(), "file"), listed(replaced));
        if !self.may_refuse(output) {
            output.message("note", format!("replacing {files}:{list}"), None);
            return Ok(());
        }
        if self.no_replace {
            let message = format!("this would replace {files}, so nothing was written:{list}");
            return Err(refusal(message));
        }
        let message = format!("this would replace {files}:{list}");
        output.message("warning", message, Some("Go on? [y/N]"));
        let mut answer = String::new();
        match io::stdin().read_line(&mut answer).map(|_| answer.trim().to_lowercase()).as_deref() {
            Ok("y" | "yes") => Ok(()),
            _ => Err(refusal("nothing was written".to_owned())),
        }
    }

    /// For an operation that saves. What was read as `source` is no earlier output, so even a
    /// script must ask for that to be replaced.
    pub fn asking(&self, output: &mut Output, source: &Path) -> impl Confirm {
        let source = source.canonicalize().ok();
        move |replaced: &[PathBuf]| {
            let own =
                replaced.iter().find(|path| source.is_some() && path.canonicalize().ok() == source);
            if let Some(own) = own.filter(|_| !self.replace && !self.may_refuse(output)) {
                let message = format!("{} is the file that was read", own.display());
                return Err(refusal(message + ", so nothing was written"));
            }
            self.permit(output, replaced).map(|()| output.acts())
        }
    }
}

fn refusal(message: String) -> Error {
    Error::new(ErrorCode::AlreadyExists, message).hint("Choose another place, or pass --replace.")
}

fn listed(paths: &[PathBuf]) -> String {
    paths.iter().map(|path| format!("\n  - {}", path.display())).collect()
}
