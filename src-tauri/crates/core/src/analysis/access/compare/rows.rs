//! The rows that grant something which their table does not in the other version.

use rustc_hash::{FxHashMap, FxHashSet};

use super::pairing::Pairing;
use crate::model::{Agreement, Condition, Id, Row, Table, Term};

impl Pairing<'_> {
    pub(super) fn rows_only_in(&self, side: usize) -> Vec<&Row> {
        let (here, there) = (self.sides[side], self.sides[1 - side]);
        let partner = |(id, own): (Id, &Agreement)| {
            let (domain, from) =
                (self.counterpart(side, own.domain)?, self.counterpart(side, own.from)?);
            Some((id, there.network.agreement(domain, from)?))
        };
        let agreements: FxHashMap<Id, Id> = here.fed.all().filter_map(partner).collect();
        let translated = |Row { table, when, grant, value }: &Row| {
            let other = |id| self.counterpart(side, id);
            let condition = |own: &Condition| {
                Some(Condition { attribute: other(own.attribute)?, test: own.test.clone() })
            };
            Some(Row {
                table: match *table {
                    Table::Derive(domain) => Table::Derive(other(domain)?),
                    Table::Outbound(domain) => Table::Outbound(other(domain)?),
                    Table::Inbound(domain) => Table::Inbound(other(domain)?),
                    Table::Agreement(id) => Table::Agreement(*agreements.get(&id)?),
                },
                when: when.iter().map(condition).collect::<Option<_>>()?,
                grant: Term { attribute: other(grant.attribute)?, value: grant.value.clone() },
                value: value.clone(),
            })
        };
        let mut theirs: Option<FxHashSet<Row>> = None;
        let mut is_there = |id, row: &Row| {
            let all = || there.fed.all::<Row>().map(|(_, row)| row.canonical()).collect();
            there.fed.get(id) == Some(row)
                || theirs.get_or_insert_with(all).contains(&row.canonical())
                || there.program.has_no_need_of(row)
        };
        let own = here.fed.all::<Row>();
        own.filter(|&(id, row)| !translated(row).is_some_and(|row| is_there(id, &row)))
            .map(|(_, row)| row)
            .collect()
    }
}
