//! Lines on the mapping canvas, as rows.

use serde::{Deserialize, Serialize};

use super::removal::{Target, remove};
use crate::base::{Error, Id, Result};
use crate::model::claim::Term;
use crate::model::federation::Federation;
use crate::model::record::Record;
use crate::model::records::{Agreement, Attribute, Row, Table};
use crate::model::terms::Terms;

/// Which way a line maps claims, seen from the domain on the left of the canvas.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
#[serde(rename_all = "lowercase")]
pub enum Direction {
    /// From the domain to the federation, or to a partner.
    Outbound,
    /// From the federation or a partner into the domain.
    Inbound,
    /// A row each way.
    Both,
}

pub(crate) fn draw(
    fed: &mut Federation,
    local: &Term,
    other: &Term,
    direction: Option<Direction>,
) -> Result<String> {
    let partner = fed.require::<Attribute>(other.attribute)?.owner;
    let domain = fed.require::<Attribute>(local.attribute)?.owner;
    let Some(domain) = domain.filter(|&domain| Some(domain) != partner) else {
        let message = "a line joins a domain's attribute to the federation's or a partner's";
        return Err(Error::invalid(message).hint("Draw it from the left side to the right."));
    };
    // Nothing can be copied out of a single value, so such a line runs one way only.
    let direction = direction.unwrap_or(match (&local.value, &other.value) {
        (None, Some(_)) if partner.is_none() => Direction::Outbound,
        (Some(_), None) => Direction::Inbound,
        _ if partner.is_some() => Direction::Inbound,
        _ => Direction::Both,
    });
    for outbound in [true, false] {
        let wanted = direction == Direction::Both || outbound == (direction == Direction::Outbound);
        let table = match (partner, outbound) {
            (None, true) => Some(Table::Outbound(domain)),
            (None, false) => Some(Table::Inbound(domain)),
            (Some(partner), true) => agreement(fed, partner, domain, wanted),
            (Some(partner), false) => agreement(fed, domain, partner, wanted),
        };
        let Some(table) = table else { continue };
        let (from, to) = if outbound { (local, other) } else { (other, local) };
        let row = Row { table, when: vec![from.clone().into()], grant: to.clone() };
        if wanted {
            add_row(fed, row);
        } else if let Some(id) = find_row(fed, row) {
            remove(fed, Target::Record(id), false)?;
        }
    }
    let arrow = match direction {
        Direction::Outbound => "→",
        Direction::Inbound => "←",
        Direction::Both => "↔",
    };
    let (local, other) = (fed.term_words(local), fed.term_words(other));
    Ok(format!("Map {local} {arrow} {other} in {}", fed.name_of(domain)))
}

fn agreement(fed: &mut Federation, domain: Id, from: Id, create: bool) -> Option<Table> {
    let found = fed.all::<Agreement>().find(|(_, a)| (a.domain, a.from) == (domain, from));
    let new = Agreement { domain, from, entrusts: Vec::new(), terms: Terms::default() };
    found.map(|(id, _)| id).or_else(|| create.then(|| fed.add(new))).map(Table::Agreement)
}

pub(crate) fn add_row(fed: &mut Federation, row: Row) -> Id {
    find_row(fed, row.clone()).unwrap_or_else(|| fed.add(row))
}

fn find_row(fed: &Federation, row: Row) -> Option<Id> {
    let Record::Row(row) = fed.normalized(row.into()) else { return None };
    let wanted = row.canonical();
    let same = |known: &Row| known.table == row.table && known.canonical() == wanted;
    fed.all::<Row>().find(|(_, known)| same(known)).map(|(id, _)| id)
}
