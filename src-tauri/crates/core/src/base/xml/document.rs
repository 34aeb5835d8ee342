//! A parsed document: its text, and where each element and attribute stands in it.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use quick_xml::Reader;
use quick_xml::events::Event;

use super::entities::Entities;
use crate::base::encoding::Encoding;
use crate::base::text::Lines;

/// Elements are numbered in document order, from 0 for the root.
pub(crate) type NodeId = u32;

#[derive(Debug)]
pub(crate) struct Document {
    /// Shared with a contract's file, where its bytes are this very text.
    pub text: Arc<String>,
    pub encoding: Encoding,
    pub(super) tree: Tree,
    pub(super) lines: OnceLock<Lines>,
}

#[derive(Debug, Default)]
pub(super) struct Tree {
    pub nodes: Vec<Node>,
    pub attributes: Vec<RawAttribute>,
    /// The first is "no namespace".
    pub namespaces: Vec<String>,
    pub comments: Vec<Range<usize>>,
    pub entities: Entities,
}

/// `prefix:local`, as offsets into the text.
#[derive(Debug, Clone, Copy)]
pub(super) struct Name {
    pub start: u32,
    pub local: u32,
    pub end: u32,
    pub namespace: u32,
}

#[derive(Debug)]
pub(super) struct Node {
    pub name: Name,
    pub content: Range<u32>,
    pub end: u32,
    pub attributes: Range<u32>,
    pub parent: Option<NodeId>,
    /// The first element that is not inside this one.
    pub after: NodeId,
}

#[derive(Debug)]
pub(super) struct RawAttribute {
    pub name: Name,
    pub value: Range<u32>,
}

impl Document {
    pub fn root(&self) -> Element<'_> {
        self.element(0)
    }

    pub fn element(&self, id: NodeId) -> Element<'_> {
        Element { document: self, id }
    }

    pub fn has_doctype(&self) -> bool {
        self.text[..self.root().span().start].contains("<!DOCTYPE")
    }

    /// The root element as it is written.
    pub fn body(&self) -> &str {
        &self.text[self.root().span()]
    }

    /// Every namespace that it declares.
    pub fn namespaces(&self) -> impl Iterator<Item = &str> {
        self.tree.namespaces.iter().map(String::as_str)
    }

    pub fn comments(&self) -> &[Range<usize>] {
        &self.tree.comments
    }

    pub fn lines(&self) -> &Lines {
        self.lines.get_or_init(|| Lines::of(&self.text))
    }

    fn slice(&self, start: u32, end: u32) -> &str {
        &self.text[start as usize..end as usize]
    }

    fn prefix(&self, name: Name) -> &str {
        self.slice(name.start, name.local).trim_end_matches(':')
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Element<'a> {
    pub document: &'a Document,
    pub id: NodeId,
}

impl<'a> Element<'a> {
    fn node(self) -> &'a Node {
        &self.document.tree.nodes[self.id as usize]
    }

    /// The name without its prefix.
    pub fn name(self) -> &'a str {
        self.document.slice(self.node().name.local, self.node().name.end)
    }

    /// Every walk asks this of every element, and the length settles nearly all.
    #[inline]
    pub fn is_named(self, name: &str) -> bool {
        let Name { local, end, .. } = self.node().name;
        (end - local) as usize == name.len() && self.name() == name
    }

    pub fn qualified_name(self) -> &'a str {
        self.document.slice(self.node().name.start, self.node().name.end)
    }

    pub fn prefix(self) -> &'a str {
        self.document.prefix(self.node().name)
    }

    pub fn namespace(self) -> &'a str {
        &self.document.tree.namespaces[self.node().name.namespace as usize]
    }

    /// From `<` to the last `>`.
    pub fn span(self) -> Range<usize> {
        self.node().name.start as usize - 1..self.node().end as usize
    }

    /// Between the tags; `None` for `<this/>`.
    pub fn content(self) -> Option<Range<usize>> {
        let Node { content, end, .. } = self.node();
        (content.end != *end).then_some(content.start as usize..content.end as usize)
    }

    /// Where a further attribute would go.
    pub fn attributes_end(self) -> usize {
        self.attributes().last().map_or(self.node().name.end as usize, |last| last.span().end)
    }

    pub fn line(self) -> u32 {
        self.document.lines().line(self.span().start)
    }

    pub fn parent(self) -> Option<Self> {
        self.node().parent.map(|id| self.document.element(id))
    }

    /// This element, then its parent, and so on.
    pub fn lineage(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |element| element.parent())
    }

    pub fn children(self) -> impl Iterator<Item = Self> {
        let end = self.node().after;
        let within = move |id| (id < end).then(|| self.document.element(id));
        std::iter::successors(within(self.id + 1), move |child| within(child.node().after))
    }

    /// Children of this name in this element's own namespace.
    pub fn parts(self, name: &'a str) -> impl Iterator<Item = Self> {
        let namespace = self.node().name.namespace;
        self.children()
            .filter(move |child| child.node().name.namespace == namespace && child.is_named(name))
    }

    /// The first child of this name, in whatever namespace.
    pub fn child(self, name: &str) -> Option<Self> {
        self.children().find(|child| child.is_named(name))
    }

    /// This element and all that are inside it, in order.
    pub fn subtree(self) -> impl Iterator<Item = Self> {
        (self.id..self.node().after).map(move |id| self.document.element(id))
    }

    /// Visits this element and those inside it, in order. `visit` says whether to go inside.
    pub fn walk(self, mut visit: impl FnMut(Self) -> bool) {
        let mut id = self.id;
        while id < self.node().after {
            let element = self.document.element(id);
            id = if visit(element) { id + 1 } else { element.node().after };
        }
    }

    /// Namespace declarations included.
    pub fn attributes(self) -> impl Iterator<Item = Attribute<'a>> {
        let Range { start, end } = self.node().attributes;
        let all = &self.document.tree.attributes[start as usize..end as usize];
        all.iter().map(move |raw| Attribute { document: self.document, raw })
    }

    /// The attribute of this name in no namespace.
    pub fn attribute(self, name: &str) -> Option<Attribute<'a>> {
        self.attributes().find(|found| found.raw.name.namespace == 0 && found.is_named(name))
    }

    /// An attribute's value, trimmed: names and URIs are often padded.
    pub fn get(self, name: &str) -> Option<String> {
        self.attribute(name).map(|found| found.value().trim().to_owned())
    }

    /// The element's own text, without that of its children.
    pub fn text(self) -> String {
        let Some(content) = self.content() else { return String::new() };
        let mut text = String::new();
        let mut from = content.start;
        for skipped in
            self.children().map(Self::span).chain(std::iter::once(content.end..content.end))
        {
            self.read_text(&self.document.text[from..skipped.start], &mut text);
            from = skipped.end;
        }
        text
    }

    fn read_text(self, markup: &str, text: &mut String) {
        // Most text is a plain word, or the indentation between elements.
        if !markup.bytes().any(|byte| matches!(byte, b'<' | b'&' | b'\r')) {
            return text.push_str(markup);
        }
        let mut reader = Reader::from_str(markup);
        loop {
            let start = reader.buffer_position() as usize;
            let event = reader.read_event();
            let raw = markup.get(start..reader.buffer_position() as usize).unwrap_or_default();
            let literal = match event {
                Ok(Event::Text(_)) => raw,
                Ok(Event::CData(_)) => {
                    raw.get("<![CDATA[".len()..raw.len().saturating_sub(3)).unwrap_or_default()
                }
                Ok(Event::GeneralRef(_)) => {
                    text.push_str(&self.document.tree.entities.expand(raw).unwrap_or_default());
                    continue;
                }
                Ok(Event::Eof) | Err(_) => return,
                Ok(_) => continue,
            };
            text.push_str(&literal.replace("\r\n", "\n").replace('\r', "\n"));
        }
    }

    /// The namespace that a prefix has here; the empty prefix gives the default one.
    pub fn namespace_of(self, prefix: &str) -> Option<Cow<'a, str>> {
        let mut declarations = self.lineage().flat_map(Self::attributes);
        declarations.find(|found| found.declares() == Some(prefix)).map(Attribute::value)
    }

    /// A prefix that stands for the namespace here.
    pub fn prefix_of(self, namespace: &str) -> Option<&'a str> {
        let declared = self.lineage().flat_map(Self::attributes);
        declared
            .filter_map(|found| found.declares().filter(|_| found.value() == namespace))
            .find(|prefix| self.namespace_of(prefix).is_some_and(|bound| bound == namespace))
    }

    /// The namespace and local name that an attribute such as `binding="tns:B"` refers to.
    pub fn reference(self, attribute: &str) -> Option<(String, String)> {
        self.get(attribute).map(|name| self.resolve(&name))
    }

    pub fn resolve(self, name: &str) -> (String, String) {
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        (self.namespace_of(prefix).unwrap_or_default().trim().to_owned(), local.to_owned())
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Attribute<'a> {
    document: &'a Document,
    raw: &'a RawAttribute,
}

impl<'a> Attribute<'a> {
    #[inline]
    pub fn is_named(self, name: &str) -> bool {
        let Name { local, end, .. } = self.raw.name;
        (end - local) as usize == name.len() && self.name() == name
    }

    pub fn name(self) -> &'a str {
        self.document.slice(self.raw.name.local, self.raw.name.end)
    }

    pub fn prefix(self) -> &'a str {
        self.document.prefix(self.raw.name)
    }

    pub fn namespace(self) -> &'a str {
        &self.document.tree.namespaces[self.raw.name.namespace as usize]
    }

    /// The prefix that this declares, if it is a namespace declaration.
    pub fn declares(self) -> Option<&'a str> {
        match (self.prefix(), self.name()) {
            ("xmlns", prefix) => Some(prefix),
            ("", "xmlns") => Some(""),
            _ => None,
        }
    }

    pub fn value(self) -> Cow<'a, str> {
        let raw = &self.document.text[self.value_span()];
        self.document.tree.entities.attribute(raw).unwrap_or_default()
    }

    /// From the name to the closing quote.
    pub fn span(self) -> Range<usize> {
        self.raw.name.start as usize..self.raw.value.end as usize + 1
    }

    /// Between the quotes.
    pub fn value_span(self) -> Range<usize> {
        self.raw.value.start as usize..self.raw.value.end as usize
    }

    pub fn quote(self) -> &'a str {
        self.document.slice(self.raw.value.end, self.raw.value.end + 1)
    }
}
