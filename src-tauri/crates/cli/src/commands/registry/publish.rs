use std::path::PathBuf;

use entente_core::Result;
use entente_core::analysis::registry::{PublishOutcome, PublishReview};
use entente_core::base::Keyword;
use entente_core::changes::Edit;
use entente_core::operations::registry;
use entente_core::operations::workspace::find_services;
use jiff::Timestamp;
use serde::Serialize;
use serde_json::json;

use crate::commands::opening::open_to_edit;
use crate::output::{Answer, Output, count};

/// Store a numbered version of promoted contracts in the federation's registry
///
/// Shows findings, leaks and the change since the last version, and marks each service as
/// promoted. A blocked contract is not published and does not stop the others; the exit status is
/// then 1.
#[derive(clap::Args)]
pub struct Publish {
    #[arg(value_name = "WS")]
    workspace: PathBuf,
    /// Services, as DOMAIN/NAME
    #[arg(value_name = "SERVICE", required_unless_present = "all", conflicts_with = "all")]
    services: Vec<String>,
    /// Every service that is marked as promoted and has a contract
    #[arg(long)]
    all: bool,
    /// Hold back a version that can turn away existing callers
    #[arg(long)]
    compatible: bool,
    /// Show what would be published, and change nothing
    #[arg(long)]
    dry_run: bool,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Status {
    Published,
    Unchanged,
    Blocked,
    Held,
}

#[derive(Serialize)]
struct Report {
    status: Status,
    #[serde(flatten)]
    review: PublishReview,
}

impl Publish {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let mut workspace = open_to_edit(&self.workspace, self.dry_run, output)?;
        let (fed, seen) = (workspace.federation(), workspace.version());
        let services = match self.all {
            true => registry::marked_for_publishing(fed),
            false => find_services(fed, &self.services)?,
        };
        let reviews = registry::review(fed, &services, Timestamp::now())?;
        let reports = Vec::from_iter(reviews.into_iter().map(|review| self.report(review)));
        let goes =
            |report: &&Report| matches!(report.status, Status::Published | Status::Unchanged);
        let ready = Vec::from_iter(reports.iter().filter(goes).map(|report| report.review.id));
        let applied = !self.dry_run
            && !ready.is_empty()
            && registry::publish(&mut workspace, &ready, seen)?.changed;
        reports.iter().for_each(|report| self.print(output, report));
        output.json(&json!({ "services": reports, "applied": applied }));
        if reports.is_empty() {
            crate::commands::promote::note_none_marked(output);
        } else if reports.len() > 1 {
            let with = |status| reports.iter().filter(|report| report.status == status).count();
            output.line(format!(
                "{}, {} unchanged, {} not published",
                count(with(Status::Published), "new version"),
                with(Status::Unchanged),
                reports.len() - ready.len()
            ));
        }
        Ok((ready.len() == reports.len()).into())
    }

    fn report(&self, review: PublishReview) -> Report {
        let status = match review.outcome {
            PublishOutcome::New if self.compatible && review.can_turn_away => Status::Held,
            PublishOutcome::New => Status::Published,
            PublishOutcome::Unchanged => Status::Unchanged,
            _ => Status::Blocked,
        };
        Report { status, review }
    }

    fn print(&self, output: &mut Output, Report { status, review }: &Report) {
        let (service, version) = (&review.service, review.version.unwrap_or_default());
        output.line(match status {
            Status::Published if self.dry_run => format!("{service}: would be version {version}"),
            Status::Published => format!("{service}: published as version {version}"),
            Status::Unchanged => format!("{service}: unchanged, still version {version}"),
            Status::Blocked => format!("{service}: blocked, not published"),
            Status::Held => format!("{service}: held back, not published"),
        });
        if let (Some(previous), PublishOutcome::New) = (review.previous, review.outcome) {
            let can = if review.can_turn_away { "can turn away" } else { "turns away no" };
            output.line(format!("  The change since version {previous} {can} existing callers."));
        }
        for change in &review.changes {
            output.paragraph(if change.can_turn_away { "  ! " } else { "  - " }, &change.text);
        }
        review.diagnostics.iter().for_each(|it| output.diagnostic_of(service, it));
        for leak in &review.leaks {
            let message = format!("{service}: {}:{}: {}", leak.file, leak.line, leak.message);
            let hint = "It leaves the workspace only if you accept it by name.";
            output.message("leak", message, Some(hint));
        }
        for finding in &review.findings {
            let message = format!("{service}: {}: {}", finding.code.word(), finding.message);
            output.message(finding.severity, message, None);
        }
    }
}

/// Take a service off offer, and clear its mark as promoted
///
/// Its versions are kept, and their numbers are never given again.
#[derive(clap::Args)]
pub struct Withdraw {
    #[arg(value_name = "WS")]
    workspace: PathBuf,
    /// As DOMAIN/NAME
    service: String,
}

impl Withdraw {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let mut workspace = open_to_edit(&self.workspace, false, output)?;
        let service = workspace.federation().find_service(&self.service)?;
        let name = workspace.federation().name_of(service);
        let applied = workspace.apply(Edit::Withdraw { service })?;
        if applied.changed {
            output.line(format!("{}: done", applied.summary));
        } else {
            output.message("note", format!("{name} is neither published nor promoted"), None);
        }
        output.json(&json!({ "service": name, "withdrawn": applied.changed }));
        Ok(applied.changed.into())
    }
}
