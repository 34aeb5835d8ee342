use std::path::{Path, PathBuf};
use std::sync::Arc;

use entente_core::analysis::views;
use entente_core::analysis::views::ProposalSummary;
use entente_core::base::Keyword;
use entente_core::base::signing::{CertificateFacts, SignerTrust};
use entente_core::changes::negotiation;
use entente_core::changes::negotiation::{ItemReview, ItemStatus, ProposalEffect};
use entente_core::io::files;
use entente_core::io::workspace::Workspace;
use entente_core::model::{Federation, Id, Proposal, ProposalComment};
use entente_core::{Error, ErrorCode, Result};
use jiff::Timestamp;
use serde::Serialize;
use serde_json::json;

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
    #[command(flatten)]
    replacing: Replacing,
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
    pub fn of(fed: &Federation, proposal: Id, effect: Option<ProposalEffect>) -> Result<Self> {
        Ok(Self {
            review: negotiation::review(fed, proposal)?,
            effect,
            signer: None,
            content: None,
            file: None,
        })
    }
}

impl Review {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let fed = Workspace::open(&self.workspace)?.federation().clone();
        let all = views::proposals(&fed);
        let Some(path) = &self.proposal else {
            all.iter().for_each(|own| {
                output.line(format!(
                    "{:.8}  {:<9}  with {}: {}",
                    own.reference,
                    own.state.word(),
                    own.them,
                    own.title
                ))
            });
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

    fn stored(&self, output: &mut Output, fed: &Arc<Federation>, id: Id) -> Result<Shown> {
        let proposal = fed.require::<Proposal>(id)?;
        if let Some(out) = &self.out {
            let unsent = || {
                Error::new(ErrorCode::Unknown, "this side has sent nothing yet")
                    .hint("Answer it with `entente accept` or `entente reject`.")
            };
            let sent = proposal.sent.as_ref().ok_or_else(unsent)?;
            self.replacing.permit_one(output, out, files::is_proposal)?;
            output.acts();
            files::save_proposal(out, sent)?;
        }
        let effect = proposal
            .is_open()
            .then(|| negotiation::effect(fed, id, Timestamp::now()))
            .transpose()?;
        Ok(Shown {
            file: self.out.as_ref().map(|out| out.display().to_string()),
            ..Shown::of(fed, id, effect)?
        })
    }
}

fn received(fed: &Arc<Federation>, path: &Path) -> Result<Shown> {
    let (incoming, now) = (files::read_proposal(path)?, Timestamp::now());
    let (next, id) = incoming.preview(fed, now)?;
    let effect = ProposalEffect::since(fed, &next, id, now)?;
    let signer = SignerShown {
        facts: incoming.certificate()?,
        trust: incoming.trust(fed),
        is_new_domain: incoming.adds_domain(fed),
    };
    Ok(Shown { signer: Some(signer), ..Shown::of(&next, id, Some(effect))? })
}

pub fn print(output: &mut Output, shown: &Shown) {
    let summary = &shown.review.summary;
    output.line(format!("{} ({:.8})", summary.title, summary.reference));
    output.paragraph(
        "",
        &format!(
            "About {}, between {} (you) and {}. State: {}.",
            summary.about,
            summary.us,
            summary.them,
            summary.state.word()
        ),
    );
    if let Some(SignerShown { facts, trust, is_new_domain }) = &shown.signer {
        let standing = if *trust == SignerTrust::OnRecord {
            "on record"
        } else {
            "NOT on record: confirm its fingerprint by another channel"
        };
        output.line(format!("Signed by {}, {standing}\n  {}", facts.subject, facts.fingerprint));
        if *is_new_domain {
            output.line(format!("Answering it, even with no, adds {} as a domain.", summary.them));
        }
        output.line("This is how it would stand once taken in; nothing has been changed.");
    }
    print_thread(output, summary, "", &shown.review.thread);
    shown.review.items.iter().for_each(|item| print_item(output, summary, item));
    if let Some(effect) = &shown.effect {
        output.line("\nEffect, as far as this workspace can see:");
        crate::commands::diff::print(output, &effect.access);
        effect
            .escalations
            .iter()
            .for_each(|finding| output.paragraph("Escalation: ", &finding.message));
        effect.contracts.iter().for_each(|change| output.paragraph("", change));
    }
    shown.content.iter().for_each(|content| {
        output
            .line(format!("\nThis, with your signature and certificate, would be sent:\n{content}"))
    });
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
    item.counters.iter().for_each(|earlier| output.paragraph("   In place of: ", earlier));
    item.declares.iter().for_each(|declared| output.paragraph("   Declares here: ", declared));
    item.collision.iter().for_each(|why| output.paragraph("   Collides: ", why));
    item.ends.iter().for_each(|what| output.paragraph("   Ends here with this proposal: ", what));
    item.differences.iter().for_each(|difference| output.paragraph("   ", difference));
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
