//! `[accept.covers]`: reading how far an accepted finding went.

use super::toml_tree::Value;
use crate::base::{Error, ErrorCode, Result};
use crate::model::*;

/// `home` is the domain of its holders.
pub(super) fn read(
    fed: &Federation,
    names: &Names,
    home: Option<Id>,
    value: Value,
) -> Result<Scope> {
    let table = value.table(&["holders", "rows", "domains", "services", "users", "details"])?;
    let conditions = |owner, list: Value| {
        list.list(|condition| condition.parsed(|text| names.condition(fed, owner, text)))
    };
    let domain = |name: Value| name.parsed(|name| names.find::<Domain>(fed, None, name));
    let row = |value: Value| {
        let row = value.table(&["table", "domain", "from", "when", "grant"])?;
        let (own, from) = (domain(row.need("domain")?)?, row.optional("from", domain)?);
        let table = row.need("table")?.parsed(|kind| table_of(fed, kind, own, from))?;
        let (reads, grants) = fed.vocabularies(table)?;
        Ok(Row {
            table,
            when: conditions(reads, row.need("when")?)?,
            grant: row.need("grant")?.parsed(|text| names.term(fed, grants, text))?,
        })
    };
    let members = [
        table.each("domains", domain)?,
        table.each("services", |it| it.parsed(|name| names.qualified::<Service>(fed, name)))?,
        table.each("users", |it| it.parsed(|name| names.qualified::<User>(fed, name)))?,
    ];
    Ok(Scope {
        holders: table.each("holders", |list| conditions(home, list))?,
        rows: table.each("rows", row)?,
        members: members.concat(),
        details: table.each("details", Value::string)?,
    })
}

fn table_of(fed: &Federation, kind: &str, domain: Id, from: Option<Id>) -> Result<Table> {
    match (kind, from) {
        ("derive", None) => Ok(Table::Derive(domain)),
        ("outbound", None) => Ok(Table::Outbound(domain)),
        ("inbound", None) => Ok(Table::Inbound(domain)),
        ("agreement", Some(from)) => {
            let mut all = fed.all::<Agreement>();
            let found = all.find(|(_, it)| (it.domain, it.from) == (domain, from));
            found.map(|(id, _)| Table::Agreement(id)).ok_or_else(|| {
                let (domain, from) = (fed.name_of(domain), fed.name_of(from));
                Error::new(ErrorCode::Unknown, format!("{domain} has no agreement from {from}"))
                    .hint("Take this row out of what the acceptance covers.")
            })
        }
        _ => Err(Error::invalid("this names no table").hint(
            "Write `derive`, `outbound` or `inbound`; or `agreement`, with its partner as `from`.",
        )),
    }
}
