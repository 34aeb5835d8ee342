//! Patterns and templates in a mapping table: `group like CN=*`, and the columns for the rest.

use super::builder::PlanBuilder;
use crate::base::Result;
use crate::formats::import::Cell;
use crate::formats::import::table::{Column, Entry, HeadedSheet, key, split_list};
use crate::model::{Attribute, Condition, Id, LIKE, Pattern, Row, Template, Test};

/// The place of the column that holds templates. Its title alone says too little.
pub(super) fn template_column(headed: &HeadedSheet) -> Option<usize> {
    let has_one = |at| headed.entries().any(|entry| Template::is_one(&entry.cell(Some(at)).raw));
    let is_it = |&(at, title): &(usize, &str)| {
        ["value", "template", "valuetemplate"].contains(&&*key(title)) && has_one(at)
    };
    headed.others().find(is_it).map(|(at, _)| at)
}

impl PlanBuilder {
    /// `None` unless the text is such as `group like CN=*`.
    pub(super) fn pattern(&mut self, owner: Option<Id>, text: &str) -> Result<Option<Condition>> {
        let name = text.split(['=', '<', '>']).next().unwrap_or(text);
        let at = name.to_ascii_lowercase().find(LIKE);
        let Some(at) = at.filter(|_| self.find_attribute(owner, name.trim()).is_none()) else {
            return Ok(None);
        };
        let attribute = self.attribute(owner, text[..at].trim())?;
        let pattern = Pattern::parse(&text[at + LIKE.len()..])?;
        self.fed.require::<Attribute>(attribute)?.check_pattern(&pattern)?;
        Ok(Some(Condition { attribute, test: Test::Like(Box::new(pattern)) }))
    }
}

/// Gives the row's first pattern what the columns `except` and `ignore case` say. With none, its
/// first condition becomes one.
pub(super) fn refine(entry: Entry, when: &mut [Condition]) -> Result<()> {
    let except = entry.read(Column::Except, |cell| split_list(cell.text()?))?;
    let ignore_case = entry.read(Column::IgnoreCase, Cell::yes_or_no)?.unwrap_or(false);
    if except.is_empty() && !ignore_case {
        return Ok(());
    }
    let at = when.iter().position(|it| it.test.pattern().is_some()).unwrap_or(0);
    let mut pattern = match when.get(at).map(|first| &first.test) {
        Some(Test::Like(pattern)) => Pattern::clone(pattern),
        Some(Test::Any) => Pattern::like(["*"]),
        Some(Test::Is(value)) if except.is_empty() => Pattern::like([Pattern::escaped(value)]),
        _ => {
            let column = if except.is_empty() { Column::IgnoreCase } else { Column::Except };
            let hint = "Write the attribute as in `group like app-*`, and leave its value empty.";
            return entry.refuse(column, "this row has no pattern", hint);
        }
    };
    pattern.except.extend(except.into_iter().map(|(item, _)| item));
    pattern.ignore_case |= ignore_case;
    when[at].test = Test::Like(Box::new(pattern));
    Ok(())
}

/// Gives the row the template in this column, if the cell has one.
pub(super) fn fill_in(entry: Entry, column: Option<usize>, row: &mut Row) -> Result<()> {
    let Some(at) = column.filter(|&at| !entry.cell(Some(at)).is_empty()) else { return Ok(()) };
    row.value = entry.read_at(Some(at), |cell| {
        let template = Template(cell.text()?.to_owned());
        template.rewrite(row.when.first().and_then(|first| first.test.pattern()))?;
        Ok(Some(template))
    })?;
    row.normalize();
    Ok(())
}
