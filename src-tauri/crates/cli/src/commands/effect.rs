//! Printing all that an edit does. Every preview prints it this way.

use entente_core::analysis::access::FindingTally;
use entente_core::analysis::views::{FieldChange, RecordChange, RecordChangeKind};
use entente_core::contract::Severity;
use entente_core::model::FindingCode;
use entente_core::operations::editing::EditEffect;

use crate::output::{Output, count};

pub fn print_records(output: &mut Output, records: &[RecordChange]) {
    for change in records {
        let sign = match change.kind {
            RecordChangeKind::Added => "+ ",
            RecordChangeKind::Removed => "- ",
            _ => "~ ",
        };
        output.paragraph(sign, &change.text);
        for FieldChange { field, before, after, .. } in &change.fields {
            let text = match before.is_empty() {
                true => format!("{field}: “{after}”"),
                false => format!("{field}: “{before}” is now “{after}”"),
            };
            output.paragraph("    ", &text);
        }
    }
}

pub fn print_effect(output: &mut Output, effect: &EditEffect) {
    print_records(output, &effect.records);
    print_consequences(output, effect);
}

/// After a plan that has listed what it adds, in the words of the file that it comes from.
pub fn print_effect_of_plan(output: &mut Output, effect: &EditEffect) {
    let others = effect.records.iter().filter(|it| it.kind != RecordChangeKind::Added);
    print_records(output, &Vec::from_iter(others.cloned()));
    print_consequences(output, effect);
}

fn print_consequences(output: &mut Output, effect: &EditEffect) {
    super::diff::print(output, &effect.access);
    output.paragraphs("Opens an escalation: ", effect.escalations.iter().map(|it| &it.message));
    print_findings(output, "Opens", &effect.opened, Some(FindingCode::Escalation));
    print_findings(output, "Ends", &effect.ended, None);
    output.paragraphs("Promoted contracts: ", &effect.contracts);
    output.paragraphs("Publications: ", &effect.publications);
    for warning in effect.warnings.iter().chain(&effect.unseen) {
        output.message("warning", warning, None);
    }
}

/// Those of the code that was `printed` already are only counted.
fn print_findings(
    output: &mut Output,
    verb: &str,
    all: &FindingTally,
    printed: Option<FindingCode>,
) {
    const LISTED: usize = 10;
    let numbers = [(all.errors, "error"), (all.warnings, "warning"), (all.notes, "note")];
    let parts = numbers.iter().filter(|it| it.0 > 0).map(|&(number, noun)| count(number, noun));
    let parts = Vec::from_iter(parts).join(", ");
    if parts.is_empty() {
        return;
    }
    output.line(format!("\n{verb} {parts}"));
    let rest = Vec::from_iter(all.listed.iter().filter(|it| Some(it.code) != printed));
    for finding in rest.iter().take(LISTED) {
        let lead = match finding.severity {
            Severity::Error => "  error: ",
            Severity::Warning => "  warning: ",
            _ => "  note: ",
        };
        output.paragraph(lead, &finding.message);
    }
    if rest.len() > LISTED {
        output.line(format!("  These are the first {LISTED}; --json lists more."));
    }
}
