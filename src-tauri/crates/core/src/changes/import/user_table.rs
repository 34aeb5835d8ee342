//! Planning the users of a table.

use jiff::Timestamp;
use rustc_hash::{FxHashMap, FxHashSet};

use super::accounts::{Field, is_disabled};
use super::builder::PlanBuilder;
use super::users::Person;
use crate::base::text::{dedupe, dedupe_by, listing};
use crate::base::{Error, Result};
use crate::formats::import::Cell;
use crate::formats::import::table::{Column, Entry, HeadedSheet, key};
use crate::model::{Attribute, Claim, Id};

impl PlanBuilder {
    /// A column for each attribute, a row for each claim, or the claims listed in one cell.
    pub(super) fn take_users(&mut self, table: &HeadedSheet, now: Timestamp) -> Result<()> {
        let is_by_claim = table.has(Column::Attribute) && table.has(Column::Value);
        let is_whole = is_by_claim || table.has(Column::Holds);
        // csvde writes the DN first, and parts a cell's values with `;`.
        let has_lists = table.title(0) == "DN";
        self.check_namesakes(table)?;
        let disabled = self.disabled(table, now)?;
        let columns = self.attribute_columns(table, is_by_claim, is_whole, disabled.is_empty())?;
        self.skip_disabled(&disabled)?;
        let disabled: FxHashSet<&str> = disabled.into_iter().map(|(name, _)| name).collect();
        let (mut people, mut positions) = (Vec::<Person>::new(), FxHashMap::default());
        for entry in table.entries() {
            let name = entry.text(Column::User)?;
            if disabled.contains(name) {
                continue;
            }
            let mut holds = self.listed_claims(entry, is_by_claim)?;
            for &(at, attribute) in &columns {
                if entry.cell(Some(at)).is_struck {
                    let (cell, number) = (entry.cell(Some(at)).raw.trim(), entry.number());
                    self.skip("claim", cell, format!("is struck out in row {number}"));
                    continue;
                }
                let values =
                    entry.read_at(Some(at), |cell| self.values(attribute, cell, has_lists))?;
                holds.extend(values.into_iter().map(|value| Claim { attribute, value }));
            }
            if name.is_empty() && holds.is_empty() {
                self.skip("row", entry.name(), format!("row {} names no user", entry.number()));
                continue;
            } else if name.is_empty() {
                return entry.refuse(Column::User, "the user is missing", "Name one in every row.");
            }
            let position = *positions.entry(name).or_insert(people.len());
            match people.get_mut(position) {
                Some(person) => person.holds.extend(holds),
                None => {
                    people.push(Person { name: name.into(), holds, line: Some(entry.number()) })
                }
            }
        }
        let stated: FxHashSet<Id> = columns.iter().map(|&(_, attribute)| attribute).collect();
        self.take_people(people, (!is_whole).then_some(&stated))
    }

    fn attribute_columns(
        &mut self,
        table: &HeadedSheet,
        is_by_claim: bool,
        is_whole: bool,
        are_all_enabled: bool,
    ) -> Result<Vec<(usize, Id)>> {
        let half = [Column::Attribute, Column::Value].map(|column| table.position(column));
        let half = half.into_iter().flatten().filter(|_| !is_by_claim);
        let (mut columns, mut unknown) = (Vec::new(), None);
        let titles: Vec<_> = table.others().chain(half.map(|at| (at, table.title(at)))).collect();
        for &(at, title) in &titles {
            let (field, is_known) =
                (Field::of(title), self.find_attribute(self.owner, title).is_some());
            // A `status` that has disabled someone is the account's, and no claim.
            let is_claim =
                field.may_be_claim() && (are_all_enabled || !matches!(field, Field::State(_)));
            if table.is_hidden(at) {
                self.notes.push(format!("The column “{title}” is hidden, and gives no claims."));
            } else if field == Field::Secret {
                self.notes.push(format!("The column “{title}” is secret, and is not read."));
            } else if is_known || (self.declare && !is_whole && is_claim) {
                columns.push((at, self.attribute(self.owner, title)?));
            } else if !matches!(field, Field::State(_)) {
                unknown = unknown.or(field.may_be_claim().then_some((at, title)));
                self.notes
                    .push(format!("The column “{title}” names no attribute, and is not read."));
            }
        }
        // Users who hold nothing, from a table that is full of claims, would be a misreading.
        if let Some((at, title)) = unknown.filter(|_| columns.is_empty() && !is_whole) {
            self.attribute(self.owner, title).map_err(|error| table.fault(Some(at), error))?;
        }
        // An account's name may be a claim too, as `uid` often is.
        let own = table.position(Column::User).filter(|_| !is_whole);
        let own = own.filter(|&at| !["user", "name"].contains(&&*key(table.title(at))));
        columns.extend(
            own.and_then(|at| Some((at, self.find_attribute(self.owner, table.title(at))?))),
        );
        Ok(columns)
    }

    /// Rows of one name become one user with the claims of all, so they must be one person's.
    fn check_namesakes(&mut self, table: &HeadedSheet) -> Result<()> {
        let title = table.position(Column::User).map_or("", |at| table.title(at));
        let is_personal = key(title) == "name";
        let tells_apart = |title| match Field::of(title) {
            Field::Identity => key(title) != "name" || !is_personal,
            field => field == Field::Mail && is_personal,
        };
        let marks = Vec::from_iter(table.others().filter(|(_, title)| tells_apart(title)));
        if marks.is_empty() && !is_personal {
            return Ok(());
        }
        let (mut firsts, mut repeated) = (FxHashMap::default(), FxHashMap::default());
        let mut merged = Vec::new();
        for entry in table.entries() {
            let name = entry.text(Column::User)?;
            if *repeated.entry(name).or_insert(entry.number()) != entry.number() {
                merged.push(name);
            }
            for &(at, mark) in &marks {
                let value = entry.cell(Some(at)).raw.trim();
                if name.is_empty() || value.is_empty() {
                    continue;
                }
                let (first, row) = *firsts.entry((name, at)).or_insert((value, entry.number()));
                if !first.eq_ignore_ascii_case(value) {
                    let message = format!(
                        "`{name}` is in row {row} too, with another {mark}: these are two people"
                    );
                    let hint = format!(
                        "Give each a name of their own, or say that “{mark}” is the column `user`."
                    );
                    return entry.refuse_unread(at, message, &hint);
                }
            }
        }
        dedupe(&mut merged);
        if marks.is_empty() && !merged.is_empty() {
            let names = listing(merged, 8);
            self.notes.push(format!(
                "Rows of one name are taken as one user, with the claims of all: {names}."
            ));
        }
        Ok(())
    }

    /// The users of whom some row says that they cannot sign in, and how it says so.
    fn disabled<'a>(
        &self,
        table: &'a HeadedSheet<'a>,
        now: Timestamp,
    ) -> Result<Vec<(&'a str, String)>> {
        let states = Vec::from_iter(
            table.others().filter_map(|(at, title)| Some((at, title, self.state(title)?))),
        );
        let mut disabled = Vec::new();
        for entry in table.entries() {
            for &(at, title, state) in &states {
                if entry.read_at(Some(at), |cell| is_disabled(state, &cell.raw, now))? {
                    let why = format!("{title} is {}", entry.cell(Some(at)).raw.trim());
                    disabled.push((entry.text(Column::User)?, why));
                }
            }
        }
        disabled.retain(|(name, _)| !name.is_empty());
        dedupe_by(&mut disabled, |&(name, _)| name);
        Ok(disabled)
    }

    /// In a column of its own, `a;b` may be one value or two, unless the attribute lists them.
    fn values(&mut self, attribute: Id, cell: &Cell, has_lists: bool) -> Result<Vec<String>> {
        let (text, listed) =
            (cell.raw.trim(), self.fed.require::<Attribute>(attribute)?.values.as_deref());
        if cell.doubt.is_none() && !listed.unwrap_or_default().iter().any(|value| value == text) {
            if has_lists {
                let pieces = cell.text()?.split(';').map(str::trim).filter(|it| !it.is_empty());
                return pieces.map(|piece| self.typed_value(attribute, piece)).collect();
            }
            let is_printed = ["['", "[\""].iter().any(|it| text.starts_with(it))
                || (text.starts_with(['{', '[']) && text.contains(','));
            if text.contains([';', '|', '\n']) || is_printed {
                return Err(Error::invalid(format!("`{text}` may be one value or several"))
                    .hint("For several, repeat the user's row or the column. For one, use the columns `user`, `attribute` and `value`."));
            }
            self.note_list(attribute, text);
        }
        self.value_in(attribute, cell).map(Vec::from_iter)
    }

    fn listed_claims(&mut self, entry: Entry, is_by_claim: bool) -> Result<Vec<Claim>> {
        let mut holds = entry.read(Column::Holds, |cell| {
            let conditions = self.conditions(self.owner, cell.text()?)?;
            let no_value =
                || Error::invalid("a claim has no value").hint("Write `attribute=value`.");
            let claims = conditions.iter().map(|condition| {
                let value = condition.test.value().ok_or_else(no_value)?.into();
                Ok(Claim { attribute: condition.attribute, value })
            });
            claims.collect::<Result<Vec<_>>>()
        })?;
        if !is_by_claim {
            return Ok(holds);
        }
        let name = entry.text(Column::Attribute)?;
        if name.is_empty() && !entry.text(Column::Value)?.is_empty() {
            let hint = "Name it in every row.";
            return entry.refuse(Column::Attribute, "the attribute is missing", hint);
        } else if !name.is_empty() {
            let attribute = entry.read(Column::Attribute, |_| self.attribute(self.owner, name))?;
            let value = entry.read(Column::Value, |cell| self.value_in(attribute, cell))?;
            holds.extend(value.map(|value| Claim { attribute, value }));
        }
        Ok(holds)
    }
}
