//! The file that a proposal travels as: readable XML, of which nothing unknown is passed over.

use jiff::Timestamp;

use super::certificates;
use super::contract::{read_contract, write_contract};
use super::definitions::{read_definition, read_mention, write_definition};
use crate::base::xml::strict::{check_format, fault, known, needed, only, optional, parsed, value};
use crate::base::xml::write::{DECLARATION, element, given, indented, spelled, text};
use crate::base::xml::{Document, Element};
use crate::base::{Error, ErrorCode, Keyword, Result};
use crate::formats::border::{read_summary, write_summary};
use crate::model::*;

const NAMESPACE: &str = "urn:entente:proposal";
/// The newest. A file has the oldest format that can say what it says.
const FORMAT: u32 = 2;
pub(crate) const END: &str = "</proposal>\n";

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Message {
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
    pub thread: Vec<ProposalComment>,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Entry {
    pub number: u32,
    pub by: Side,
    /// The sender's.
    pub answer: Option<Answer>,
    pub change: Amendment,
    pub thread: Vec<ProposalComment>,
}

impl Message {
    /// All but the root's end tag, before which the signature goes.
    pub fn head(&self) -> String {
        let root = vec![
            ("format", given(if self.kind.is_in_format_1() { 1 } else { FORMAT })),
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
            "{DECLARATION}<proposal xmlns=\"{NAMESPACE}\"{}>\n{}",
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
        check_format(root, "proposal", FORMAT)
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

fn write_thread(thread: &[ProposalComment]) -> String {
    let write = |remark: &ProposalComment| {
        let attributes = vec![("by", given(remark.by.word())), ("round", given(remark.round))];
        text("comment", attributes, &remark.text)
    };
    thread.iter().map(write).collect()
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
        Amendment::Contract { service, contract } => {
            ("contract", write_contract(service, contract.as_ref()))
        }
        Amendment::Border { summary, made } => {
            ("border", element("after", vec![("made", given(made))], write_summary(summary)))
        }
        Amendment::TokenService { address, listed } => {
            ("token-service", certificates::write_token_service(address, *listed))
        }
        Amendment::Scope { scope, listed } => ("scope", certificates::write_scope(scope, *listed)),
        Amendment::Certificate { base64, listed, until } => {
            ("certificate", certificates::write_certificate(base64, *listed, *until))
        }
        Amendment::Rollover { side, next, until } => {
            ("rollover", certificates::write_rollover(*side, next, *until))
        }
        Amendment::Entrust { service, entrusted } => {
            let name = if *entrusted { "after" } else { "before" };
            ("entrust", element(name, vec![("service", given(service))], String::new()))
        }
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
    let mention = |(side, own): (Side, &PortableTerm)| {
        let name = if side == Side::Domain { "when" } else { "grant" };
        write_definition(name, &own.attribute, Some(&own.test))
    };
    element(
        name,
        vec![("value", row.value.as_ref().and_then(given))],
        row.mentions().map(mention).collect(),
    )
}

fn write_terms(name: &str, terms: &Terms) -> String {
    let days = terms.days.as_ref().map(|days| Vec::from_iter(days.iter().map(|day| day.word())));
    let attributes = vec![
        ("until", terms.until.and_then(given)),
        ("days", days.map(|days| days.join(" "))),
        ("hours", terms.hours.clone()),
        ("zone", terms.zone.clone()),
        ("calls-per-day", terms.calls_per_day.and_then(given)),
    ];
    element(name, attributes, String::new())
}

fn word<K: Keyword>(element: Element, key: &str) -> Result<K> {
    needed(element, key, K::from_word)
}

fn read_thread(parent: Element) -> Result<Vec<ProposalComment>> {
    let remark = |own| {
        Ok(ProposalComment {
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
        ("contract", Some(own), None) => {
            let service = parsed(known(own, &["service"], &[])?, "service")?;
            Amendment::Contract { service, contract: None }
        }
        ("contract", None, Some(own)) => Amendment::Contract {
            service: parsed(own, "service")?,
            contract: Some(read_contract(own)?),
        },
        ("border", None, Some(own)) => {
            let summary = only(known(own, &["made"], &["summary"])?, "summary")?
                .ok_or_else(|| fault(own, "this change has no summary".to_owned()))?;
            Amendment::Border { summary: read_summary(summary)?.into(), made: parsed(own, "made")? }
        }
        ("token-service", Some(own), None) | ("token-service", None, Some(own)) => {
            certificates::read_token_service(own)?
        }
        ("scope", Some(own), None) | ("scope", None, Some(own)) => certificates::read_scope(own)?,
        ("certificate", Some(own), None) | ("certificate", None, Some(own)) => {
            certificates::read_certificate(own)?
        }
        ("rollover", None, Some(own)) => certificates::read_rollover(own)?,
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
    let grant = only(known(row, &["value"], &["when", "grant"])?, "grant")?
        .ok_or_else(|| fault(row, "this row grants nothing".to_owned()))?;
    Ok(PortableRow {
        value: optional(row, "value", |text| Some(Template(text.to_owned())))?,
        when: row.parts("when").map(read_mention).collect::<Result<_>>()?,
        grant: read_mention(grant)?,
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
