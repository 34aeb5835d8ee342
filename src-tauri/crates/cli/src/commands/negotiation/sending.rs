//! Signing a proposal's next file, and recording that in the workspace.

use std::path::{Path, PathBuf};

use entente_core::base::Keyword;
use entente_core::operations::proposals;
use entente_core::operations::proposals::{Dispatch, Round};
use entente_core::operations::workspace::Workspace;
use entente_core::{Error, ErrorCode, Result};
use jiff::Timestamp;

use super::review::{Shown, print};
use crate::commands::opening::{open_to_edit, read_signer};
use crate::output::{Answer, Output};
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

impl Sending {
    /// Asks about the file first: the user's answer must not hold up other writers.
    pub fn open(&self, workspace: &Path, output: &mut Output) -> Result<Workspace> {
        if let Some(out) =
            self.out.as_ref().filter(|it| !self.dry_run && proposals::is_proposal(it))
        {
            self.replacing.permit(output, std::slice::from_ref(out))?;
        }
        open_to_edit(workspace, self.dry_run, output)
    }

    pub fn send(
        &self,
        output: &mut Output,
        workspace: &mut Workspace,
        mut round: Round,
    ) -> Result<Answer> {
        self.comment.iter().try_for_each(|(number, text)| round.comment(Some(*number), text))?;
        self.note.iter().try_for_each(|text| round.comment(None, text))?;
        let at = Timestamp::now();
        let outgoing = proposals::outgoing(&round.after, round.proposal, at)?;
        let mut shown = Shown::of(&round, Some(round.effect()?))?;
        if self.dry_run {
            shown.content = Some(outgoing.text());
            print(output, &shown);
            return Ok(Answer::Yes);
        }
        let (Some(key), Some(path)) = (&self.key, &self.out) else {
            return Err(Error::new(ErrorCode::Invalid, "the other side needs a signed file").hint(
                "Give --key and --out. `entente keygen` makes a key, and --dry-run needs none.",
            ));
        };
        let (signer, reason) = (&read_signer(key, self.cert.as_deref())?, self.note.as_deref());
        let if_unwritten = &format!(
            "The workspace has recorded it. Write it with `entente review WS {} --out FILE`.",
            shown.review.summary.reference
        );
        let how = Dispatch { signer, at, path, reason, if_unwritten };
        shown.review.summary = round.send(workspace, workspace.version(), how)?.summary;
        shown.file = Some(path.display().to_string());
        print(output, &shown);
        let (stance, signer) = (outgoing.stance().word(), signer.facts()?.fingerprint);
        let path = path.display();
        output.line(format!("\nWrote {path} ({stance}), signed with the fingerprint\n  {signer}"));
        Ok(Answer::Yes)
    }
}
