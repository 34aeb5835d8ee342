//! Which rows use what is deprecated, and what each becomes with its successor.

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::TimeZone;

use crate::base::pattern::TextSet;
use crate::model::{Attribute, Condition, Federation, Id, Pattern, Row, Template, Term, Test};

/// A deprecated attribute or value, as things stand at one moment.
pub(crate) struct Retiring<'a> {
    fed: &'a Federation,
    attribute: &'a Attribute,
    pub term: Term,
    pub successor: Option<Term>,
    pub until: Date,
    pub is_over: bool,
}

/// How a row uses it.
pub(crate) struct RowUse {
    /// Whether the row names it, rather than copying or admitting it among other values.
    pub names_it: bool,
    /// The row that does the same with the successor, if there can be one.
    pub replacement: Option<Row>,
}

impl<'a> Retiring<'a> {
    pub fn all(fed: &'a Federation, now: Timestamp) -> Vec<Self> {
        let today = TimeZone::UTC.to_datetime(now).date();
        let of = |(id, attribute): (Id, &'a Attribute)| {
            attribute.deprecated.iter().map(move |own| Self {
                fed,
                attribute,
                term: Term { attribute: id, value: own.value.clone() },
                successor: own.successor.as_ref().and_then(|it| it.term(fed)),
                until: own.until,
                is_over: own.until < today,
            })
        };
        fed.attributes_of(None).flat_map(of).collect()
    }

    /// The attribute, if all of it is deprecated.
    pub fn whole(&self) -> Option<Id> {
        self.term.value.is_none().then_some(self.term.attribute)
    }

    pub fn use_by(&self, row: &Row) -> Option<RowUse> {
        let id = self.term.attribute;
        if row.grant.attribute != id && row.when.iter().all(|it| it.attribute != id) {
            return None;
        }
        match &self.term.value {
            None => Some(RowUse { names_it: true, replacement: self.with_next_attribute(row) }),
            Some(value) => {
                let mut tests = row.when.iter().filter(|it| it.attribute == id);
                let names_it =
                    row.grant == self.term || tests.any(|it| it.test.value() == Some(value));
                let replacement = self.with_next_value(row, value).filter(|new| new != row);
                (names_it || replacement.is_some()).then_some(RowUse { names_it, replacement })
            }
        }
    }

    fn with_next_attribute(&self, row: &Row) -> Option<Row> {
        let (old, next) = (self.term.attribute, self.successor.as_ref()?.attribute);
        // A value may have a successor of its own.
        let renamed = |value: &str| {
            let own =
                self.attribute.deprecated.iter().find(|it| it.value.as_deref() == Some(value));
            let same = Term { attribute: next, value: Some(value.to_owned()) };
            match own {
                Some(own) => own.successor.as_ref()?.term(self.fed),
                None => self.allows(next, value).then_some(same),
            }
        };
        let mut row = row.clone();
        for condition in row.when.iter_mut().filter(|it| it.attribute == old) {
            match condition.test.value() {
                Some(value) => *condition = renamed(value)?.into(),
                None => condition.attribute = next,
            }
        }
        match &row.grant.value {
            _ if row.grant.attribute != old => {}
            Some(value) => row.grant = renamed(value)?,
            None => row.grant.attribute = next,
        }
        Some(row)
    }

    fn with_next_value(&self, row: &Row, value: &str) -> Option<Row> {
        let (old, next) = (self.term.attribute, self.successor.clone()?);
        let mut row = row.clone();
        let is_copy = row.grant.value.is_none();
        if let Some(template) = row.value.take() {
            return self.with_next_result(row, &template, value);
        }
        if row.grant == self.term {
            row.grant = next.clone();
        } else if is_copy && row.grant.attribute == old {
            let copied = row
                .when
                .first_mut()
                .filter(|it| self.allows(it.attribute, value) && it.test.passes(value))?;
            copied.test = Test::Is(value.to_owned());
            row.grant = next.clone();
        }
        for (index, condition) in row.when.iter_mut().enumerate() {
            if condition.attribute != old || !condition.test.passes(value) {
                continue;
            }
            if is_copy && index == 0 {
                if self.allows(row.grant.attribute, value) {
                    *condition = Condition::from(next.clone());
                    row.grant.value = Some(value.to_owned());
                }
            } else if next.attribute != old || !condition.test.passes(next.value.as_ref()?) {
                *condition = Condition::from(next.clone());
            }
        }
        Some(row)
    }

    /// The same for a copy that changes its values.
    fn with_next_result(&self, mut row: Row, template: &Template, value: &str) -> Option<Row> {
        let (old, next) = (self.term.attribute, self.successor.clone()?);
        let first = row.when.first().cloned()?;
        let rewrite = template.rewrite(first.test.pattern()).ok()?;
        if row.grant.attribute == old {
            let taken = first.test.pattern().map(Pattern::texts).unwrap_or_default();
            let sources = rewrite.sources(&TextSet::of_texts([value])).and(&taken);
            let [pattern] = Pattern::spelling(&sources)?.try_into().ok()?;
            pattern.check().ok()?;
            (row.when[0].test, row.grant) = (Test::Like(Box::new(pattern)), next);
        } else if first.attribute == old && first.test.passes(value) {
            let result = rewrite.apply(value).filter(|it| self.allows(row.grant.attribute, it))?;
            (row.when[0], row.grant.value) = (next.into(), Some(result));
        } else {
            let asking = row
                .when
                .iter_mut()
                .skip(1)
                .filter(|it| it.attribute == old && it.test.passes(value));
            asking.for_each(|condition| *condition = next.clone().into());
            row.value = Some(template.clone());
        }
        Some(row)
    }

    fn allows(&self, attribute: Id, value: &str) -> bool {
        self.fed.get::<Attribute>(attribute).is_some_and(|own| own.allows(value))
    }
}

/// The same for rows that differ only in the order of their conditions, or in a repeated one.
pub(crate) fn identity(row: &Row) -> Row {
    let mut row = row.canonical();
    crate::base::text::dedupe(&mut row.when);
    row
}
