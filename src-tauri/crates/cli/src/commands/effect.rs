//! Printing what an edit changes.

use entente_core::analysis::views::{FieldChange, RecordChange, RecordChangeKind};
use entente_core::changes::negotiation::ProposalEffect;

use crate::output::Output;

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

pub fn print_effect(output: &mut Output, effect: &ProposalEffect) {
    super::diff::print(output, &effect.access);
    output.paragraphs("Opens an escalation: ", effect.escalations.iter().map(|it| &it.message));
    output.paragraphs("Promoted contracts: ", &effect.contracts);
}
