//! One file for each command: its arguments, and how it prints the core's answer.

pub mod add;
pub mod attributes;
pub mod bundle;
pub mod check;
pub mod decide;
pub mod diff;
pub mod export;
pub mod finding;
pub mod gateway;
pub mod graph;
pub mod history;
pub mod import;
pub mod init;
pub mod keygen;
pub mod matrix;
pub mod negotiation;
pub mod promote;
pub mod registry;
pub mod requirements;
pub mod service;
pub mod suggest;

#[derive(clap::Args)]
pub struct When {
    /// The time to take as now, such as 2027-03-01T10:00:00Z
    #[arg(long, value_name = "TIME")]
    at: Option<String>,
}

impl When {
    fn moment(&self) -> entente_core::Result<jiff::Timestamp> {
        self.at
            .as_deref()
            .map_or_else(|| Ok(jiff::Timestamp::now()), entente_core::model::parse_moment)
    }
}

/// Opens a workspace in its turn among other writers, unless nothing is to be changed.
fn open_to_edit(
    path: &std::path::Path,
    dry_run: bool,
    output: &mut crate::output::Output,
) -> entente_core::Result<entente_core::io::workspace::Workspace> {
    use entente_core::io::workspace::Workspace;
    if dry_run {
        return Workspace::open(path);
    }
    output.acts();
    Workspace::open_to_edit(path)
}

/// A password on the command line would show in the list of processes.
fn read_signer(
    key: &std::path::Path,
    certificate: Option<&std::path::Path>,
) -> entente_core::Result<entente_core::base::signing::Signer> {
    let password = std::env::var("ENTENTE_KEY_PASSWORD").ok();
    entente_core::io::files::read_signer(key, certificate, password.as_deref())
}
