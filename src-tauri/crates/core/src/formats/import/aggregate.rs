//! A large aggregate of SAML metadata, read one entity at a time.

use std::io::{self, BufRead, Read};

use quick_xml::Reader;
use quick_xml::events::Event;

use super::errors::malformed;
use super::formats::ImportFormat;
use super::metadata::Entities;
use super::part::ImportPart;
use crate::base::encoding::Encoding;
use crate::base::limits::{AGGREGATE_BYTES, AGGREGATE_ENTITIES, FILE_BYTES, MIB, XML_DEPTH};
use crate::base::xml::{Document, local_name};
use crate::base::{Error, ErrorCode, Result};

/// How much of a file tells whether it is one. A smaller one is read whole, like any XML.
pub(crate) const HEAD_BYTES: u64 = MIB;

/// Judges from the first [`HEAD_BYTES`].
pub(crate) fn is_large_aggregate(head: &[u8]) -> bool {
    if (head.len() as u64) < HEAD_BYTES {
        return false;
    }
    let Ok(encoding) = Encoding::of_xml(head) else { return false };
    let text = encoding.for_streams().decode(head).0;
    let mut reader = Reader::from_str(&text);
    loop {
        match reader.read_event() {
            Ok(Event::Start(tag)) => return local_name(tag.name().0) == "EntitiesDescriptor",
            Ok(Event::Decl(_) | Event::Comment(_) | Event::PI(_)) => {}
            Ok(Event::Text(text)) if text.trim().is_empty() => {}
            _ => return false,
        }
    }
}

pub(super) fn read(
    head: &[u8],
    rest: impl Read,
    notes: &mut Vec<String>,
) -> Result<(ImportFormat, Vec<ImportPart>)> {
    let decoder = Encoding::of_xml(head)?.for_streams().new_decoder();
    let window = Window {
        source: head.chain(rest),
        decoder,
        text: String::new(),
        taken: 0..0,
        total: 0,
        line: 1,
        has_ended: false,
    };
    let (mut reader, mut buffer, mut entities) =
        (Reader::from_reader(window), Vec::new(), Entities::default());
    // The tags of the groups around the entity, on one line, and their names.
    let mut groups: Vec<(String, String)> = Vec::new();
    // How deep inside a child of a group.
    let (mut depth, mut is_entity, mut is_closed) = (0usize, false, false);
    loop {
        buffer.clear();
        let event = reader.read_event_into(&mut buffer);
        let window = reader.get_mut();
        let event = event.map_err(|error| window.fault(error))?;
        match &event {
            Event::Start(_) | Event::Empty(_) if is_closed => {
                return Err(window.fault("there is a second root element"));
            }
            Event::Start(_) if depth + groups.len() >= XML_DEPTH => {
                return Err(window.fault(format!("elements are nested more than {XML_DEPTH} deep")));
            }
            Event::Start(tag) if depth == 0 && local_name(tag.name().0) == "EntitiesDescriptor" => {
                groups.push((window.taken().replace(['\r', '\n'], " "), tag.name().0.to_owned()));
            }
            Event::Start(tag) | Event::Empty(tag) => {
                is_entity |= local_name(tag.name().0) == "EntityDescriptor";
                depth += usize::from(matches!(event, Event::Start(_)));
            }
            Event::End(_) if depth == 0 => is_closed = groups.pop().is_some() && groups.is_empty(),
            Event::End(_) => depth -= 1,
            Event::Eof if is_closed => {
                let format = match entities.is_ws_federation {
                    true => ImportFormat::WsFederationMetadata,
                    false => ImportFormat::SamlMetadata,
                };
                return Ok((format, entities.finish()?));
            }
            Event::Eof => return Err(window.fault("the file ends before the aggregate does")),
            _ => {}
        }
        if depth == 0 {
            if std::mem::take(&mut is_entity) {
                take(window, &groups, &mut entities, notes)?;
            }
            window.forget();
        }
    }
}

/// Reads the entity in the window as a document of its own, inside its groups.
fn take<R>(
    window: &Window<R>,
    groups: &[(String, String)],
    entities: &mut Entities,
    notes: &mut Vec<String>,
) -> Result<()> {
    let mut xml = String::from_iter(groups.iter().map(|(tag, _)| tag.as_str()));
    xml.push_str(window.taken());
    xml.extend(groups.iter().rev().map(|(_, name)| format!("</{name}>")));
    let (above, first) = (window.line - 1, entities.parts.len());
    let read = Document::parse(xml.as_bytes()).and_then(|it| entities.take(it.root(), notes));
    read.map_err(|mut error| {
        if let Some(place) = &mut error.place {
            (place.line, place.column) = (place.line.map(|line| line + above), None);
        }
        error
    })?;
    let attributes = entities.parts[first..].iter_mut().flat_map(|part| &mut part.attributes);
    attributes.flat_map(|declared| &mut declared.line).for_each(|line| *line += above);
    if entities.parts.len() > AGGREGATE_ENTITIES {
        return Err(too_large());
    }
    Ok(())
}

fn too_large() -> Error {
    let message = format!(
        "an aggregate has at most {} MiB and {AGGREGATE_ENTITIES} entities, of {} MiB each",
        AGGREGATE_BYTES / MIB,
        FILE_BYTES / MIB
    );
    Error::new(ErrorCode::TooLarge, message).hint("Download the one entity's metadata.")
}

/// The file as UTF-8, from where the current piece began.
struct Window<R> {
    source: R,
    decoder: encoding_rs::Decoder,
    text: String,
    /// The part of `text` that the XML reader has had, less what was forgotten.
    taken: std::ops::Range<usize>,
    total: u64,
    /// At which the current piece begins.
    line: u32,
    has_ended: bool,
}

impl<R> Window<R> {
    fn taken(&self) -> &str {
        self.text.get(self.taken.clone()).unwrap_or_default()
    }

    fn last_line(&self) -> u32 {
        let taken = &self.text.as_bytes()[self.taken.clone()];
        self.line.saturating_add(memchr::memchr_iter(b'\n', taken).count() as u32)
    }

    fn forget(&mut self) {
        (self.line, self.taken.start) = (self.last_line(), self.taken.end);
    }

    fn is_too_large(&self) -> bool {
        self.total > AGGREGATE_BYTES || self.taken.len() as u64 > FILE_BYTES
    }

    fn fault(&self, cause: impl std::fmt::Display) -> Error {
        if self.is_too_large() {
            return too_large();
        }
        malformed(self.last_line(), format!("not well-formed XML: {cause}"), "Download it again.")
    }
}

impl<R: Read> BufRead for Window<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        const CHUNK: u64 = 1 << 16;
        while self.taken.end == self.text.len() && !self.has_ended {
            let mut bytes = Vec::new();
            self.total += self.source.by_ref().take(CHUNK).read_to_end(&mut bytes)? as u64;
            if self.is_too_large() {
                return Err(io::ErrorKind::FileTooLarge.into());
            }
            self.text.drain(..self.text.floor_char_boundary(self.taken.start));
            self.taken = 0..self.text.len();
            self.text.reserve(3 * bytes.len() + 8);
            self.has_ended = bytes.is_empty();
            let (result, _) = self.decoder.decode_to_string_without_replacement(
                &bytes,
                &mut self.text,
                self.has_ended,
            );
            if result != encoding_rs::DecoderResult::InputEmpty {
                self.taken.end = self.text.len();
                return Err(io::Error::other(format!(
                    "this is not valid {} text",
                    self.decoder.encoding().name()
                )));
            }
        }
        Ok(&self.text.as_bytes()[self.taken.end..])
    }

    fn consume(&mut self, amount: usize) {
        self.taken.end += amount;
    }
}

impl<R: Read> Read for Window<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.fill_buf()?.read(buffer)?;
        self.consume(length);
        Ok(length)
    }
}
