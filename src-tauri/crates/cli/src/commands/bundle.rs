use std::path::{Path, PathBuf};

use super::effect::print_effect_of_plan;
use entente_core::Result;
use entente_core::base::Keyword;
use entente_core::formats::bundle::{BundleSummary, PlannedService};
use entente_core::model::{Purpose, parse_moment};
use entente_core::operations::workspace::Workspace;
use entente_core::operations::{bundles, keys};
use jiff::Timestamp;
use serde_json::json;

use super::opening::{open_to_edit, read_signer};
use crate::output::{Answer, Output, count};
use crate::replacing::Replacing;

/// Export, verify or import what the federation has published, as one signed zip
#[derive(clap::Subcommand)]
pub enum Bundle {
    Export(Export),
    Verify(Verify),
    Import(Import),
    Announce(Announce),
}

/// Name the certificate that will sign bundles next
///
/// Bundles that the present key signs then tell the members, who trust both until the given day,
/// and only the next one after it.
#[derive(clap::Args)]
pub struct Announce {
    #[arg(value_name = "WS")]
    workspace: PathBuf,
    /// The present key, as for `bundle export`
    #[arg(long, value_name = "PEM")]
    key: PathBuf,
    /// Its certificate [default: the one in the key's file, else cert.pem beside it]
    #[arg(long, value_name = "PEM")]
    cert: Option<PathBuf>,
    /// The next certificate
    #[arg(long, value_name = "PEM")]
    next_cert: PathBuf,
    /// The last day on which the present one counts, such as 2027-12-31
    #[arg(long, value_name = "DAY")]
    until: jiff::civil::Date,
}

/// Write the published contracts, the federated attributes and the members as a signed zip
///
/// It holds the members' border summaries, and no local attribute, row, rule or user. The same content, RSA key and date give the same bytes.
#[derive(clap::Args)]
pub struct Export {
    #[arg(value_name = "WS")]
    workspace: PathBuf,
    #[arg(long, value_name = "ZIP")]
    out: PathBuf,
    /// The federation's private key, as PEM, DER or PKCS#12; a password is read from ENTENTE_KEY_PASSWORD
    #[arg(long, value_name = "PEM")]
    key: PathBuf,
    /// Its certificate, which chooses among several keys [default: the one in the key's file, else cert.pem beside it]
    #[arg(long, value_name = "PEM")]
    cert: Option<PathBuf>,
    /// The bundle's date, such as 2027-03-01T10:00:00Z [default: the workspace's last change]
    #[arg(long, value_name = "TIME")]
    date: Option<String>,
    /// Export although this local name shows in a published contract
    #[arg(long, value_name = "NAME")]
    accept_leak: Vec<String>,
    #[command(flatten)]
    replacing: Replacing,
}

/// Check that a bundle is whole, unchanged and signed with a certificate's key
///
/// Exits with 1 if it is not.
#[derive(clap::Args)]
pub struct Verify {
    #[arg(value_name = "ZIP")]
    bundle: PathBuf,
    /// The federation's certificate, which you have by another channel than the bundle
    #[arg(long, value_name = "PEM")]
    cert: PathBuf,
}

/// Verify a bundle, then take in its attributes, members, border summaries and services as one edit
///
/// Other people's services are imported with their contracts only: for them a decision is
/// "deny" or "unknown". The workspace's own services and tables stay as they are.
#[derive(clap::Args)]
pub struct Import {
    #[arg(value_name = "WS")]
    workspace: PathBuf,
    #[arg(value_name = "ZIP")]
    bundle: PathBuf,
    /// The federation's certificate [default: the signer of the last bundle imported]
    #[arg(long, value_name = "PEM")]
    cert: Option<PathBuf>,
    /// Show what would change, and change nothing
    #[arg(long)]
    dry_run: bool,
}

impl Bundle {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        match self {
            Self::Export(command) => command.run(output),
            Self::Verify(command) => command.run(output),
            Self::Import(command) => command.run(output),
            Self::Announce(command) => command.run(output),
        }
        .map(|()| Answer::Yes)
    }
}

impl Export {
    fn run(self, output: &mut Output) -> Result<()> {
        let workspace = Workspace::open(&self.workspace)?;
        let date = self.date.as_deref().map_or_else(|| workspace.last_change(), parse_moment)?;
        let signer = read_signer(&self.key, self.cert.as_deref())?;
        let (fed, fingerprint) = (workspace.federation(), signer.facts()?.fingerprint);
        let (plan, confirm) = (bundles::plan(fed)?, self.replacing.asking(output, &self.workspace));
        bundles::export(fed, &signer, date, &self.accept_leak, &self.out, confirm)?;
        plan.warnings.iter().for_each(|warning| output.message("warning", warning, None));
        for PlannedService { service, version, .. } in &plan.services {
            output.line(format!("{service}  version {version}"));
        }
        let (file, holds) = (self.out.display(), contents(plan.services.len(), plan.attributes));
        output.line(format!("Wrote {file}, {holds}, signed with the fingerprint\n  {fingerprint}"));
        output.json(&json!({
            "file": file.to_string(),
            "date": date,
            "fingerprint": fingerprint,
            "services": plan.services,
            "members": plan.members,
            "summaries": plan.summaries,
            "warnings": plan.warnings,
        }));
        Ok(())
    }
}

impl Announce {
    fn run(self, output: &mut Output) -> Result<()> {
        let mut workspace = open_to_edit(&self.workspace, false, output)?;
        let present = read_signer(&self.key, self.cert.as_deref())?;
        let next = keys::read_certificate(&self.next_cert, None, Purpose::Bundles)?;
        let (facts, until) = (next.facts()?, self.until);
        let changed = bundles::announce(&mut workspace, &present, next, until)?.changed;
        output.line(format!("The next signer is {}, with the fingerprint", facts.subject));
        output.line(format!("  {}", facts.fingerprint));
        output.line(format!(
            "Export a bundle with the present key, for every member to import by {until}."
        ));
        output.json(&json!({ "changed": changed, "next": facts, "until": until }));
        Ok(())
    }
}

fn fingerprint(certificate: &Path) -> Result<String> {
    Ok(keys::read_certificate(certificate, None, Purpose::Bundles)?.facts()?.fingerprint)
}

fn contents(services: usize, attributes: usize) -> String {
    format!("with {} and {}", count(services, "service"), count(attributes, "attribute"))
}

fn print_summary(output: &mut Output, summary: &BundleSummary) {
    let BundleSummary { federation, date, services, attributes, signer, .. } = summary;
    let what = format!("{federation} from {date:.0}, {}", contents(services.len(), *attributes));
    output.line(format!("Verified: the bundle of {what}, signed by {}", signer.subject));
    if !summary.members.is_empty() {
        let members = count(summary.members.len(), "member");
        output.line(format!("It lists {members}, {} with a border summary.", summary.summaries));
    }
}

impl Verify {
    fn run(self, output: &mut Output) -> Result<()> {
        let signer = fingerprint(&self.cert)?;
        let summary = bundles::read(&self.bundle)?.confirmed(&signer)?.summary()?;
        summary.expiry(Timestamp::now()).iter().for_each(|it| output.message("warning", it, None));
        print_summary(output, &summary);
        output.json(&json!({ "verified": true, "bundle": summary }));
        Ok(())
    }
}

impl Import {
    fn run(self, output: &mut Output) -> Result<()> {
        let mut workspace = open_to_edit(&self.workspace, self.dry_run, output)?;
        let signer = self.cert.as_deref().map(fingerprint).transpose()?;
        let signed = bundles::read(&self.bundle)?;
        let import = bundles::Import::plan(workspace.federation(), signed, signer.as_deref())?;
        let (report, effect, seen) = (&import.report, import.effect()?, workspace.version());
        let changed = !self.dry_run && import.apply(&mut workspace, seen)?.changed;
        print_summary(output, &report.bundle);
        for change in &report.changes {
            let (effect, colon) =
                (change.effect.word(), if change.detail.is_empty() { "" } else { ": " });
            output.line(format!("  {effect:<6}  {}{colon}{}", change.what, change.detail));
        }
        print_effect_of_plan(output, &effect);
        report.warnings.iter().for_each(|warning| output.message("warning", warning, None));
        output.line(match changed {
            true => "Imported. `entente undo` takes it back.",
            false => "Nothing was changed.",
        });
        output.json(&json!({
            "changed": changed,
            "bundle": report.bundle,
            "older": report.is_older,
            "changes": report.changes,
            "warnings": report.warnings,
            "effect": effect,
        }));
        Ok(())
    }
}
