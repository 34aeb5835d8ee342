//! A file that was read and not yet imported.

use std::io::Read;
use std::path::Path;

use rustc_hash::FxHashSet;

use super::aggregate::{HEAD_BYTES, is_large_aggregate};
use super::errors::{UNKNOWN_FORMAT, entries_only, unknown_format, wrong_kind};
use super::formats::ImportFormat;
use super::importer::{Holds, ImportAs, Input};
use super::part::{DeclaredAttribute, ImportPart};
use super::vocabularies::VOCABULARIES;
use super::{aggregate, table, token};
use crate::base::encoding::Encoding;
use crate::base::limits::{FILE_BYTES, MIB};
use crate::base::text::{Lines, count, dedupe, listing};
use crate::base::xml::Document;
use crate::base::{Error, ErrorCode, Keyword, Place, Result};

/// A file that was read and not yet imported.
#[derive(Debug)]
pub struct ImportFile {
    pub(crate) name: String,
    pub(crate) format: ImportFormat,
    pub(crate) parts: Vec<ImportPart>,
    pub(crate) notes: Vec<String>,
}

impl ImportFile {
    /// Tells the format from the content. `name` is only what messages call the file.
    pub fn read(name: &str, bytes: &[u8]) -> Result<Self> {
        Self::read_from(name, bytes)
    }

    /// A large aggregate of metadata is never held in memory whole.
    pub fn read_from(name: &str, mut source: impl Read) -> Result<Self> {
        let (mut bytes, mut notes) = (Vec::new(), Vec::new());
        let failed = |error| Error::io(Path::new(name), "read the file", &error);
        source.by_ref().take(HEAD_BYTES).read_to_end(&mut bytes).map_err(failed)?;
        let read = if is_large_aggregate(&bytes) {
            aggregate::read(&bytes, source, &mut notes)
        } else {
            source.take(FILE_BYTES).read_to_end(&mut bytes).map_err(failed)?;
            read_any(&bytes, &mut notes)
        };
        let (format, parts) = read.map_err(|error| with_advice(error).named(name))?;
        if let [only] = &parts[..] {
            notes.extend(only.notes.iter().cloned());
        }
        dedupe(&mut notes);
        Ok(Self { name: name.to_owned(), format, parts, notes })
    }

    /// What messages call the file.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What it turned out to be.
    pub fn format(&self) -> ImportFormat {
        self.format
    }

    /// The entities, dialects, realms or sheets that one can choose from.
    pub fn parts(&self) -> &[ImportPart] {
        &self.parts
    }

    /// What the reader assumed or left out.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The attributes that the named parts declare, each once. No name means every part.
    pub fn attributes(&self, parts: &[String]) -> Result<Vec<DeclaredAttribute>> {
        let mut all = ImportPart::default();
        let chosen = if self.format.is_tabular() {
            self.chosen(parts, ImportAs::Attributes)?
        } else {
            self.named(parts)?
        };
        for part in chosen {
            let declared = match &part.sheet {
                Some(sheet) => table::HeadedSheet::of(sheet, ImportAs::Attributes)
                    .and_then(|table| table::attributes(&table, &mut Vec::new())),
                None if self.holds() == Holds::Accounts => Err(entries_only()),
                None => Ok(part.attributes.clone()),
            };
            let declared = declared.map_err(|error| error.named(&self.name))?;
            declared.into_iter().for_each(|attribute| all.declare(attribute));
        }
        Ok(all.attributes)
    }

    /// What the file can be imported as, the likeliest first.
    pub fn readings(&self) -> Vec<ImportAs> {
        match self.holds() {
            Holds::TokenService | Holds::Attributes => return vec![ImportAs::Attributes],
            Holds::Subject => return vec![ImportAs::Users, ImportAs::Attributes],
            Holds::Accounts => return vec![ImportAs::Users],
            Holds::Table => {}
        }
        let sheets = self.parts.iter().filter_map(|part| part.sheet.as_ref());
        let mut readings: Vec<ImportAs> = sheets.flat_map(table::readings).collect();
        // With titles of the user's own, it may be anything.
        if readings.is_empty() {
            readings = [&ImportAs::ALL[1..], &[ImportAs::Attributes]].concat();
        }
        dedupe(&mut readings);
        readings
    }

    /// A name for the domain that the chosen part describes, if it names a token service.
    pub fn domain_name(&self, parts: &[String]) -> Option<String> {
        match self.named(parts).ok()?.as_slice() {
            [only] => only.domain_name(),
            _ => None,
        }
    }

    pub(crate) fn holds(&self) -> Holds {
        self.format.importer().holds
    }

    pub(crate) fn named(&self, ids: &[String]) -> Result<Vec<&ImportPart>> {
        let known = || self.parts.iter().map(|part| part.id.as_str());
        let (all, wanted) = (FxHashSet::from_iter(known()), FxHashSet::from_iter(ids));
        if let Some(id) = ids.iter().find(|id| !all.contains(id.as_str())) {
            return Err(Error::unknown(self.format.part_noun(), id, known()).named(&self.name));
        }
        Ok(self.parts.iter().filter(|part| ids.is_empty() || wanted.contains(&part.id)).collect())
    }

    /// The named parts, or else those that are plainly meant.
    pub(crate) fn chosen(&self, ids: &[String], reading: ImportAs) -> Result<Vec<&ImportPart>> {
        const LISTED: usize = 8;
        let mut parts = self.named(ids)?;
        if !ids.is_empty() || self.format.importer().is_one_whole {
            return Ok(parts);
        }
        let mut narrow = |keep: &dyn Fn(&ImportPart) -> bool| {
            if parts.iter().any(|part| keep(part)) {
                parts.retain(|part| keep(part));
            }
        };
        let fits = |part: &ImportPart| part.sheet.as_ref().is_some_and(|s| table::fits(s, reading));
        narrow(&fits);
        narrow(&|part| fits(part) && part.id.trim().eq_ignore_ascii_case(reading.word()));
        narrow(&|part| part.sheet.as_ref().is_some_and(|sheet| table::says(sheet, reading)));
        // If no sheet fits, reading the first one says what it lacks.
        if self.format.is_tabular() && !parts.iter().any(|part| fits(part)) {
            parts.truncate(1);
        }
        if parts.len() <= 1 {
            return Ok(parts);
        }
        let noun = self.format.part_noun();
        let many = count(parts.len(), noun).replace("entitys", "entities");
        let ids = listing(parts.iter().map(|part| format!("`{}`", part.id)), LISTED);
        let message = format!("the file holds {many}: choose which to import");
        Err(Error::new(ErrorCode::Unchosen, message)
            .hint(format!("They are {ids}."))
            .named(&self.name))
    }
}

type Detected = (ImportFormat, Vec<ImportPart>);

fn read_any(bytes: &[u8], notes: &mut Vec<String>) -> Result<Detected> {
    if bytes.len() as u64 > FILE_BYTES {
        let message = format!("the file is larger than {} MiB", FILE_BYTES / MIB);
        return Err(Error::new(ErrorCode::TooLarge, message).hint("Split it."));
    }
    if let Some(found) = detect(Input::Bytes(bytes), notes)? {
        return Ok(found);
    }
    if bytes.starts_with(b"\xD0\xCF\x11\xE0") {
        return Err(wrong_kind("this is an old or password-protected Office file")
            .hint("Save it as .xlsx, without a password, or as CSV."));
    }
    let first = bytes.iter().find(|byte| byte.is_ascii_graphic());
    if first == Some(&b'<') {
        return read_xml(&Document::parse(bytes)?, notes);
    }
    let text = decode(bytes, notes)?;
    if text.trim().is_empty() {
        Err(wrong_kind("the file is empty").hint("Save or copy it again."))
    } else if text.trim_start().starts_with('<') {
        read_xml(&Document::parse(text.trim_start().as_bytes())?, notes)
    } else if let Some(found) = detect(Input::Text(&text), notes)? {
        Ok(found)
    } else if let Some(xml) = token::unwrapped(&text) {
        read_xml(&Document::parse(&xml)?, notes)
    } else {
        let unknown = || unknown_format("this is not a kind of file that Entente imports");
        detect(Input::OtherText(&text), notes)?.ok_or_else(unknown)
    }
}

fn detect(input: Input, notes: &mut Vec<String>) -> Result<Option<Detected>> {
    let read = |&format: &ImportFormat| {
        let parts = (format.importer().read)(input, notes).transpose()?;
        Some(parts.map(|parts| (format, parts)))
    };
    ImportFormat::ALL.iter().find_map(read).transpose()
}

fn with_advice(error: Error) -> Error {
    if error.field != Some(UNKNOWN_FORMAT) {
        return error;
    }
    let hint = Vec::from_iter([ImportFormat::advice()].into_iter().chain(error.hint)).join(" ");
    Error { hint: Some(hint), field: None, ..error }
}

fn read_xml(document: &Document, notes: &mut Vec<String>) -> Result<Detected> {
    let root = document.root();
    if let Some(found) = detect(Input::Xml(root), notes)? {
        return Ok(found);
    }
    let name = root.qualified_name();
    let message = format!("this XML declares no attributes: its root element is `{name}`");
    Err(match root.name() {
        "definitions" | "description" | "Policy" => {
            wrong_kind(message).hint("It is a contract: add it as a service.")
        }
        _ => unknown_format(message),
    })
}

/// Unicode, or else Windows-1252, as Excel and Notepad save in Western Europe and the Americas.
fn decode(bytes: &[u8], notes: &mut Vec<String>) -> Result<String> {
    let text = Encoding::of_text(bytes).decode(bytes).or_else(|error| {
        let text = encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned();
        let is_partly_utf8 = bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii());
        // Other scripts' code pages turn into whole words of accented letters.
        let is_other_script = bytes.split(u8::is_ascii).any(|run| run.len() > 3);
        if bytes.contains(&0) {
            return Ok(text);
        }
        if is_partly_utf8 || is_other_script {
            return Err(error.hint("Save the file as UTF-8; in Excel, choose “CSV UTF-8”."));
        }
        notes.push("The file is not Unicode, and was read as Windows-1252: check accents.".into());
        Ok(text)
    })?;
    if let Some(at) = text.find('\0') {
        let place = Place::line("", Lines::of(&text).line(at));
        return Err(unknown_format("this is not text in UTF-8, UTF-16 or Windows-1252").at(place));
    }
    Ok(unfenced(text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}')).to_owned())
}

/// What is copied from a chat or a wiki comes between Markdown's fences. Lines keep their numbers.
fn unfenced(text: &str) -> &str {
    let inside = text.strip_prefix("```").and_then(|rest| rest.trim_end().strip_suffix("```"));
    inside.and_then(|inside| Some(&inside[inside.find(['\r', '\n'])?..])).unwrap_or(text)
}

impl ImportFile {
    /// One of the [`VOCABULARIES`], by name.
    pub fn vocabulary(name: &str) -> Result<Self> {
        let found = VOCABULARIES.iter().find(|known| known.name.eq_ignore_ascii_case(name));
        let names = VOCABULARIES.iter().map(|known| known.name);
        let vocabulary = found.ok_or_else(|| Error::unknown("vocabulary", name, names))?;
        let mut part = ImportPart::default();
        if let Some(sheet) = table::read_text(vocabulary.table)?.sheet {
            let table = table::HeadedSheet::of(&sheet, ImportAs::Attributes)?;
            part.attributes = table::attributes(&table, &mut Vec::new())?;
        }
        let name = vocabulary.title.to_owned();
        Ok(Self { name, format: ImportFormat::Vocabulary, parts: vec![part], notes: Vec::new() })
    }
}
