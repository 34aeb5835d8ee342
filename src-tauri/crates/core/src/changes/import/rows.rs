//! Planning the rows of a mapping table.

use rustc_hash::FxHashMap;

use super::builder::{PlanBuilder, THERE_ALREADY};
use super::patterns;
use super::request::PlanEffect;
use crate::base::{Error, Keyword, Result};
use crate::formats::import::table::{Column, Entry, HeadedSheet, direction, key};
use crate::formats::import::{ALWAYS, ImportAs};
use crate::model::{Attribute, Condition, Id, LIKE, Row, Table, Term, Test, ValueType};

/// The owner of one end's attributes, and the columns that name it.
#[derive(Clone, Copy)]
pub(super) struct Side {
    pub(super) owner: Option<Id>,
    pub(super) attribute: Column,
    pub(super) value: Column,
}

/// Each row, and the row of the table that brought it, unless it was there before.
type Seen = FxHashMap<Row, Option<u32>>;

impl PlanBuilder {
    pub(super) fn take_rows(&mut self, headed: &HeadedSheet, reading: ImportAs) -> Result<()> {
        let (domain, own) = (self.domain()?, headed.own_direction());
        let side = |owner, attribute, value| Side { owner, attribute, value };
        let local = side(self.owner, Column::LocalAttribute, Column::LocalValue);
        let federated = side(None, Column::FederatedAttribute, Column::FederatedValue);
        let directions = [
            (ImportAs::Outbound, Table::Outbound(domain), local, federated, "outbound row"),
            (ImportAs::Inbound, Table::Inbound(domain), federated, local, "inbound row"),
        ];
        let templates = patterns::template_column(headed);
        let unread = headed
            .others()
            .filter(|&(at, _)| Some(at) != templates)
            .map(|(_, title)| format!("The column “{title}” is not read."));
        self.notes.extend(unread);
        let title = |column| headed.position(column).map_or("", |at| headed.title(at));
        if !key(title(local.attribute)).starts_with("local") {
            let (ours, theirs) = (title(local.attribute), title(federated.attribute));
            let domain = self.fed.name_of(domain);
            self.notes.push(format!(
                "“{ours}” is taken as {domain}'s, and “{theirs}” as the federation's."
            ));
        }
        let mut seen = self.rows_of(domain);
        let (mut taken, mut passed_over) = (0, None);
        for entry in headed.entries().filter(|entry| !entry.is_blank()) {
            let (number, name) = (entry.number(), entry.text(Column::LocalAttribute)?);
            let stated = entry.read(Column::Direction, direction)?;
            let Some(runs) = narrowed(reading, stated.or(own.as_ref().map(|it| it.0))) else {
                self.skip("row", name, format!("row {number} runs in the other direction"));
                passed_over.get_or_insert(entry);
                continue;
            };
            taken += 1;
            if let Some(why) = entry.verdict_against() {
                self.skip("row", name, format!("row {number} {why}"));
                continue;
            }
            if is_unmapped(entry, federated, local) {
                self.skip("row", name, format!("row {number} maps it to nothing"));
                continue;
            }
            entry.check_untitled()?;
            self.check_unread(headed, entry, templates)?;
            if stated == Some(ImportAs::Both) && runs != ImportAs::Both {
                let way = runs.word();
                self.notes.push(format!("Rows that say `both` are taken as {way} rows only."));
            }
            if runs == ImportAs::Both && !entry.text(Column::Conditions)?.is_empty() {
                let hint = "Write `outbound` or `inbound` for it in a column `direction`.";
                let message = "a row with conditions runs one way";
                return entry.refuse(Column::Conditions, message, hint);
            }
            for (way, table, from, to, kind) in directions {
                if runs == way || runs == ImportAs::Both {
                    let mut row = self.row(entry, table, from, to)?;
                    patterns::fill_in(entry, templates, &mut row)?;
                    if runs == ImportAs::Both && row.value.is_some() {
                        let hint = "Write `outbound` or `inbound` for it in a column `direction`.";
                        return entry.refuse(
                            Column::Direction,
                            "a row that changes values runs one way",
                            hint,
                        );
                    }
                    self.take_row(row, kind, number, &mut seen);
                }
            }
        }
        let Some(entry) = passed_over.filter(|_| taken == 0) else { return Ok(()) };
        if let Some((way, by)) = own.filter(|_| entry.text(Column::Direction) == Ok("")) {
            let message =
                format!("{by} says {}, and is being read as {}", way.word(), reading.word());
            let hint = "Import it in its own direction, or say each row's in a column `direction`.";
            return Err(headed.fault(None, Error::invalid(message).hint(hint)));
        }
        let hint = "Import it in its own direction, or write `both` in this column.";
        entry.refuse(Column::Direction, format!("no row is {}", reading.word()), hint)
    }

    pub(super) fn rows_of(&self, domain: Id) -> Seen {
        let known = self.fed.all::<Row>().filter(|(_, row)| row.table.holder() == domain);
        known.map(|(_, row)| (row.canonical(), None)).collect()
    }

    /// Refuses what reads as a condition in a column that is not read.
    fn check_unread(
        &self,
        headed: &HeadedSheet,
        entry: Entry,
        templates: Option<usize>,
    ) -> Result<()> {
        let find = |name: &str| {
            let found = self.find_attribute(self.owner, name).or(self.find_attribute(None, name));
            found.and_then(|id| self.fed.get::<Attribute>(id))
        };
        for (at, title) in headed.others().filter(|&(at, _)| Some(at) != templates) {
            let text = entry.cell(Some(at)).raw.trim();
            let tested = text
                .find(LIKE)
                .or(text.find(['=', '<', '>']))
                .map(|sign| text[..sign].trim_end_matches('!'));
            let last_word = tested.and_then(|it| it.split_whitespace().last());
            let is_condition =
                tested.into_iter().chain(last_word).any(|it| find(it.trim()).is_some())
                    || (!text.is_empty()
                        && find(title).is_some_and(|attribute| attribute.allows(text)));
            if is_condition {
                let message =
                    format!("`{text}` reads as a condition, and the row would be wider without it");
                let hint =
                    "Move it to a column `conditions`, or say that this column is to be ignored.";
                return entry.refuse_unread(at, message, hint);
            }
        }
        Ok(())
    }

    fn take_row(&mut self, row: Row, kind: &'static str, number: u32, seen: &mut Seen) {
        let text = self.fed.row_text(&row);
        match seen.get(&row.canonical()) {
            Some(None) => self.skip(kind, &text, THERE_ALREADY),
            Some(Some(at)) => self.skip(kind, &text, format!("repeats row {at}")),
            None => {
                seen.insert(row.canonical(), Some(number));
                // A cell that was left empty by mistake would otherwise widen the row unnoticed.
                let open = row.when.first().filter(|first| first.test == Test::Any);
                if let Some(first) = open.filter(|_| row.grant.value.is_some()) {
                    let name = self.fed.name_of(first.attribute);
                    self.notes.push(format!("Row {number} holds for any value of {name}."));
                }
                if row.when.iter().any(|it| it.test.value() == Some("*")) {
                    self.notes
                        .push("`*` is that very value. For any, leave the cell empty.".into());
                }
                self.add(row, Some(number));
                self.report(PlanEffect::Add, kind, &text, format!("row {number}"));
            }
        }
    }

    pub(super) fn row(&mut self, entry: Entry, table: Table, from: Side, to: Side) -> Result<Row> {
        let conditions = entry.text(Column::Conditions)?;
        let is_always = conditions.eq_ignore_ascii_case(ALWAYS);
        let mut when: Vec<Condition> = Vec::new();
        if let Some(pattern) =
            entry.read(from.attribute, |cell| self.pattern(from.owner, cell.text()?))?
        {
            if !entry.text(from.value)?.is_empty() {
                return entry.refuse(
                    from.value,
                    "a pattern has no value beside it",
                    "Leave this cell empty.",
                );
            }
            when.push(pattern);
        // An empty cell, meant as "as above", must never become a row that holds for everyone.
        } else if !(is_always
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
            let further = |_| self.conditions(from.owner, conditions);
            when.extend(entry.read(Column::Conditions, further)?);
        }
        patterns::refine(entry, &mut when)?;
        crate::base::text::dedupe(&mut when);
        let attribute = self.end(entry, to)?;
        let value = entry.read(to.value, |cell| self.value_in(attribute, cell))?;
        if value.is_none() && when.first().is_none_or(|first| !first.test.can_be_copied()) {
            let hint = "Give the value to grant, or leave both values empty to copy every value.";
            return entry.refuse(to.value, "this value is empty, and the other is not", hint);
        }
        Ok(Row::new(table, when, Term { attribute, value }))
    }

    fn end(&mut self, entry: Entry, side: Side) -> Result<Id> {
        entry.read(side.attribute, |cell| match cell.text()? {
            "" => Err(Error::invalid("the attribute is missing").hint(format!(
                "Name it in every row. A row that holds for everyone has `{ALWAYS}` as its conditions."
            ))),
            text if text.contains(LIKE) && self.find_attribute(side.owner, text).is_none() => {
                Err(Error::invalid("a row cannot grant a pattern").hint("A row with one runs one way: write `outbound` or `inbound` for it in a column `direction`."))
            }
            text => self.attribute(side.owner, text),
        })
    }
}

/// Whether the row lists an attribute that nobody has found a counterpart for yet.
fn is_unmapped(entry: Entry, federated: Side, local: Side) -> bool {
    let is_empty = |column| entry.text(column).is_ok_and(str::is_empty);
    let is_open = |side: Side| is_empty(side.attribute) && is_empty(side.value);
    // With a value or conditions, it is more likely a row that was cut short.
    is_open(federated) && is_empty(local.value) && is_empty(Column::Conditions)
}

/// Which way a row is taken; `None` if it states the opposite of what was asked for.
fn narrowed(asked: ImportAs, stated: Option<ImportAs>) -> Option<ImportAs> {
    match stated {
        None | Some(ImportAs::Both) => Some(asked),
        Some(way) => (asked == way || asked == ImportAs::Both).then_some(way),
    }
}
