//! Planning users, from a token or a table.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Draft, Effect, ImportAs, THERE_ALREADY};
use crate::import::Part;
use crate::import::table::{Column, Entry, Headed, Sheet};
use crate::limits::NAME_CHARACTERS;
use crate::model::{Attribute, Claim, Id, Source, User};
use crate::text::{dedupe, listing};
use crate::{Error, Result};

const LISTED: usize = 8;

struct Person {
    name: String,
    holds: Vec<Claim>,
    line: Option<u32>,
}

impl Draft {
    /// A real token proves that its attributes and values exist, so they are declared too.
    pub(super) fn take_token(&mut self, part: &Part, name: Option<&str>) -> Result<()> {
        self.domain()?;
        self.declare = true;
        let mut ids = FxHashMap::default();
        for declared in &part.attributes {
            ids.insert(&declared.uri, self.take_foreign(declared)?);
        }
        let mut holds = Vec::new();
        for (uri, value) in &part.claims {
            let Some(&attribute) = ids.get(uri) else { continue };
            let known = self.fed.require::<Attribute>(attribute)?;
            if known.source == Source::User {
                holds.push(Claim { attribute, value: self.value(attribute, value)? });
            } else {
                let claim = format!("{}={value}", known.name);
                self.report(Effect::Skip, "claim", &claim, "is not one that users hold here");
            }
        }
        let subject = part.id.replace(|c: char| c == '/' || c.is_control(), "-");
        let subject: String = subject.chars().take(NAME_CHARACTERS).collect();
        let names = [name.unwrap_or_default().trim(), subject.trim(), "user"];
        let name = names.into_iter().find(|name| !name.is_empty()).unwrap_or_default().to_owned();
        self.take_people(vec![Person { name, holds, line: None }], None)
    }

    /// A column for each attribute, a row for each claim, or the claims listed in one cell.
    pub(super) fn take_users(&mut self, sheet: &Sheet) -> Result<()> {
        self.domain()?;
        let table = Headed::of(sheet, ImportAs::Users)?;
        let is_by_claim = table.has(Column::Attribute) && table.has(Column::Value);
        let is_whole = is_by_claim || table.has(Column::Holds);
        let columns = self.attribute_columns(&table, is_by_claim, is_whole)?;
        let (mut people, mut positions) = (Vec::<Person>::new(), FxHashMap::default());
        for entry in table.entries() {
            let mut holds = self.listed_claims(entry, is_by_claim)?;
            for &(at, attribute) in &columns {
                let value = entry.read_at(Some(at), |cell| self.single_value(attribute, cell))?;
                holds.extend(value.map(|value| Claim { attribute, value }));
            }
            let name = entry.text(Column::User)?;
            if name.is_empty() && holds.is_empty() {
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
        table: &Headed,
        is_by_claim: bool,
        is_whole: bool,
    ) -> Result<Vec<(usize, Id)>> {
        let half = [Column::Attribute, Column::Value].map(|column| table.position(column));
        let half = half.into_iter().flatten().filter(|_| !is_by_claim);
        let mut columns = Vec::new();
        let titles: Vec<_> = table.others().chain(half.map(|at| (at, table.title(at)))).collect();
        for &(at, title) in &titles {
            if self.find_attribute(self.owner, title).is_some() || (self.declare && !is_whole) {
                columns.push((at, self.attribute(self.owner, title)?));
            } else {
                self.notes
                    .push(format!("The column “{title}” names no attribute, and is not read."));
            }
        }
        // Users who hold nothing, from a table that is full of claims, would be a misreading.
        if let Some(&(at, title)) = titles.first().filter(|_| columns.is_empty() && !is_whole) {
            self.attribute(self.owner, title).map_err(|error| table.fault(Some(at), error))?;
        }
        Ok(columns)
    }

    /// In a column of its own, `a;b` may be one value or two, unless the attribute lists them.
    fn single_value(
        &mut self,
        attribute: Id,
        cell: &crate::import::table::Cell,
    ) -> Result<Option<String>> {
        let listed = self.fed.require::<Attribute>(attribute)?.values.as_deref();
        let is_listed = listed.unwrap_or_default().iter().any(|value| value == cell.raw.trim());
        if cell.raw.trim().contains([';', '|', '\n']) && !is_listed {
            return Err(Error::invalid(format!("`{}` may be one value or several", cell.raw.trim()))
                .hint("For several, repeat the user's row or the column. For one, use the columns `user`, `attribute` and `value`."));
        }
        self.value_in(attribute, cell)
    }

    fn listed_claims(&mut self, entry: Entry, is_by_claim: bool) -> Result<Vec<Claim>> {
        let mut holds = entry.read(Column::Holds, |cell| {
            let conditions = self.conditions(self.owner, cell.text()?)?;
            let claims = conditions.iter().map(|condition| match condition.test.value() {
                Some(value) => Ok(Claim { attribute: condition.attribute, value: value.into() }),
                None => {
                    Err(Error::invalid("a claim has no value").hint("Write `attribute=value`."))
                }
            });
            claims.collect::<Result<Vec<_>>>()
        })?;
        if !is_by_claim {
            return Ok(holds);
        }
        let name = entry.text(Column::Attribute)?;
        if name.is_empty() && !entry.text(Column::Value)?.is_empty() {
            return entry.refuse(
                Column::Attribute,
                "the attribute is missing",
                "Name it in every row.",
            );
        } else if !name.is_empty() {
            let attribute = entry.read(Column::Attribute, |_| self.attribute(self.owner, name))?;
            let value = entry.read(Column::Value, |cell| self.value_in(attribute, cell))?;
            holds.extend(value.map(|value| Claim { attribute, value }));
        }
        Ok(holds)
    }

    /// A known user's claims are replaced: all of them, or those of the `stated` attributes.
    fn take_people(&mut self, people: Vec<Person>, stated: Option<&FxHashSet<Id>>) -> Result<()> {
        let domain = self.domain()?;
        let known = self.fed.all::<User>().filter(|(_, user)| user.domain == domain);
        let known: FxHashMap<String, Id> = known.map(|(id, it)| (it.name.clone(), id)).collect();
        for Person { name, mut holds, line } in people {
            dedupe(&mut holds);
            let Some(&id) = known.get(&name) else {
                let detail = self.listed("holds", &holds, &[]).unwrap_or("holds nothing".into());
                self.report(Effect::Add, "user", &name, detail);
                self.add(User { domain, name, holds }, line);
                continue;
            };
            let old = &self.fed.require::<User>(id)?.holds;
            let is_kept = |claim: &&Claim| stated.is_some_and(|it| !it.contains(&claim.attribute));
            holds.extend(old.iter().filter(is_kept).cloned());
            let changes = [self.listed("gains", &holds, old), self.listed("loses", old, &holds)];
            let changes: Vec<String> = changes.into_iter().flatten().collect();
            if changes.is_empty() {
                self.report(Effect::Skip, "user", &name, THERE_ALREADY);
            } else {
                self.fed.change::<User>(id, |user| user.holds = holds)?;
                self.lines.extend(line.map(|line| (id, line)));
                self.report(Effect::Change, "user", &name, changes.join("; "));
            }
        }
        Ok(())
    }

    /// `verb` and the claims that are not among `others`, if there are any.
    fn listed(&self, verb: &str, claims: &[Claim], others: &[Claim]) -> Option<String> {
        let own = claims.iter().filter(|claim| !others.contains(claim));
        let text = listing(own.map(|claim| self.fed.claim_text(claim)), LISTED);
        (!text.is_empty()).then(|| format!("{verb} {text}"))
    }
}
