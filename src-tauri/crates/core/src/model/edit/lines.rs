//! Lines on the mapping canvas, as rows.

use serde::{Deserialize, Serialize};

use super::removal::{Target, remove};
use crate::base::text::listing;
use crate::base::{Error, ErrorCode, Id, Result};
use crate::model::claim::{Condition, Term};
use crate::model::federation::Federation;
use crate::model::proposal::Proposal;
use crate::model::record::Record;
use crate::model::records::{Agreement, Attribute, Comment, Row, Table};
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
    let (is_redrawn, before) = (direction.is_none(), fed.clone());
    let mut conditional = None;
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
        let row = Row::new(table, vec![from.clone().into()], to.clone());
        match (wanted, find_row(fed, row.clone())) {
            // A row without the conditions would let through all whom they keep out.
            (true, None) => match with_conditions(fed, &row) {
                Some(id) => conditional = Some(id),
                None => _ = fed.add(row),
            },
            (false, Some(id)) => erase_row(fed, id)?,
            _ => {}
        }
    }
    if let Some(id) = conditional.filter(|_| is_redrawn || before.changed_ids(fed).next().is_none())
    {
        let message = format!(
            "the {} joins these already, and another row would make its condition pointless",
            fed.describe(id)
        );
        return Err(Error::new(ErrorCode::AlreadyExists, message)
            .hint("To drop the condition, select that line and change its row."));
    }
    let arrow = match direction {
        Direction::Outbound => "→",
        Direction::Inbound => "←",
        Direction::Both => "↔",
    };
    let (local, other) = (fed.term_words(local), fed.term_words(other));
    Ok(format!("Map {local} {arrow} {other} in {}", fed.name_of(domain)))
}

/// A row between the same ends as the `plain` one, which asks for more.
fn with_conditions(fed: &Federation, plain: &Row) -> Option<Id> {
    let Record::Row(plain) = fed.normalized(plain.clone().into()) else { return None };
    let end = plain.when.first()?;
    let is_end =
        |it: &Condition| it.attribute == end.attribute && it.test.value() == end.test.value();
    let is_narrower = |row: &Row| {
        let mut ends = row.when.iter().take(if row.grant.value.is_none() { 1 } else { usize::MAX });
        (row.table, &row.grant, &row.value) == (plain.table, &plain.grant, &None)
            && ends.any(is_end)
    };
    fed.all::<Row>().find(|(_, row)| is_narrower(row)).map(|(id, _)| id)
}

pub(crate) fn erase(fed: &mut Federation, rows: &[Id]) -> Result<String> {
    let texts = listing(rows.iter().map(|&id| fed.describe(id)), 2);
    rows.iter().try_for_each(|&id| erase_row(fed, id))?;
    Ok(format!("Remove {texts}"))
}

/// Drawing makes an agreement where a line needs one, so one that says nothing else goes with its
/// last row. It would still be a route, and part of a cycle.
fn erase_row(fed: &mut Federation, row: Id) -> Result<()> {
    let id = fed.require::<Row>(row)?.table.holder();
    remove(fed, Target::Record(row), false)?;
    let is_blank = |own: &Agreement| {
        let is_about_it = |it: &Proposal| {
            (it.subject.domain, it.subject.provider) == (own.from, Some(own.domain))
        };
        own.entrusts.is_empty()
            && own.terms == Terms::default()
            && !fed.all::<Row>().any(|(_, it)| it.table.holder() == id)
            && !fed.all::<Comment>().any(|(_, it)| it.about == id)
            && !fed.all::<Proposal>().any(|(_, it)| is_about_it(it))
    };
    if fed.get(id).is_some_and(is_blank) {
        remove(fed, Target::Record(id), false)?;
    }
    Ok(())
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
