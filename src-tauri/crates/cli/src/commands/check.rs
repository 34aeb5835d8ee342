use std::path::PathBuf;

use entente_core::Result;
use entente_core::analysis::access::{Crossing, Finding};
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
/// Covers everyone who could hold a domain's claims, not only its listed users. Exits with 1 if
/// there is an error that is not accepted.
#[derive(clap::Args)]
pub struct Check {
    #[arg(value_name = "FED")]
    federation: PathBuf,
    #[command(flatten)]
    when: When,
    #[command(flatten)]
    as_of: AsOf,
}

impl Check {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let access = self.as_of.access(&self.federation, output)?;
        let report = access::check(&access, self.when.moment_in(&self.as_of)?);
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
        if !output.is_json() {
            print(output, &report.findings);
        }
        output.json(&report);
        // The process ends now, and freeing each finding would take a good part of the time.
        std::mem::forget((report, access));
        Ok((errors == 0).into())
    }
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
    for path in finding.paths.iter().filter(|path| !path.is_empty()) {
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
