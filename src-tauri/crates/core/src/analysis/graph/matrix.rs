//! Domains against domains, for links that would be a tangle as lines.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::links::{DomainLink, Weight};
use crate::model::{Federation, Id};

/// Each link as a cell, in the row of the domain that it leaves. No row or column is empty.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct GraphMatrix {
    /// The domains that call, or whose claims are taken.
    pub rows: Vec<MatrixHeading>,
    /// Those that are called, or that accept them. Before them stand the row's own tables, so
    /// that the federation, which deals with everyone, takes two columns and no row.
    pub columns: Vec<MatrixHeading>,
    /// Row by row.
    pub cells: Vec<MatrixCell>,
    /// The shades of the cells.
    pub weights: Vec<Weight>,
    /// How to read it, and what it leaves out: a sentence each.
    pub caption: Vec<String>,
}

/// The name of a row or a column.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct MatrixHeading {
    /// `None` for a table, and for the domains that are summed up together.
    pub domain: Option<Id>,
    /// In words.
    pub label: String,
}

/// What passes from a row to a column.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct MatrixCell {
    /// An index into the rows.
    pub row: usize,
    /// An index into the columns.
    pub column: usize,
    /// The sum of its links' counts.
    pub count: usize,
    /// An index into the weights.
    pub weight: usize,
    /// Whether one of its calls has no route.
    pub is_broken: bool,
    /// Indices into the graph's links: one, unless domains are summed up together.
    pub links: Vec<usize>,
}

/// In the order in which they are drawn.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Slot {
    Outbound,
    Inbound,
    Domain(Id),
    Others,
}

impl GraphMatrix {
    /// With more than `most` domains, the least busy share one row and one column.
    pub(super) fn of(fed: &Federation, links: &[DomainLink], most: usize, reading: &str) -> Self {
        let others = least_busy(links, most);
        let slot = |id| if others.contains(&id) { Slot::Others } else { Slot::Domain(id) };
        let mut filled: BTreeMap<(Slot, Slot), Vec<usize>> = BTreeMap::new();
        for (index, link) in links.iter().enumerate() {
            let place = match (link.from, link.to) {
                (Some(from), Some(to)) => (slot(from), slot(to)),
                (Some(from), None) => (slot(from), Slot::Outbound),
                (None, Some(to)) => (slot(to), Slot::Inbound),
                (None, None) => continue,
            };
            filled.entry(place).or_default().push(index);
        }
        let rows = Vec::from_iter(BTreeSet::from_iter(filled.keys().map(|place| place.0)));
        let columns = Vec::from_iter(BTreeSet::from_iter(filled.keys().map(|place| place.1)));
        let sum = |own: &[usize]| own.iter().map(|&index| links[index].count).sum();
        // Sums of many domains would push all the single pairs into the lightest shade.
        let single = filled.iter().filter(|((row, column), _)| row.max(column) != &Slot::Others);
        let weights = Weight::scale(single.map(|(_, own)| sum(own)));
        let cells = filled.into_iter().map(|((row, column), own)| MatrixCell {
            row: rows.partition_point(|&it| it < row),
            column: columns.partition_point(|&it| it < column),
            count: sum(&own),
            weight: Weight::rank(&weights, sum(&own)),
            is_broken: own.iter().any(|&index| links[index].is_broken),
            links: own,
        });
        let heading = |&slot: &Slot| {
            let (domain, label) = match slot {
                Slot::Domain(id) => (Some(id), fed.name_of(id)),
                Slot::Outbound => (None, "Outbound".to_owned()),
                Slot::Inbound => (None, "Inbound".to_owned()),
                Slot::Others => (None, format!("{} others", others.len())),
            };
            MatrixHeading { domain, label }
        };
        let mut caption = vec![reading.to_owned()];
        if columns.first().is_some_and(|&first| first <= Slot::Inbound) {
            caption.push(
                "Outbound and Inbound are a domain's tables to and from the federation.".to_owned(),
            );
        }
        if !others.is_empty() {
            caption.push(format!("The {} least busy domains are summed up last.", others.len()));
        }
        Self {
            cells: cells.collect(),
            rows: rows.iter().map(heading).collect(),
            columns: columns.iter().map(heading).collect(),
            weights,
            caption,
        }
    }
}

fn least_busy(links: &[DomainLink], most: usize) -> BTreeSet<Id> {
    let mut totals: BTreeMap<Id, usize> = BTreeMap::new();
    for link in links {
        for id in link.from.into_iter().chain(link.to) {
            *totals.entry(id).or_default() += link.count;
        }
    }
    if totals.len() <= most {
        return BTreeSet::new();
    }
    let mut totals = Vec::from_iter(totals);
    totals.sort_by_key(|&(_, total)| Reverse(total));
    totals.into_iter().skip(most.saturating_sub(1)).map(|(id, _)| id).collect()
}
