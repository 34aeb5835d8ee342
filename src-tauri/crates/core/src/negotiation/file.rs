//! The file that a proposal travels as: readable XML, of which nothing unknown is passed over.

use jiff::Timestamp;

use crate::model::*;
use crate::xml::{Document, Element, escape};
use crate::{Error, ErrorCode, Place, Result};

const NAMESPACE: &str = "urn:entente:proposal";
const FORMAT: u32 = 1;
pub(super) const END: &str = "</proposal>\n";

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Message {
    pub reference: String,
    pub round: u32,
    /// The digest of the file that this one answers.
    pub answers: Option<String>,
    pub at: Timestamp,
    pub federation: String,
    pub kind: SubjectKind,
    pub domain: String,
    pub provider: Option<String>,
    pub from: Side,
    pub stance: Stance,
    pub title: String,
    pub entries: Vec<Entry>,
    pub thread: Vec<Remark>,
}

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Entry {
    pub number: u32,
    pub by: Side,
    /// The sender's.
    pub answer: Option<Answer>,
    pub change: Amendment,
    pub thread: Vec<Remark>,
}

type Attributes = Vec<(&'static str, Option<String>)>;

fn given(value: impl ToString) -> Option<String> {
    Some(value.to_string())
}

fn spelled(attributes: Attributes, separator: &str) -> String {
    attributes
        .into_iter()
        .filter_map(|(key, value)| Some(format!("{separator}{key}=\"{}\"", escape(&value?))))
        .collect()
}

/// Each child is indented one step further; no text has a raw line break.
fn element(name: &str, attributes: Attributes, children: String) -> String {
    match (spelled(attributes, " "), children.is_empty()) {
        (attributes, true) => format!("<{name}{attributes}/>\n"),
        (attributes, false) => format!("<{name}{attributes}>\n{}</{name}>\n", indented(&children)),
    }
}

fn indented(lines: &str) -> String {
    lines.lines().map(|line| format!("  {line}\n")).collect()
}

fn text(name: &str, attributes: Attributes, text: &str) -> String {
    format!("<{name}{}>{}</{name}>\n", spelled(attributes, " "), escape(text))
}

impl Message {
    /// All but the root's end tag, before which the signature goes.
    pub fn head(&self) -> String {
        let root = vec![
            ("format", given(FORMAT)),
            ("reference", given(&self.reference)),
            ("round", given(self.round)),
            ("answers", self.answers.clone()),
            ("at", given(format!("{:.0}", self.at))),
            ("federation", given(&self.federation)),
            ("subject", given(self.kind.word())),
            ("domain", given(&self.domain)),
            ("provider", self.provider.clone()),
            ("from", given(self.from.word())),
            ("stance", given(self.stance.word())),
        ];
        let body = text("title", Vec::new(), &self.title)
            + &write_thread(&self.thread)
            + &self.entries.iter().map(write_entry).collect::<String>();
        format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<proposal xmlns=\"{NAMESPACE}\"{}>\n{}",
            spelled(root, "\n    "),
            indented(&body)
        )
    }

    /// Whether the document is a proposal that this release can read.
    pub fn check_kind(document: &Document) -> Result<()> {
        let root = document.root();
        if (root.name(), root.namespace()) != ("proposal", NAMESPACE) {
            return Err(Error::new(ErrorCode::WrongKind, "this is not an Entente proposal")
                .hint("Choose the file that the other side sent."));
        }
        match parsed::<u32>(root, "format")? {
            FORMAT => Ok(()),
            newer => Err(Error::new(
                ErrorCode::Newer,
                format!("this proposal has format {newer}, and this Entente reads up to {FORMAT}"),
            )
            .hint("Update Entente to open it.")),
        }
    }

    pub fn read(document: &Document) -> Result<Self> {
        let keys = [
            "format",
            "reference",
            "round",
            "answers",
            "at",
            "federation",
            "subject",
            "domain",
            "provider",
            "from",
            "stance",
        ];
        let root = known(document.root(), &keys, &["title", "comment", "change", "Signature"])?;
        Ok(Self {
            reference: parsed(root, "reference")?,
            round: parsed(root, "round")?,
            answers: value(root, "answers"),
            at: parsed(root, "at")?,
            federation: parsed(root, "federation")?,
            kind: word(root, "subject")?,
            domain: parsed(root, "domain")?,
            provider: value(root, "provider"),
            from: word(root, "from")?,
            stance: word(root, "stance")?,
            title: only(root, "title")?.map(Element::text).unwrap_or_default(),
            entries: root.parts("change").map(read_entry).collect::<Result<_>>()?,
            thread: read_thread(root)?,
        })
    }
}

fn write_thread(thread: &[Remark]) -> String {
    thread
        .iter()
        .map(|remark| {
            text(
                "comment",
                vec![("by", given(remark.by.word())), ("round", given(remark.round))],
                &remark.text,
            )
        })
        .collect()
}

fn write_entry(entry: &Entry) -> String {
    fn both<T>(
        before: Option<&T>,
        after: Option<&T>,
        write: impl Fn(&str, &T) -> String,
    ) -> String {
        [("before", before), ("after", after)]
            .into_iter()
            .filter_map(|(name, own)| Some(write(name, own?)))
            .collect()
    }
    let (kind, body) = match &entry.change {
        Amendment::Row { before, after } => {
            ("row", both(before.as_ref(), after.as_ref(), write_row))
        }
        Amendment::Attribute { before, after } => (
            "attribute",
            both(before.as_ref(), after.as_ref(), |name, own| write_definition(name, own, None)),
        ),
        Amendment::Terms { before, after } => {
            ("terms", both(Some(before), Some(after), write_terms))
        }
        Amendment::Entrust { service, entrusted } => (
            "entrust",
            element(
                if *entrusted { "after" } else { "before" },
                vec![("service", given(service))],
                String::new(),
            ),
        ),
    };
    let answer = entry.answer.map(|answer| answer.word().to_owned());
    let attributes = vec![
        ("number", given(entry.number)),
        ("kind", given(kind)),
        ("by", given(entry.by.word())),
        ("answer", answer),
    ];
    element("change", attributes, body + &write_thread(&entry.thread))
}

fn write_row(name: &str, row: &PortableRow) -> String {
    let mention = |(side, own): (Side, &Mention)| {
        write_definition(
            if side == Side::Domain { "when" } else { "grant" },
            &own.attribute,
            Some(&own.test),
        )
    };
    element(name, Vec::new(), row.mentions().map(mention).collect())
}

const TESTS: [&str; 5] = ["is", "below", "at-most", "above", "at-least"];

fn write_definition(name: &str, own: &Definition, test: Option<&Test>) -> String {
    let test = match test {
        Some(Test::Is(value)) => (TESTS[0], given(value)),
        Some(Test::Below(bound)) => (TESTS[1], given(bound.0)),
        Some(Test::AtMost(bound)) => (TESTS[2], given(bound.0)),
        Some(Test::Above(bound)) => (TESTS[3], given(bound.0)),
        Some(Test::AtLeast(bound)) => (TESTS[4], given(bound.0)),
        Some(Test::Any) | None => (TESTS[0], None),
    };
    let attributes = vec![
        ("name", given(&own.name)),
        test,
        ("uri", given(&own.uri)),
        ("type", given(own.value_type.word())),
        ("closed", given(own.values.is_some())),
        ("label", own.label.clone()),
        ("description", own.description.clone()),
    ];
    element(
        name,
        attributes,
        own.values.iter().flatten().map(|value| text("value", Vec::new(), value)).collect(),
    )
}

fn write_terms(name: &str, terms: &Terms) -> String {
    let attributes = vec![
        ("until", terms.until.and_then(given)),
        (
            "days",
            terms
                .days
                .as_ref()
                .map(|days| days.iter().map(|day| day.word()).collect::<Vec<_>>().join(" ")),
        ),
        ("hours", terms.hours.clone()),
        ("zone", terms.zone.clone()),
        ("calls-per-day", terms.calls_per_day.and_then(given)),
    ];
    element(name, attributes, String::new())
}

fn fault(element: Element, what: String) -> Error {
    Error::new(ErrorCode::Malformed, what)
        .hint("Ask its sender to export it again, and check that you both run the same Entente.")
        .at(Place::line("", element.line()))
}

/// The element, if it has no other attributes and children than these.
fn known<'a>(element: Element<'a>, keys: &[&str], children: &[&str]) -> Result<Element<'a>> {
    let attributes = element.attributes().filter(|own| own.declares().is_none());
    let key = attributes
        .filter(|own| !keys.contains(&own.name()) || !own.namespace().is_empty())
        .map(|own| own.name())
        .next();
    let is_ours = |child: &Element| {
        children.contains(&child.name())
            && (child.namespace() == NAMESPACE || child.name() == "Signature")
    };
    match key.or_else(|| element.children().find(|child| !is_ours(child)).map(Element::name)) {
        Some(name) => {
            Err(fault(element, format!("`{name}` has no meaning in `{}`", element.name())))
        }
        None => Ok(element),
    }
}

fn value(element: Element, key: &str) -> Option<String> {
    element.attribute(key).map(|found| found.value().into_owned())
}

fn optional<T>(element: Element, key: &str, read: impl Fn(&str) -> Option<T>) -> Result<Option<T>> {
    value(element, key)
        .map(|text| {
            read(&text).ok_or_else(|| fault(element, format!("`{key}` cannot be `{text}`")))
        })
        .transpose()
}

fn needed<T>(element: Element, key: &str, read: impl Fn(&str) -> Option<T>) -> Result<T> {
    optional(element, key, read)?
        .ok_or_else(|| fault(element, format!("`{}` lacks `{key}`", element.name())))
}

fn parsed<T: std::str::FromStr>(element: Element, key: &str) -> Result<T> {
    needed(element, key, |text| text.parse().ok())
}

fn word<K: Keyword>(element: Element, key: &str) -> Result<K> {
    needed(element, key, K::from_word)
}

fn only<'a>(parent: Element<'a>, name: &'a str) -> Result<Option<Element<'a>>> {
    parent.parts(name).nth(1).map_or(Ok(parent.parts(name).next()), |second| {
        Err(fault(second, format!("`{name}` is given twice")))
    })
}

fn read_thread(parent: Element) -> Result<Vec<Remark>> {
    let remark = |own| {
        Ok(Remark {
            by: word(known(own, &["by", "round"], &[])?, "by")?,
            round: parsed(own, "round")?,
            text: own.text(),
        })
    };
    parent.parts("comment").map(remark).collect()
}

fn read_entry(entry: Element) -> Result<Entry> {
    known(entry, &["number", "kind", "by", "answer"], &["before", "after", "comment"])?;
    let (before, after) = (only(entry, "before")?, only(entry, "after")?);
    let definition = |own: Option<Element>| {
        own.map(|own| read_definition(own, &["label", "description"])).transpose()
    };
    let change = match (parsed::<String>(entry, "kind")?.as_str(), before, after) {
        ("row", ..) => Amendment::Row {
            before: before.map(read_row).transpose()?,
            after: after.map(read_row).transpose()?,
        },
        ("attribute", ..) => {
            Amendment::Attribute { before: definition(before)?, after: definition(after)? }
        }
        ("terms", Some(before), Some(after)) => {
            Amendment::Terms { before: read_terms(before)?, after: read_terms(after)? }
        }
        ("entrust", Some(own), None) | ("entrust", None, Some(own)) => Amendment::Entrust {
            service: parsed(known(own, &["service"], &[])?, "service")?,
            entrusted: after.is_some(),
        },
        (kind, ..) => return Err(fault(entry, format!("this is no change of the kind `{kind}`"))),
    };
    Ok(Entry {
        number: parsed(entry, "number")?,
        by: word(entry, "by")?,
        answer: optional(entry, "answer", Answer::from_word)?,
        change,
        thread: read_thread(entry)?,
    })
}

fn read_row(row: Element) -> Result<PortableRow> {
    let grant = only(known(row, &[], &["when", "grant"])?, "grant")?
        .ok_or_else(|| fault(row, "this row grants nothing".to_owned()))?;
    Ok(PortableRow {
        when: row.parts("when").map(read_mention).collect::<Result<_>>()?,
        grant: read_mention(grant)?,
    })
}

fn read_mention(mention: Element) -> Result<Mention> {
    let bound = |key| parsed(mention, key).map(Bound);
    let test = match TESTS
        .iter()
        .enumerate()
        .filter(|(_, key)| mention.attribute(key).is_some())
        .collect::<Vec<_>>()[..]
    {
        [] => Test::Any,
        [(0, key)] => Test::Is(parsed(mention, key)?),
        [(index, key)] => {
            [Test::Below, Test::AtMost, Test::Above, Test::AtLeast][index - 1](bound(key)?)
        }
        _ => return Err(fault(mention, "a condition has one test".to_owned())),
    };
    Ok(Mention { attribute: read_definition(mention, &TESTS)?, test })
}

fn read_definition(own: Element, further: &[&str]) -> Result<Definition> {
    let is_closed: bool = parsed(own, "closed")?;
    known(
        own,
        &[&["name", "uri", "type", "closed"], further].concat(),
        if is_closed { &["value"] } else { &[] },
    )?;
    Ok(Definition {
        name: parsed(own, "name")?,
        uri: needed(own, "uri", |uri| {
            Some(uri.to_owned()).filter(|uri| !uri.is_empty() && uri.trim() == uri)
        })?,
        value_type: word(own, "type")?,
        values: is_closed.then(|| own.parts("value").map(Element::text).collect()),
        label: value(own, "label"),
        description: value(own, "description"),
    })
}

fn read_terms(terms: Element) -> Result<Terms> {
    known(terms, &["until", "days", "hours", "zone", "calls-per-day"], &[])?;
    Ok(Terms {
        until: optional(terms, "until", |day| day.parse().ok())?,
        days: optional(terms, "days", |days| {
            days.split_whitespace().map(Day::from_word).collect()
        })?,
        hours: value(terms, "hours"),
        zone: value(terms, "zone"),
        calls_per_day: optional(terms, "calls-per-day", |calls| calls.parse().ok())?,
    })
}
