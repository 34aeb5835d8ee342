//! Planning the rows of a mapping table.

use rustc_hash::FxHashMap;

use super::{Draft, Effect, ImportAs, THERE_ALREADY};
use crate::import::table::{ALWAYS, Column, Entry, Headed, Sheet};
use crate::model::{Attribute, Condition, Id, Keyword, Row, Table, Term, Test, ValueType};
use crate::{Error, Result};

/// The owner of one end's attributes, and the columns that name it.
#[derive(Clone, Copy)]
struct Side {
    owner: Option<Id>,
    attribute: Column,
    value: Column,
}

impl Draft {
    pub(super) fn take_rows(&mut self, sheet: &Sheet, reading: ImportAs) -> Result<()> {
        let (domain, headed) = (self.domain()?, Headed::of(sheet, reading)?);
        let local = Side {
            owner: self.owner,
            attribute: Column::LocalAttribute,
            value: Column::LocalValue,
        };
        let federated = Side {
            owner: None,
            attribute: Column::FederatedAttribute,
            value: Column::FederatedValue,
        };
        let (table, from, to, kind) = match reading {
            ImportAs::Inbound => (Table::Inbound(domain), federated, local, "inbound row"),
            _ => (Table::Outbound(domain), local, federated, "outbound row"),
        };
        let unread = headed.others().map(|(_, title)| format!("The column “{title}” is not read."));
        self.notes.extend(unread);
        let known = self.fed.all::<Row>().filter(|(_, row)| row.table == table);
        let mut seen: FxHashMap<Row, Option<u32>> =
            known.map(|(_, row)| (row.canonical(), None)).collect();
        let (mut taken, mut passed_over) = (0, None);
        for entry in headed.entries().filter(|entry| !entry.is_blank()) {
            let place = format!("row {}", entry.number());
            if !runs(entry, reading)? {
                self.report(Effect::Skip, kind, &place, "runs in the other direction");
                passed_over.get_or_insert(entry);
                continue;
            }
            taken += 1;
            if is_unmapped(entry, from, to) {
                self.report(Effect::Skip, kind, &place, "is mapped to nothing");
                continue;
            }
            let row = self.row(entry, table, from, to)?;
            let text = self.fed.row_text(&row);
            match seen.get(&row.canonical()) {
                Some(None) => self.report(Effect::Skip, kind, &text, THERE_ALREADY),
                Some(Some(at)) => {
                    self.report(Effect::Skip, kind, &text, format!("repeats row {at}"))
                }
                None => {
                    seen.insert(row.canonical(), Some(entry.number()));
                    self.add(row, Some(entry.number()));
                    self.report(Effect::Add, kind, &text, place);
                }
            }
        }
        passed_over.filter(|_| taken == 0).map_or(Ok(()), |entry| {
            let hint = "Import it in its own direction, or write `both` in this column.";
            entry.refuse(Column::Direction, format!("no row is {}", reading.word()), hint)
        })
    }

    fn row(&mut self, entry: Entry, table: Table, from: Side, to: Side) -> Result<Row> {
        let conditions = entry.text(Column::Conditions)?;
        let is_always = conditions.eq_ignore_ascii_case(ALWAYS);
        let mut when: Vec<Condition> = Vec::new();
        // An empty cell, meant as "as above", must never become a row that holds for everyone.
        if !(is_always
            && entry.text(from.attribute)?.is_empty()
            && entry.text(from.value)?.is_empty())
        {
            let attribute = self.end(entry, from)?;
            let is_integer =
                self.fed.require::<Attribute>(attribute)?.value_type == ValueType::Integer;
            let test = entry.read(from.value, |cell| {
                if is_integer && let Some(test) = self.comparison(attribute, cell.text()?)? {
                    return Ok(test);
                }
                Ok(self.value_in(attribute, cell)?.map_or(Test::Any, Test::Is))
            })?;
            when.push(Condition { attribute, test });
        }
        if !is_always {
            when.extend(
                entry.read(Column::Conditions, |_| self.conditions(from.owner, conditions))?,
            );
        }
        crate::text::dedupe(&mut when);
        let attribute = self.end(entry, to)?;
        let value = entry.read(to.value, |cell| self.value_in(attribute, cell))?;
        if value.is_none() && when.first().is_none_or(|first| first.test != Test::Any) {
            let hint = "Give the value to grant, or leave both values empty to copy every value.";
            return entry.refuse(to.value, "this value is empty, and the other is not", hint);
        }
        Ok(Row { table, when, grant: Term { attribute, value } })
    }

    fn end(&mut self, entry: Entry, side: Side) -> Result<Id> {
        entry.read(side.attribute, |cell| match cell.text()? {
            "" => Err(Error::invalid("the attribute is missing").hint(format!(
                "Name it in every row. A row that holds for everyone has `{ALWAYS}` as its conditions."
            ))),
            text => self.attribute(side.owner, text),
        })
    }
}

/// Whether the row lists an attribute that nobody has found a counterpart for yet.
fn is_unmapped(entry: Entry, from: Side, to: Side) -> bool {
    let is_empty = |column| entry.text(column).is_ok_and(str::is_empty);
    let is_open = |side: Side| is_empty(side.attribute) && is_empty(side.value);
    let local = if from.owner.is_some() { from } else { to };
    let federated = if from.owner.is_some() { to } else { from };
    // With a value or conditions, it is more likely a row that was cut short.
    is_open(federated) && is_empty(local.value) && is_empty(Column::Conditions)
}

fn runs(entry: Entry, reading: ImportAs) -> Result<bool> {
    entry.read(Column::Direction, |cell| match cell.text()?.to_lowercase().as_str() {
        "" | "both" => Ok(true),
        "outbound" | "out" => Ok(reading == ImportAs::Outbound),
        "inbound" | "in" => Ok(reading == ImportAs::Inbound),
        other => Err(Error::unknown("direction", other, ["outbound", "inbound", "both"])),
    })
}
