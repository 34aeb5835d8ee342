//! Builds a [`Document`] from quick-xml's events, refusing what is not well-formed.

use std::io::BufRead;
use std::sync::{Arc, OnceLock};

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::document::{Document, Name, Node, NodeId, RawAttribute, Tree};
use super::entities::Doctype;
use super::plain::{self, IS_IN_NAME};
use super::sniff::check_looks_like_xml;
use super::text::is_space;
use crate::base::address::{XML_NAMESPACE, XMLNS_NAMESPACE};
use crate::base::encoding::Encoding;
use crate::base::error::{Error, ErrorCode, Place, Result};
use crate::base::limits::{ENTITY_BYTES, FILE_BYTES, MIB, XML_ATTRIBUTES, XML_DEPTH, XML_NODES};
use crate::base::text::Lines;

impl Document {
    /// An error's place has a line but no file: the caller knows what to call it.
    /// Its code is [`ErrorCode::WrongKind`] if the bytes were never meant as XML.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        Self::parse_sharing(bytes, None)
    }

    /// `as_utf8` is the same bytes as text, to be kept in place of a copy.
    pub fn parse_sharing(bytes: &[u8], as_utf8: Option<&Arc<String>>) -> Result<Self> {
        if bytes.len() as u64 > FILE_BYTES {
            return Err(too_large(format!("the file is larger than {} MiB", FILE_BYTES / MIB)));
        }
        check_looks_like_xml(bytes)?;
        let encoding = Encoding::of_xml(bytes)?;
        let text = match as_utf8.filter(|_| encoding.is_plain_utf8()) {
            Some(text) => text.clone(),
            None => Arc::new(encoding.decode(bytes)?),
        };
        let mut parser = Parser::new(&text);
        if let Err(error) = parser.run() {
            return Err(error.at(Place::at("", &text, parser.position)));
        }
        let tree = parser.tree;
        Ok(Self { text, encoding, tree, lines: OnceLock::new() })
    }
}

fn malformed(message: impl std::fmt::Display) -> Error {
    Error::new(ErrorCode::Malformed, format!("not well-formed XML: {message}"))
        .hint("Mend it in an editor, or get the file again from its source.")
}

fn too_large(message: String) -> Error {
    Error::new(ErrorCode::TooLarge, message).hint("Check that this is the right file, or split it.")
}

struct Parser<'a> {
    text: &'a str,
    tree: Tree,
    /// Where an error would be reported.
    position: usize,
    /// Each open element, with the length that `declared` had before it.
    open: Vec<(NodeId, usize)>,
    /// Each prefix that an open element declares, with the namespace that it had before.
    declared: Vec<(&'a str, Option<u32>)>,
    bindings: FxHashMap<&'a str, u32>,
    /// The last of `bindings` that was looked up, since neighbours share their prefix.
    recent: Option<(&'a str, u32)>,
    namespace_ids: FxHashMap<String, u32>,
    entity_budget: usize,
    has_defaults: bool,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str) -> Self {
        // Contracts seldom have more, so that most lists are never moved to a larger place.
        let room = (text.len() / 48).min(1 << 16);
        let (nodes, attributes) = (Vec::with_capacity(room), Vec::with_capacity(room * 3 / 2));
        let mut parser = Self {
            text,
            tree: Tree { nodes, attributes, ..Tree::default() },
            position: 0,
            open: Vec::new(),
            declared: Vec::new(),
            bindings: FxHashMap::default(),
            recent: None,
            namespace_ids: FxHashMap::default(),
            entity_budget: ENTITY_BYTES,
            has_defaults: false,
        };
        for (prefix, namespace) in [("", ""), ("xml", XML_NAMESPACE), ("xmlns", XMLNS_NAMESPACE)] {
            let id = parser.namespace_id(namespace);
            parser.bindings.insert(prefix, id);
        }
        parser
    }

    fn run(&mut self) -> Result<()> {
        self.check_characters()?;
        let mut reader = Reader::from_str(self.text);
        // Matched here, where the line of the opening tag is known.
        reader.config_mut().check_end_names = false;
        reader.config_mut().allow_unmatched_ends = true;
        // Half of all events would be indentation.
        reader.config_mut().trim_text_start = true;
        let mut is_after_tag = false;
        loop {
            let after_last = reader.buffer_position() as usize;
            self.skip_indent(after_last);
            if is_after_tag {
                while let Some(end) = self.plain_tag()? {
                    self.skip_indent(end);
                }
                reader.stream().consume(self.position - after_last);
            }
            let event = reader.read_event().map_err(malformed)?;
            is_after_tag = matches!(event, Event::Start(_) | Event::Empty(_) | Event::End(_));
            let span = self.position..reader.buffer_position() as usize;
            let raw = self.text.get(span.clone()).unwrap_or_default();
            match event {
                Event::Start(tag) => self.start(&tag, span.end)?,
                Event::Empty(tag) => {
                    self.start(&tag, span.end)?;
                    self.close(span.end, span.end);
                }
                Event::End(tag) => {
                    self.check_end(tag.name().0)?;
                    self.close(span.start, span.end);
                }
                Event::Comment(_) => self.tree.comments.push(span),
                Event::DocType(_) if self.tree.nodes.is_empty() => {
                    Doctype { entities: self.tree.entities, has_defaults: self.has_defaults } =
                        Doctype::read(raw);
                }
                Event::Decl(_) if self.tree.nodes.is_empty() => {}
                Event::DocType(_) | Event::Decl(_) => {
                    return Err(malformed("a declaration stands after the root element's start"));
                }
                Event::Eof => return self.finish(),
                Event::PI(_) => {}
                _ if self.open.is_empty() && !raw.is_empty() => {
                    return Err(malformed("there is text outside the root element"));
                }
                Event::GeneralRef(_) => {
                    drop(self.tree.entities.expand_within(raw, &mut self.entity_budget)?)
                }
                Event::Text(_) | Event::CData(_) => {}
            }
        }
    }

    fn skip_indent(&mut self, from: usize) {
        let indent = self.text.as_bytes().iter().skip(from);
        self.position = from + indent.take_while(|&&it| is_space(it.into())).count();
    }

    /// Takes the tag at the position, if it is a plain one, and says where it ends.
    fn plain_tag(&mut self) -> Result<Option<usize>> {
        let (start, rest) = (self.position, self.text.get(self.position..).unwrap_or_default());
        if rest.starts_with("</") {
            let length = self.innermost().and_then(|it| plain::end_tag(rest, self.spelling(it)));
            return Ok(length.map(|it| start + it).inspect(|&end| self.close(start, end)));
        }
        let Some(tag) = plain::start_tag(rest) else { return Ok(None) };
        let (end, before) = (start + tag.length, self.begin()?);
        for &(key, value) in &tag.attributes {
            self.attribute(key, value)?;
        }
        self.open(tag.name, before, end)?;
        if tag.is_empty {
            self.close(end, end);
        }
        Ok(Some(end))
    }

    fn check_characters(&mut self) -> Result<()> {
        const CHUNK: usize = 256;
        let is_control =
            |byte: u8| (byte < b' ') & (byte != b'\t') & (byte != b'\n') & (byte != b'\r');
        // Folding with no early exit lets the compiler test many bytes at once.
        let dirty = self
            .text
            .as_bytes()
            .chunks(CHUNK)
            .any(|chunk| chunk.iter().fold(false, |found, &b| found | is_control(b)));
        // quick-xml would skip a second byte order mark, and every position would be off.
        if dirty || self.text.starts_with('\u{FEFF}') {
            self.position = self.text.bytes().position(is_control).unwrap_or(0);
            return Err(malformed("it contains a control character"));
        }
        Ok(())
    }

    /// How many attributes and declared prefixes there are before the element that begins.
    fn begin(&self) -> Result<(usize, usize)> {
        if self.open.is_empty() && !self.tree.nodes.is_empty() {
            return Err(malformed("there is a second root element"));
        }
        if self.open.len() == XML_DEPTH {
            return Err(too_large(format!("elements are nested more than {XML_DEPTH} deep")));
        }
        if self.tree.nodes.len() == XML_NODES {
            return Err(too_large(format!("there are more than {XML_NODES} elements")));
        }
        Ok((self.tree.attributes.len(), self.declared.len()))
    }

    fn start(&mut self, tag: &BytesStart, end: usize) -> Result<()> {
        let (first, declared) = self.begin()?;
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(|_| {
                malformed(format!(
                    "an attribute of `{}` is not written `name=\"value\"`",
                    tag.name().0
                ))
            })?;
            if self.tree.attributes.len() - first == XML_ATTRIBUTES {
                return Err(too_large(format!(
                    "an element has more than {XML_ATTRIBUTES} attributes"
                )));
            }
            self.attribute(attribute.key.0, &attribute.value)?;
        }
        self.open(tag.name().0, (first, declared), end)
    }

    fn open(&mut self, name: &str, (first, declared): (usize, usize), end: usize) -> Result<()> {
        for index in first..self.tree.attributes.len() {
            let name = self.tree.attributes[index].name;
            if name.local != name.start || self.spelling(name) == "xmlns" {
                self.tree.attributes[index].name.namespace = self.bound(name, "xmlns")?;
            }
        }
        self.check_unique(first)?;
        let mut name = self.name(name)?;
        name.namespace = self.bound(name, "")?;
        let id = self.tree.nodes.len() as NodeId;
        let (parent, end) = (self.open.last().map(|&(parent, _)| parent), end as u32);
        let attributes = first as u32..self.tree.attributes.len() as u32;
        self.tree.nodes.push(Node { name, content: end..end, end, attributes, parent, after: id });
        self.open.push((id, declared));
        Ok(())
    }

    fn attribute(&mut self, key: &str, value: &str) -> Result<()> {
        let name = self.name(key)?;
        self.position = name.start as usize;
        let start = self.offset(value);
        if !self.text.as_bytes()[..self.position].last().is_some_and(u8::is_ascii_whitespace) {
            return Err(malformed(format!("a space is missing before `{key}`")));
        }
        // Values are short: a search that must first be set up would take longer.
        if value.bytes().fold(false, |found, byte| found | (byte == b'<') | (byte == b'&')) {
            if value.contains('<') {
                return Err(malformed(format!(
                    "the value of `{key}` contains `<`, or lacks its closing quote"
                )));
            }
            self.tree.entities.expand_within(value, &mut self.entity_budget)?;
        }
        let spelling = self.spelling(name);
        if let Some(prefix) =
            spelling.strip_prefix("xmlns:").or((spelling == "xmlns").then_some(""))
        {
            let namespace = self.tree.entities.attribute(value)?;
            let id = self.namespace_id(&namespace);
            self.recent = None;
            self.declared.push((prefix, self.bindings.insert(prefix, id)));
        }
        self.tree.attributes.push(RawAttribute { name, value: start..start + value.len() as u32 });
        Ok(())
    }

    fn check_unique(&self, first: usize) -> Result<()> {
        let attributes = &self.tree.attributes[first..];
        if attributes.len() < 2 {
            return Ok(());
        }
        let key = |RawAttribute { name, .. }: &RawAttribute| {
            (name.namespace, &self.text[name.local as usize..name.end as usize])
        };
        let length = |it: &RawAttribute| it.name.end - it.name.local;
        if matches!(attributes, [a, b] if length(a) != length(b) || key(a) != key(b)) {
            return Ok(());
        }
        let mut names: SmallVec<[_; 8]> = attributes.iter().map(key).collect();
        names.sort_unstable();
        match names.windows(2).find(|pair| pair[0] == pair[1]) {
            Some(pair) => Err(malformed(format!("the attribute `{}` is given twice", pair[0].1))),
            None => Ok(()),
        }
    }

    /// quick-xml lends slices of the text, so their addresses tell where they stand.
    fn offset(&self, slice: &str) -> u32 {
        (slice.as_ptr().addr() - self.text.as_ptr().addr()) as u32
    }

    fn name(&self, spelling: &str) -> Result<Name> {
        let (bytes, mut local, mut is_name) = (spelling.as_bytes(), 0, true);
        for (at, &byte) in bytes.iter().enumerate() {
            if !IS_IN_NAME[usize::from(byte)] {
                is_name &= byte == b':' && local == 0;
                local = at + 1;
            }
        }
        let may_begin =
            |at| !matches!(bytes.get(at), None | Some(b'0'..=b'9' | b'-' | b'.' | b':'));
        if !(is_name && may_begin(0) && may_begin(local)) {
            let excerpt: String = spelling.chars().take(40).collect();
            return Err(malformed(format!("`{excerpt}` is not a name")));
        }
        let start = self.offset(spelling);
        let (local, end) = (start + local as u32, start + spelling.len() as u32);
        Ok(Name { start, local, end, namespace: 0 })
    }

    fn spelling(&self, name: Name) -> &'a str {
        &self.text[name.start as usize..name.end as usize]
    }

    fn bound(&mut self, name: Name, unprefixed: &'a str) -> Result<u32> {
        let prefix = self.text[name.start as usize..name.local as usize]
            .strip_suffix(':')
            .unwrap_or(unprefixed);
        if let Some((_, id)) = self.recent.filter(|&(recent, _)| recent == prefix) {
            return Ok(id);
        }
        let id = self.bindings.get(prefix).copied().filter(|&id| id != 0 || prefix.is_empty());
        self.recent = id.map(|id| (prefix, id));
        id.ok_or_else(|| {
            self.position = name.start as usize;
            malformed(format!("the prefix `{prefix}` is not declared"))
                .hint(format!("Add `xmlns:{prefix}=\"…\"` to this element or one around it."))
        })
    }

    fn namespace_id(&mut self, namespace: &str) -> u32 {
        if let Some(&id) = self.namespace_ids.get(namespace) {
            return id;
        }
        let id = self.tree.namespaces.len() as u32;
        self.tree.namespaces.push(namespace.trim().to_owned());
        self.namespace_ids.insert(namespace.to_owned(), id);
        id
    }

    fn innermost(&self) -> Option<Name> {
        self.open.last().map(|&(id, _)| self.tree.nodes[id as usize].name)
    }

    fn unclosed(&self, name: Name) -> String {
        let line = Lines::of(self.text).line(name.start as usize);
        format!("`<{}>` of line {line}", self.spelling(name))
    }

    fn check_end(&self, closing: &str) -> Result<()> {
        match self.innermost() {
            Some(name) if self.spelling(name) == closing => Ok(()),
            Some(name) => {
                Err(malformed(format!("`</{closing}>` does not close {}", self.unclosed(name))))
            }
            None => Err(malformed(format!("`</{closing}>` closes nothing"))),
        }
    }

    fn close(&mut self, content_end: usize, end: usize) {
        let Some((id, declared)) = self.open.pop() else { return };
        let after = self.tree.nodes.len() as NodeId;
        let node = &mut self.tree.nodes[id as usize];
        (node.content.end, node.end, node.after) = (content_end as u32, end as u32, after);
        for (prefix, earlier) in self.declared.drain(declared..).rev() {
            self.recent = None;
            match earlier {
                Some(namespace) => self.bindings.insert(prefix, namespace),
                None => self.bindings.remove(prefix),
            };
        }
    }

    fn finish(&mut self) -> Result<()> {
        if let Some(name) = self.innermost() {
            let element = self.unclosed(name);
            return Err(malformed(format!("the file ends before {element} is closed")));
        }
        let root = self.tree.nodes.first().ok_or_else(|| malformed("there is no element"))?;
        // The W3C's own schemas declare defaults, and a schema holds no requirement.
        if self.has_defaults && !self.spelling(root.name).ends_with("schema") {
            self.position = 0;
            let message =
                "the DOCTYPE gives attributes default values, which could hide a requirement";
            return Err(Error::new(ErrorCode::Malformed, message)
                .hint("Write those attributes in place, and remove the `ATTLIST`."));
        }
        Ok(())
    }
}
