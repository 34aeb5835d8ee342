//! No export has patterns, templates or scopes. Each is refused wherever a file would rest on it.

use super::builder::ExportBuilder;
use super::exporter::ExportKind;
use crate::model::{Agreement, Id, Record, Table};

pub(super) fn refuse(draft: &mut ExportBuilder, kind: ExportKind) {
    let fed = draft.fed;
    let agreements = fed.all::<Agreement>().filter(|(_, it)| draft.covers(it.domain));
    let partners = Vec::from_iter(agreements.map(|(_, it)| it.from));
    let is_written = |id: Id, record: &Record| {
        let is_own = fed.domain_of(id).is_some_and(|domain| draft.covers(domain));
        match (kind, record) {
            (ExportKind::Report, _) | (_, Record::Acceptance(_) | Record::Attribute(_)) => false,
            (ExportKind::Model, _) => true,
            (_, Record::Row(row)) => match row.table {
                Table::Derive(domain) => is_own || partners.contains(&domain),
                Table::Agreement(_) => is_own,
                Table::Outbound(_) | Table::Inbound(_) => is_own && kind == ExportKind::Mappings,
            },
            _ => is_own && kind == ExportKind::Policies,
        }
    };
    let why = |(&id, record): (&Id, &std::sync::Arc<Record>)| match &**record {
        _ if !is_written(id, record) => None,
        _ if record.uses_patterns() => Some((id, "it has a pattern, or changes values")),
        Record::Row(row) => fed.scope_of(row).map(|_| (id, "it sends a scoped attribute")),
        _ => None,
    };
    for (id, why) in Vec::from_iter(fed.records.iter().filter_map(why)) {
        draft.refuse(id, why);
    }
}
