//! One mapping table, with the derive rows on either side of it.

use crate::analysis::logic::Exchange;
use crate::base::Result;
use crate::formats::export::builder::ExportBuilder;
use crate::model::{Agreement, Federation, Id, Row, Table};

/// One table, with the derive rows on either side of it.
pub(super) struct Border<'a> {
    /// The domain or agreement that holds the table.
    pub(super) holder: Id,
    /// `None` is the federation.
    pub(super) from: Option<Id>,
    pub(super) to: Option<Id>,
    /// `outbound`, `inbound` or `from-PARTNER`.
    pub(super) stem: String,
    pub(super) exchanges: Vec<Exchange>,
    /// Of the source's derive rows, those that the table depends on.
    pub(super) before: Vec<(Id, &'a Row)>,
    pub(super) rows: Vec<(Id, &'a Row)>,
    pub(super) after: Vec<(Id, &'a Row)>,
}

/// The borders that a domain keeps. Terms are refused, since a table would outlive them.
pub(super) fn borders<'a>(draft: &mut ExportBuilder<'a>, domain: Id) -> Result<Vec<Border<'a>>> {
    let fed: &'a Federation = draft.fed;
    let mut borders = vec![
        Border::of(fed, Table::Outbound(domain), Exchange::Outbound(domain), "outbound".into())?,
        Border::of(fed, Table::Inbound(domain), Exchange::Inbound(domain), "inbound".into())?,
    ];
    for (id, agreement) in fed.all::<Agreement>().filter(|(_, it)| it.domain == domain) {
        let stem = format!("from-{}", draft.layout.folder(agreement.from));
        let exchange = Exchange::Direct { agreement: id, provider: domain };
        let border = Border::of(fed, Table::Agreement(id), exchange, stem)?;
        let (name, terms) = (fed.describe(id), &agreement.terms);
        if !agreement.entrusts.is_empty() {
            draft.note(format!("What the {name} entrusts needs no mapping: see the XACML export."));
        }
        if border.rows.is_empty() {
            continue;
        }
        if terms.can_lapse() && draft.terms_elsewhere {
            draft.note(format!("These files do not enforce the terms of the {name}: {terms}."));
        } else if terms.can_lapse() {
            let why = format!(
                "a mapping cannot keep its terms ({terms}). Enforce them with the XACML export, \
                 and confirm that terms are enforced elsewhere"
            );
            draft.refuse(id, why);
            draft.refuses_terms = true;
        }
        borders.push(border);
    }
    Ok(borders)
}

impl<'a> Border<'a> {
    fn of(fed: &'a Federation, table: Table, exchange: Exchange, stem: String) -> Result<Self> {
        let (from, to) = fed.vocabularies(table)?;
        let rows_of = |table: Option<Table>| -> Vec<(Id, &Row)> {
            fed.all::<Row>().filter(|(_, row)| Some(row.table) == table).collect()
        };
        let rows = rows_of(Some(table));
        Ok(Self {
            holder: table.holder(),
            exchanges: from.map(Exchange::Home).into_iter().chain([exchange]).collect(),
            before: feeding(rows_of(from.map(Table::Derive)), &rows),
            after: rows_of(to.map(Table::Derive)),
            from,
            to,
            stem,
            rows,
        })
    }

    /// Each that a row reads or grants, with repeats.
    pub(super) fn attributes(&self) -> impl Iterator<Item = Id> {
        let rows = self.before.iter().chain(&self.rows).chain(&self.after);
        rows.flat_map(|(_, row)| {
            row.when.iter().map(|it| it.attribute).chain([row.grant.attribute])
        })
    }
}

/// The derive rows whose grants `rows` read, directly or not.
fn feeding<'a>(mut derive: Vec<(Id, &'a Row)>, rows: &[(Id, &'a Row)]) -> Vec<(Id, &'a Row)> {
    let (mut needed, mut news) = (Vec::new(), rows.to_vec());
    while !news.is_empty() {
        let is_read = |(_, source): &mut (Id, &Row)| {
            news.iter().flat_map(|(_, row)| &row.when).any(|condition| {
                condition.attribute == source.grant.attribute
                    && source.grant.value.as_ref().is_none_or(|it| condition.test.passes(it))
            })
        };
        news = derive.extract_if(.., is_read).collect();
        needed.extend(&news);
    }
    needed.sort_by_key(|&(id, _)| id);
    needed
}

/// A name in the characters that are safe in an address or on a class path.
pub(super) fn plain(name: &str) -> String {
    name.replace(|c: char| !c.is_ascii_alphanumeric() && c != '-', "_")
}
