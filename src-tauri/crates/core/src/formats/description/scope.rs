//! `[accept.covers]`: reading how far an accepted finding went.

use super::reader::Reader;
use super::toml_tree::Value;
use crate::base::{Error, ErrorCode, Result};
use crate::model::*;

/// `home` is the domain of its holders.
pub(super) fn read(reader: &Reader, home: Option<Id>, value: Value) -> Result<Scope> {
    let table = value.table(&["holders", "rows", "domains", "services", "users", "details"])?;
    let domain = |name: Value| reader.find::<Domain>(None, name);
    let row = |value: Value| {
        let row = value.table(&["table", "domain", "from", "when", "grant", "value"])?;
        let (own, from) = (domain(row.need("domain")?)?, row.optional("from", domain)?);
        let table = row.need("table")?.parsed(|kind| table_of(&reader.fed, kind, own, from))?;
        reader.row(row, table)
    };
    let members = [
        table.each("domains", domain)?,
        table.each("services", |name| reader.qualified::<Service>(name))?,
        table.each("users", |name| reader.qualified::<User>(name))?,
    ];
    Ok(Scope {
        holders: table.each("holders", |list| reader.conditions(list, home))?,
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
