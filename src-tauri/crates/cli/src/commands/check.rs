use std::path::PathBuf;

use entente_core::Result;
use entente_core::analysis::access::{
    Cause, Crossing, Effort, Finding, LikeCauses, Report, leading,
};
use entente_core::base::Keyword;
use entente_core::contract::Severity;
use entente_core::operations::access;
use rayon::prelude::*;

use super::as_of::AsOf;
use super::when::When;
use crate::output::{Answer, Output, count};
use crate::page::{Page, visible_list};

/// Find escalations, duty conflicts and other faults, and run the saved tests
///
/// Covers everyone who could hold a domain's claims, not only its listed users. The causes come
/// first, each with a change that was tried on a copy, and then every finding. Exits with 1 if
/// there is an error that is not accepted.
#[derive(clap::Args)]
pub struct Check {
    #[arg(value_name = "FED")]
    federation: PathBuf,
    /// Print every cause, and no findings
    #[arg(long)]
    causes: bool,
    /// Try changes for every cause, however long that takes in a large federation
    #[arg(long)]
    try_all: bool,
    #[command(flatten)]
    when: When,
    #[command(flatten)]
    as_of: AsOf,
}

/// How many causes of one kind are printed ahead of the findings.
const LEADING: usize = 5;

#[derive(serde::Serialize)]
struct Checked<'a> {
    causes: &'a [Cause],
    #[serde(skip_serializing_if = "Option::is_none")]
    elsewhere: Option<String>,
    #[serde(flatten)]
    report: Option<&'a Report>,
}

impl Check {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let access = self.as_of.access(&self.federation, output)?;
        let now = self.when.moment_in(&self.as_of)?;
        let report = access::check(&access, now);
        let effort = if self.try_all { Effort::Unbounded } else { Effort::Bounded };
        let causes = access::causes(&access, &report, now, effort);
        let [errors, warnings, notes] = [Severity::Error, Severity::Warning, Severity::Note]
            .map(|severity| report.count(severity));
        let passed = report.tests.iter().filter(|test| test.passed).count();
        let tests = if report.tests.is_empty() {
            "No test is saved.".to_owned()
        } else {
            format!("Saved tests: {passed} of {} pass.", report.tests.len())
        };
        let counts = [count(errors, "error"), count(warnings, "warning"), count(notes, "note")];
        let name = &access.federation().settings().name;
        output.line(format!("{name}: {}. {tests}", counts.join(", ")));
        let elsewhere = access.federation().checked_elsewhere();
        elsewhere.iter().for_each(|text| output.line(text));
        if !output.is_json() {
            print_causes(output, &causes, if self.causes { usize::MAX } else { LEADING });
            if !self.causes {
                if !causes.is_empty() {
                    output.line("\nThe findings:");
                }
                print(output, &report.findings);
            }
        }
        output.json(&Checked {
            causes: &causes,
            elsewhere,
            report: (!self.causes).then_some(&report),
        });
        // The process ends now, and freeing each finding would take a good part of the time.
        std::mem::forget((report, access));
        Ok((errors == 0).into())
    }
}

fn print_causes(output: &mut Output, causes: &[Cause], each: usize) {
    if causes.is_empty() {
        return;
    }
    let mut page = Page::default();
    page.line(&format!("\nWhat to fix first ({}):", count(causes.len(), "cause")));
    let (shown, folded) = leading(causes, each);
    shown.into_iter().for_each(|cause| lay_out_cause(&mut page, cause));
    for LikeCauses { severity, code, causes, findings, .. } in folded {
        let (causes, findings) = (count(causes, "more cause"), count(findings, "finding"));
        let code = code.word();
        let text = format!("{causes} of {code}, behind {findings}. `--causes` prints them all.");
        page.line("").paragraph(&format!("* {severity}: "), &text);
    }
    output.document(page.text());
}

fn lay_out_cause(page: &mut Page, cause: &Cause) {
    page.line("").paragraph(&format!("* {}: ", cause.severity), &cause.message);
    cause.example.iter().for_each(|example| _ = page.paragraph("  For example: ", example));
    let Some(change) = &cause.change else {
        page.paragraph("  What to do: ", &cause.hint);
        let findings = count(cause.findings, "finding");
        if cause.is_untried {
            let text = format!("It stands for {findings}. No change was tried; `--try-all` does.");
            page.paragraph("  ", &text);
        } else if cause.findings > 1 {
            page.paragraph("  ", &format!("It stands for {findings}."));
        }
        return;
    };
    page.paragraph("  Change: ", &format!("{}.", change.text));
    if cause.is_joint {
        cause.records.iter().for_each(|row| _ = page.paragraph("    - ", &row.text));
    }
    page.paragraph("  Tried: ", &format!("{} {}", change.result, change.access));
    change.opened.iter().for_each(|opened| _ = page.paragraph("    Opens: ", opened));
}

/// There may be hundreds of thousands, so they are laid out on all cores, a batch at a time.
fn print(output: &mut Output, findings: &[Finding]) {
    const BATCH: usize = 4096;
    for (batch, findings) in findings.chunks(BATCH).enumerate() {
        let add = |mut page, (index, finding)| {
            lay_out(&mut page, batch * BATCH + index + 1, finding);
            page
        };
        let pages: Vec<Page> = findings.par_iter().enumerate().fold(Page::default, add).collect();
        pages.iter().for_each(|page| output.document(page.text()));
    }
}

fn lay_out(page: &mut Page, number: usize, finding: &Finding) {
    let state =
        finding.accepted.as_ref().map_or(finding.severity.to_string(), |_| "accepted".into());
    page.line(&format!("\n{number}. {} ({state})", finding.code.word()));
    page.paragraph("   ", &finding.message);
    // Several claims of a conflict may come by one way.
    let ways = finding.paths.chunk_by(PartialEq::eq).map(|same| &same[0]);
    for path in ways.filter(|path| !path.is_empty()) {
        page.line("   The way:");
        path.iter().for_each(|crossing| _ = page.paragraph("     - ", &step(crossing)));
    }
    if finding.calls.len() > 2 {
        page.paragraph("   The calls: ", &finding.calls.join(" → "));
    }
    if finding.witness.is_some() && !finding.rows.is_empty() {
        page.line("   The rows:");
        finding.rows.iter().for_each(|row| _ = page.paragraph("     - ", &row.text));
    }
    match &finding.accepted {
        Some(reason) if reason.is_empty() => {}
        Some(reason) => _ = page.paragraph("   Accepted because: ", reason),
        None => _ = page.paragraph("   What to do: ", &finding.hint),
    }
}

fn step(crossing: &Crossing) -> String {
    let claims = |token: &[String]| {
        if token.is_empty() { "no claims".to_owned() } else { visible_list(token, ", ") }
    };
    let how = crossing.federated.as_ref().map_or_else(
        || "by agreement".to_owned(),
        |token| format!("through the federation as {}", claims(token)),
    );
    let Crossing { from, to, token, .. } = crossing;
    if crossing.is_summed_up {
        return format!("from {from} to {to} {how}, and on by its border summary");
    }
    format!("from {from} to {to} {how}, arriving with {}", claims(token))
}
