//! Signing a proposal's next file, and recording that in the workspace.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use entente_core::base::Keyword;
use entente_core::changes::{Edit, negotiation};
use entente_core::io::files;
use entente_core::io::workspace::Workspace;
use entente_core::model::{Federation, Id};
use entente_core::{Error, ErrorCode, Result};
use jiff::Timestamp;

use super::review::{Shown, print};
use crate::output::Output;
use crate::replacing::Replacing;

#[derive(clap::Args)]
pub struct Sending {
    /// Your private key, as PEM, DER or PKCS#12; a password is read from ENTENTE_KEY_PASSWORD
    #[arg(long, value_name = "FILE")]
    key: Option<PathBuf>,
    /// Its certificate, which chooses among several keys [default: the one in the key's file, else cert.pem beside it]
    #[arg(long, value_name = "FILE")]
    cert: Option<PathBuf>,
    /// The file to write for the other side
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// A comment on one change, such as '2=Too wide'
    #[arg(long, value_name = "N=TEXT", value_parser = numbered)]
    comment: Vec<(u32, String)>,
    /// A comment on the proposal as a whole; history keeps it as the reason
    #[arg(long, value_name = "TEXT")]
    pub note: Option<String>,
    /// Show the effect and what would be sent, and change nothing
    #[arg(long)]
    pub dry_run: bool,
    #[command(flatten)]
    replacing: Replacing,
}

pub fn numbered(text: &str) -> Result<(u32, String), String> {
    let parts = text
        .split_once('=')
        .and_then(|(number, rest)| Some((number.trim().parse().ok()?, rest.to_owned())));
    parts.ok_or_else(|| "begin with the change's number and `=`".to_owned())
}

/// Edits that are tried one by one, and recorded as one.
pub struct Staged {
    pub fed: Arc<Federation>,
    edits: Vec<Edit>,
    summary: String,
}

impl Staged {
    pub fn on(workspace: &Workspace) -> Self {
        Self { fed: workspace.federation().clone(), edits: Vec::new(), summary: String::new() }
    }

    pub fn apply(&mut self, edit: Edit) -> Result<()> {
        let (fed, applied) = self.fed.edited(edit.clone())?;
        (self.fed, self.summary) = (Arc::new(fed), applied.summary);
        self.edits.push(edit);
        Ok(())
    }

    pub fn step(&mut self, step: negotiation::NegotiationStep) -> Result<()> {
        self.apply(Edit::Negotiate { step })
    }

    pub fn commit(self, workspace: &mut Workspace, reason: Option<&str>) -> Result<()> {
        workspace
            .apply_because(Edit::Batch { summary: self.summary, edits: self.edits }, reason)
            .map(drop)
    }
}

impl Sending {
    /// Asks about the file first: the user's answer must not hold up other writers.
    pub fn open(&self, workspace: &Path, output: &mut Output) -> Result<Workspace> {
        if let Some(out) = self.out.as_ref().filter(|_| !self.dry_run) {
            self.replacing.permit_one(output, out, files::is_proposal)?;
        }
        crate::commands::open_to_edit(workspace, self.dry_run, output)
    }

    pub fn send(
        &self,
        output: &mut Output,
        workspace: &mut Workspace,
        mut staged: Staged,
        proposal: Id,
    ) -> Result<()> {
        let comments = self.comment.iter().map(|(number, text)| (Some(*number), text.clone()));
        for (number, text) in comments.chain(self.note.clone().map(|text| (None, text))) {
            staged.step(negotiation::NegotiationStep::Comment { proposal, number, text })?;
        }
        let now = Timestamp::now();
        let outgoing = negotiation::outgoing(&staged.fed, proposal, now)?;
        let (effect, stance) = (
            negotiation::ProposalEffect::since(workspace.federation(), &staged.fed, proposal, now)?,
            outgoing.stance(),
        );
        let mut shown = Shown::of(&staged.fed, proposal, Some(effect))?;
        if self.dry_run {
            shown.content = Some(outgoing.text());
            print(output, &shown);
            return Ok(());
        }
        let (Some(key), Some(out)) = (&self.key, &self.out) else {
            return Err(Error::new(ErrorCode::Invalid, "the other side needs a signed file").hint(
                "Give --key and --out. `entente keygen` makes a key, and --dry-run needs none.",
            ));
        };
        files::check_may_hold_proposal(out)?;
        let signer = crate::commands::read_signer(key, self.cert.as_deref())?;
        let (text, sent) = outgoing.sign(&signer)?;
        staged.apply(sent)?;
        // A file that the workspace does not know of must never exist, so the workspace goes first.
        let after = negotiation::review(&staged.fed, proposal)?.summary;
        staged.commit(workspace, self.note.as_deref())?;
        files::save_proposal(out, &text).map_err(|error| {
            error.hint(format!(
                "The workspace has recorded it. Write it with `entente review WS {} --out FILE`.",
                after.reference
            ))
        })?;
        (shown.review.summary, shown.file) = (after, Some(out.display().to_string()));
        print(output, &shown);
        output.line(format!(
            "\nWrote {} ({}), signed with the fingerprint\n  {}",
            out.display(),
            stance.word(),
            signer.facts()?.fingerprint
        ));
        Ok(())
    }
}
