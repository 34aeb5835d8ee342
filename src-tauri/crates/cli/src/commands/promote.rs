use std::path::PathBuf;

use entente_core::Result;
use entente_core::analysis::promotion::Promotion;
use entente_core::base::Place;
use entente_core::contract::{ChangeKind, Diagnostic};
use entente_core::model::{Federation, Id, Service};
use entente_core::operations::promotion::{self, promote_each, remarks};
use entente_core::operations::workspace::find_services;
use serde::Serialize;
use serde_json::json;
use similar::TextDiff;

use super::as_of::AsOf;
use super::mends;
use crate::output::{Answer, Output, count};
use crate::replacing::Replacing;

/// Restate contracts in federated attributes: preview them, or write them
///
/// The originals are never changed. A blocked contract is not written and does not stop the
/// others; the exit status is then 1.
#[derive(clap::Args)]
pub struct Promote {
    #[arg(value_name = "FED")]
    federation: PathBuf,
    /// Services, as DOMAIN/NAME
    #[arg(value_name = "SERVICE", required_unless_present = "all", conflicts_with = "all")]
    services: Vec<String>,
    /// Every service that is marked as promoted and has a contract
    #[arg(long)]
    all: bool,
    /// Write each contract's files inside DIR/DOMAIN/NAME/
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Show each changed file as a unified diff
    #[arg(long)]
    diff: bool,
    #[command(flatten)]
    replacing: Replacing,
    #[command(flatten)]
    as_of: AsOf,
}

#[derive(Serialize)]
struct Report {
    service: String,
    source: String,
    status: &'static str,
    root: Option<String>,
    diagnostics: Vec<Diagnostic>,
    changes: Vec<ChangeReport>,
    #[serde(skip_serializing_if = "Option::is_none")]
    diff: Option<String>,
    #[serde(skip)]
    replaced: Vec<PathBuf>,
}

#[derive(Serialize)]
struct ChangeReport {
    kind: ChangeKind,
    summary: String,
    file: String,
    line: u32,
    promoted_line: u32,
    rows: Vec<String>,
}

impl Promote {
    pub fn run(self, output: &mut Output) -> Result<Answer> {
        let fed = self.as_of.read(&self.federation, output)?;
        let services = self.services(&fed)?;
        let (is_json, lists_changes) = (output.is_json(), output.is_json() || self.out.is_none());
        let report = |promotion: Promotion, root: Option<PathBuf>, replaced| Report {
            service: fed.name_of(promotion.service),
            source: (fed.get::<Service>(promotion.service).and_then(|it| fed.source_of(it)))
                .unwrap_or_default()
                .to_owned(),
            status: if promotion.is_blocked() { "blocked" } else { "promoted" },
            root: root.map(|root| root.display().to_string()),
            changes: if lists_changes { changes(&fed, &promotion, is_json) } else { Vec::new() },
            diff: self.diff.then(|| diff(&promotion)),
            diagnostics: promotion.diagnostics,
            replaced,
        };
        let out = self.out.as_deref();
        let asks = out.is_some_and(|out| out.exists()) && self.replacing.may_refuse(output);
        let confirm = asks.then(|| self.replacing.asking(output, &self.federation));
        let reports = promote_each(&fed, &services, out, confirm, report)?;
        if self.out.is_some() {
            output.acts();
        }
        if !self.replacing.may_refuse(output) {
            let replaced = Vec::from_iter(reports.iter().flat_map(|it| it.replaced.clone()));
            self.replacing.permit(output, &replaced)?;
        }
        reports.iter().for_each(|report| print(output, report));
        let diagnostics = reports.iter().map(|report| &report.diagnostics[..]);
        let all_mends = promotion::mends(&fed, services.iter().copied().zip(diagnostics));
        output.json(&json!({ "services": reports, "mends": mends::json(&fed, &all_mends) }));
        mends::print(output, &fed, &self.federation, &all_mends);
        let blocked = reports.iter().filter(|report| report.status == "blocked").count();
        match reports.len() {
            0 => note_none_marked(output),
            1 => {}
            all => output
                .line(format!("{} promoted, {blocked} blocked", count(all - blocked, "service"))),
        }
        // The process ends now, and freeing each contract would take a good part of the time.
        std::mem::forget(fed.clone());
        Ok((blocked == 0).into())
    }

    fn services(&self, fed: &Federation) -> Result<Vec<Id>> {
        if self.all {
            return Ok(promotion::marked(fed));
        }
        find_services(fed, &self.services)
    }
}

pub fn note_none_marked(output: &mut Output) {
    let hint = "Name a service, or mark some as promoted.";
    output.message("note", "no service is marked as promoted and has a contract", Some(hint));
}

fn changes(fed: &Federation, promotion: &Promotion, with_rows: bool) -> Vec<ChangeReport> {
    let report = |change: &entente_core::contract::Change| {
        let file = &promotion.files[change.file];
        let (line, promoted_line) = file.lines_of(change);
        let rows = change.rows.iter().filter(|_| with_rows).map(|&row| fed.describe(row)).collect();
        let (kind, summary, file) = (change.kind, change.summary.clone(), file.path().to_owned());
        ChangeReport { kind, summary, file, line, promoted_line, rows }
    };
    promotion.changes.iter().map(report).collect()
}

fn diff(promotion: &Promotion) -> String {
    let changed = promotion.files.iter().filter(|file| file.is_changed());
    changed
        .map(|file| {
            let (original, promoted) =
                (format!("original/{}", file.path()), format!("promoted/{}", file.path()));
            TextDiff::from_lines(file.original_text(), file.text())
                .unified_diff()
                .header(&original, &promoted)
                .to_string()
        })
        .collect()
}

fn print(output: &mut Output, report: &Report) {
    let root = report.root.as_ref().map(|root| format!(", written to {root}")).unwrap_or_default();
    output.line(format!("{}: {}{root} (from {})", report.service, report.status, report.source));
    match &report.diff {
        Some(diff) if !output.is_json() => output.document(diff),
        _ => report.changes.iter().for_each(|change| {
            output.line(format!("  {}:{}: {}", change.file, change.line, change.summary))
        }),
    }
    for remark in remarks(&report.diagnostics) {
        let mut diagnostic = remark.diagnostic;
        if let [first, others @ ..] = &remark.places[..]
            && !others.is_empty()
        {
            let line = |place: &Place| place.line.filter(|_| place.file == first.file);
            let shown = others
                .iter()
                .map(|it| line(it).map_or_else(|| it.to_string(), |n| format!("line {n}")));
            diagnostic.message += &format!(" (also at {})", Vec::from_iter(shown).join(", "));
        }
        output.diagnostic_of(&report.service, &diagnostic);
    }
}
