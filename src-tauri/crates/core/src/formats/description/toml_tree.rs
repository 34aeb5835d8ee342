//! TOML values that know where they stand, so that every error has its line.

use std::ops::Range;

use jiff::Timestamp;
use jiff::civil::Date;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::base::{Error, ErrorCode, Keyword, Place, Result};

pub(super) struct File<'a> {
    pub name: &'a str,
    pub text: &'a str,
}

impl<'a> File<'a> {
    pub fn parse(&self) -> Result<Spanned<DeValue<'a>>> {
        super::size::check_size(self.name, self.text)?;
        let root = DeTable::parse(self.text).map_err(|error| {
            let offset = error.span().map_or(0, |span| span.start);
            Error::new(ErrorCode::Malformed, format!("not valid TOML: {}", error.message()))
                .hint(self.likely_cause(offset))
                .at(self.place(offset))
        })?;
        Ok(Spanned::new(root.span(), DeValue::Table(root.into_inner())))
    }

    /// What an editor does not show, or a paste brings along.
    fn likely_cause(&self, offset: usize) -> &'static str {
        let (before, after) = self.text.split_at(self.text.floor_char_boundary(offset));
        let line = [before.rsplit('\n').next(), after.split('\n').next()]
            .map(Option::unwrap_or_default)
            .concat();
        if self.text.trim_start().starts_with('<') {
            "This looks like XML. A federation is a `.toml` description or an `.entente` workspace."
        } else if line.trim_end().contains('\r') {
            "Its lines end in a lone carriage return. Save it with LF or CRLF line ends."
        } else if line.starts_with("```") {
            "Remove the Markdown fence, the lines that start with three backticks."
        } else if line.contains(|c: char| !c.is_ascii() && (c.is_whitespace() || c == '\u{200B}')) {
            "This line has a no-break or invisible space. Type a plain space in its place."
        } else {
            "Mend it in an editor. Text needs straight quotes, and a Windows path needs 'single' ones."
        }
    }

    pub fn place(&self, offset: usize) -> Place {
        Place::at(self.name, self.text, offset)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Value<'a> {
    file: &'a File<'a>,
    key: &'a str,
    value: &'a Spanned<DeValue<'a>>,
}

impl<'a> Value<'a> {
    pub fn root(file: &'a File<'a>, value: &'a Spanned<DeValue<'a>>) -> Self {
        Self { file, key: "description", value }
    }

    pub fn span(self) -> Range<usize> {
        self.value.span()
    }

    /// Blames this value for an error.
    pub fn blame(self, error: Error) -> Error {
        error.at(self.file.place(self.span().start))
    }

    pub fn invalid(self, message: impl Into<String>, hint: impl Into<String>) -> Error {
        self.blame(Error::invalid(message).hint(hint))
    }

    fn expected(self, what: &str, example: &str) -> Error {
        let (key, found) = (self.key, self.value.get_ref().type_str());
        let message = format!("`{key}` has a value of type {found} where {what} belongs");
        self.invalid(message, format!("Write it as in {example}."))
    }

    pub fn text(self) -> Result<&'a str> {
        let text = self.value.get_ref().as_str();
        text.ok_or_else(|| self.expected("text", "`\"text\"`, with quotes"))
    }

    pub fn string(self) -> Result<String> {
        self.text().map(str::to_owned)
    }

    /// Reads the text with `parse`, and blames this value if that fails.
    pub fn parsed<T>(self, parse: impl FnOnce(&str) -> Result<T>) -> Result<T> {
        parse(self.text()?).map_err(|error| self.blame(error))
    }

    pub fn boolean(self) -> Result<bool> {
        let flag = self.value.get_ref().as_bool();
        flag.ok_or_else(|| self.expected("true or false", "`true`, without quotes"))
    }

    pub fn integer<T: TryFrom<i64>>(self) -> Result<T> {
        let digits = self.value.get_ref().as_integer();
        let digits = digits.ok_or_else(|| self.expected("a whole number", "`42`"))?;
        let number = i64::from_str_radix(digits.as_str(), digits.radix()).ok();
        number.and_then(|number| T::try_from(number).ok()).ok_or_else(|| {
            let hint = "Use a smaller number, not below zero.";
            self.invalid(format!("`{}` is out of range", self.key), hint)
        })
    }

    pub fn is_integer(self) -> bool {
        self.value.get_ref().is_integer()
    }

    /// Asking is cheap, whereas an error counts the file's lines.
    pub fn is_table(self) -> bool {
        self.value.get_ref().as_table().is_some()
    }

    pub fn is_list(self) -> bool {
        self.value.get_ref().as_array().is_some()
    }

    pub fn keyword<K: Keyword>(self) -> Result<K> {
        self.parsed(|word| K::parse(&format!("`{}`:", self.key), word))
    }

    pub fn date(self) -> Result<Date> {
        let text = self.date_text()?;
        let date = text.parse().ok().filter(|_| text.len() == "2027-06-30".len());
        let hint = "Write it as in `2027-06-30`, with no time.";
        date.ok_or_else(|| self.invalid(format!("`{text}` is not a day"), hint))
    }

    pub fn moment(self) -> Result<Timestamp> {
        crate::model::parse_moment(&self.date_text()?).map_err(|error| self.blame(error))
    }

    fn date_text(self) -> Result<String> {
        match self.value.get_ref() {
            DeValue::Datetime(datetime) => Ok(datetime.to_string()),
            DeValue::String(text) => Ok(text.to_string()),
            _ => Err(self.expected("a date", "`2027-06-30`")),
        }
    }

    pub fn list<T>(self, item: impl FnMut(Self) -> Result<T>) -> Result<Vec<T>> {
        let example = format!("`{0} = [ … ]`, or with `[[…{0}]]` headers", self.key);
        let items =
            self.value.get_ref().as_array().ok_or_else(|| self.expected("a list", &example))?;
        items.iter().map(|value| Self { value, ..self }).map(item).collect()
    }

    /// A table that may have any key.
    pub fn open_table(self) -> Result<TomlTable<'a>> {
        let entries = self.value.get_ref().as_table();
        let entries = entries.ok_or_else(|| self.expected("a table", "`{ key = value }`"))?;
        Ok(TomlTable { value: self, entries })
    }

    /// A table that has no other keys than these.
    pub fn table(self, keys: &[&str]) -> Result<TomlTable<'a>> {
        let table = self.open_table()?;
        let unknown = table.entries.keys().filter(|key| !keys.contains(&key.get_ref().as_ref()));
        let Some(key) = unknown.min_by_key(|key| key.span().start) else { return Ok(table) };
        let what = format!("key in `{}`:", self.key);
        let error = Error::unknown(&what, key.get_ref(), keys.iter().copied());
        Err(error.at(self.file.place(key.span().start)))
    }
}

#[derive(Clone, Copy)]
pub(super) struct TomlTable<'a> {
    pub value: Value<'a>,
    entries: &'a DeTable<'a>,
}

impl<'a> TomlTable<'a> {
    pub fn get(self, key: &'static str) -> Option<Value<'a>> {
        self.entries.get(key).map(|value| Value { key, value, ..self.value })
    }

    pub fn need(self, key: &'static str) -> Result<Value<'a>> {
        self.get(key).ok_or_else(|| {
            let hint = match key {
                "when" => "Add it. For something that always holds, write `when = []`.".to_owned(),
                "federation" => {
                    "Add a `[federation]` table with `name` and `token_service`.".to_owned()
                }
                _ => format!("Add `{key} = …`."),
            };
            self.value.invalid(format!("`{key}` is missing from this `{}`", self.value.key), hint)
        })
    }

    pub fn optional<T>(
        self,
        key: &'static str,
        read: impl FnOnce(Value<'a>) -> Result<T>,
    ) -> Result<Option<T>> {
        self.get(key).map(read).transpose()
    }

    /// The items of a list that may be left out.
    pub fn each<T>(
        self,
        key: &'static str,
        item: impl FnMut(Value<'a>) -> Result<T>,
    ) -> Result<Vec<T>> {
        Ok(self.optional(key, |list| list.list(item))?.unwrap_or_default())
    }

    pub fn tables(self, key: &'static str, keys: &[&str]) -> Result<Vec<Self>> {
        self.each(key, |item| item.table(keys))
    }

    /// From its start to the end of its last value, leaving out the keys that hold other records.
    pub fn extent(self, others: &[&str]) -> Range<usize> {
        let own = self.entries.iter().filter(|(key, _)| !others.contains(&key.get_ref().as_ref()));
        let span = self.value.span();
        span.start..own.map(|(_, value)| value.span().end).fold(span.end, usize::max)
    }
}
