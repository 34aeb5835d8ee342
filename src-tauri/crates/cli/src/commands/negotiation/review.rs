use std::path::{Path, PathBuf};
use std::sync::Arc;

use entente_core::Result;
use entente_core::analysis::views::ProposalSummary;
use entente_core::base::Keyword;
use entente_core::base::signing::{CertificateFacts, SignerTrust};
use entente_core::changes::negotiation;
use entente_core::changes::negotiation::{ItemReview, ItemStatus, ProposalEffect};
use entente_core::model::{Federation, Id, Moment, Proposal, ProposalComment};
use entente_core::operations::proposals;
use entente_core::operations::proposals::Round;
use entente_core::operations::workspace::Workspace;
use serde::Serialize;
use serde_json::json;

use super::files;
use crate::commands::as_of::AsOf;
use crate::output::{Answer, Output, count};
use crate::replacing::Replacing;

/// Check a proposal's file and show it row by row, with its effect; changes nothing
///
/// With a reference in place of a file, shows a proposal of the workspace; with neither, lists them.
#[derive(clap::Args)]
pub struct Review {
    #[arg(value_name = "WS")]
    workspace: PathBuf,
    #[arg(value_name = "FILE|REFERENCE")]
    proposal: Option<PathBuf>,
    /// With a reference: write again the last file that this side sent
    #[arg(long, value_name = "FILE", requires = "proposal")]
    out: Option<PathBuf>,
    /// With --out: write this round's file instead, whichever side signed it
    #[arg(long, value_name = "N", requires = "out")]
    round: Option<u32>,
    /// List both sides' signed files: all, or with a reference that proposal's
    #[arg(long, conflicts_with = "out")]
    files: bool,
    #[command(flatten)]
    replacing: Replacing,
    #[command(flatten)]
    as_of: AsOf,
}

#[derive(Serialize)]
pub struct Shown {
    #[serde(flatten)]
    pub review: negotiation::ProposalReview,
    pub effect: Option<ProposalEffect>,
    pub signer: Option<SignerShown>,
    /// What a dry run would send.
    pub content: Option<String>,
    /// The file that was written.
    pub file: Option<String>,
}

#[derive(Serialize)]
pub struct SignerShown {
    #[serde(flatten)]
    facts: CertificateFacts,
    trust: SignerTrust,
    is_new_domain: bool,
}

impl Shown {
    pub fn of(round: &Round, effect: Option<ProposalEffect>) -> Result<Self> {
        let review = proposals::review(&round.after, round.proposal)?;
        Ok(Self { review, effect, signer: None, content: None, file: None })
    }
}

impl Review {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let workspace = Workspace::open(&self.workspace)?;
        let past = self.as_of.past(&self.workspace, output)?;
        if self.files || self.round.is_some() {
            let moment = past.as_ref().map(|(_, moment)| moment);
            return self.signed_files(output, &workspace, moment).map(|()| Answer::Yes);
        }
        let fed = past.map_or_else(|| workspace.federation().clone(), |(then, _)| then);
        let all = proposals::list(&fed);
        let Some(path) = &self.proposal else {
            for ProposalSummary { reference, state, them, title, .. } in &all {
                output.line(format!("{reference:.8}  {:<9}  with {them}: {title}", state.word()));
            }
            output.line(count(all.len(), "proposal"));
            output.json(&json!({ "proposals": all }));
            return Ok(Answer::Yes);
        };
        let named: Vec<Id> = all
            .iter()
            .filter(|own| !path.exists() && own.reference.starts_with(&*path.to_string_lossy()))
            .map(|own| own.id)
            .collect();
        let shown = match named[..] {
            [id] => self.stored(output, &fed, id)?,
            _ => received(&fed, path)?,
        };
        print(output, &shown);
        Ok(Answer::Yes)
    }

    fn signed_files(
        &self,
        output: &mut Output,
        workspace: &Workspace,
        as_of: Option<&Moment>,
    ) -> Result<()> {
        let kept = files::kept(workspace, self.proposal.as_deref(), as_of)?;
        let Some((round, out)) = self.round.zip(self.out.as_ref()) else {
            files::print(output, &kept);
            output.json(&json!({ "files": kept }));
            return Ok(());
        };
        files::save(
            workspace,
            (&kept, round),
            out,
            self.replacing.asking(output, &self.workspace),
        )?;
        output.line(format!("Wrote {}", out.display()));
        output.json(&json!({ "file": out.display().to_string() }));
        Ok(())
    }

    fn stored(&self, output: &mut Output, fed: &Arc<Federation>, id: Id) -> Result<Shown> {
        let (proposal, round) = (fed.require::<Proposal>(id)?, Round::resume(fed, id));
        if let Some(out) = &self.out {
            proposals::save_sent(proposal, out, self.replacing.asking(output, &self.workspace))?;
        }
        let effect = proposal.is_open().then(|| round.effect()).transpose()?;
        let file = self.out.as_ref().map(|out| out.display().to_string());
        Ok(Shown { file, ..Shown::of(&round, effect)? })
    }
}

fn received(fed: &Arc<Federation>, path: &Path) -> Result<Shown> {
    let incoming = proposals::read(path)?;
    let round = Round::preview(fed, &incoming)?;
    let signer = SignerShown {
        facts: incoming.certificate()?,
        trust: incoming.trust(fed),
        is_new_domain: incoming.adds_domain(fed),
    };
    Ok(Shown { signer: Some(signer), ..Shown::of(&round, Some(round.effect()?))? })
}

pub fn print(output: &mut Output, shown: &Shown) {
    let summary = &shown.review.summary;
    let ProposalSummary { title, reference, about, us, them, state, .. } = summary;
    output.line(format!("{title} ({reference:.8})"));
    let sides = format!("About {about}, between {us} (you) and {them}.");
    output.paragraph("", &format!("{sides} State: {}.", state.word()));
    if let Some(SignerShown { facts, trust, is_new_domain }) = &shown.signer {
        let standing = if *trust == SignerTrust::OnRecord {
            "on record"
        } else {
            "NOT on record: confirm its fingerprint by another channel"
        };
        output.line(format!("Signed by {}, {standing}\n  {}", facts.subject, facts.fingerprint));
        if *is_new_domain {
            output.line(format!("Answering it, even with no, adds {them} as a domain."));
        }
        output.line("This is how it would stand once taken in; nothing has been changed.");
    }
    print_thread(output, summary, "", &shown.review.thread);
    shown.review.items.iter().for_each(|item| print_item(output, summary, item));
    if let Some(effect) = &shown.effect {
        output.line("\nEffect, as far as this workspace can see:");
        crate::commands::effect::print_effect_of_plan(output, effect);
        output.paragraphs("", &shown.review.left_out_of_effect);
    }
    if let Some(text) = &shown.content {
        output.line(format!("\nThis, with your signature and certificate, would be sent:\n{text}"));
    }
    output.json(shown);
}

fn print_item(output: &mut Output, summary: &ProposalSummary, item: &ItemReview) {
    let status = match item.status {
        ItemStatus::Unanswered => "for you to answer",
        ItemStatus::Proposed => "proposed by you",
        ItemStatus::Agreed => "agreed",
        ItemStatus::Rejected => "rejected by you",
        _ => "rejected by them",
    };
    output.line(format!("\n{}. {} [{status}]", item.number, item.text));
    output.paragraphs("   ", &item.lines);
    output.paragraphs("   In place of: ", &item.counters);
    output.paragraphs("   Declares here: ", &item.declares);
    output.paragraphs("   Collides: ", &item.collision);
    output.paragraphs("   Ends here with this proposal: ", &item.ends);
    output.paragraphs("   ", &item.differences);
    if item.has_lapsed {
        output.line("   No longer so here: this workspace was changed since.");
    }
    if item.is_moot {
        output.line("   Already so here.");
    }
    print_thread(output, summary, "   ", &item.thread);
}

fn print_thread(
    output: &mut Output,
    summary: &ProposalSummary,
    indent: &str,
    thread: &[ProposalComment],
) {
    for remark in thread {
        let author = if remark.by == summary.side { &summary.us } else { &summary.them };
        output.paragraph(&format!("{indent}{author}: "), &remark.text);
    }
}
