//! New markup that follows the indentation, line ends and prefixes around it.

use std::ops::Range;

use crate::base::text::unique_name;
use crate::base::xml::{Document, Element, escape, is_space};
use crate::contract::rewrite::{ChangeKind, Splice};

/// An element to be written.
#[derive(Clone)]
pub(super) struct Tag {
    name: String,
    attributes: String,
    text: Option<String>,
    children: Vec<Tag>,
}

impl Tag {
    pub fn new(prefix: &str, name: &str) -> Self {
        let name = if prefix.is_empty() { name.to_owned() } else { format!("{prefix}:{name}") };
        Self { name, attributes: String::new(), text: None, children: Vec::new() }
    }

    pub fn attribute(mut self, name: &str, value: &str, quote: &str) -> Self {
        self.attributes.push_str(&format!(" {name}={quote}{}{quote}", escape(value)));
        self
    }

    pub fn text(self, text: &str) -> Self {
        Self { text: Some(escape(text).into_owned()), ..self }
    }

    pub fn children(mut self, children: impl IntoIterator<Item = Tag>) -> Self {
        self.children.extend(children);
        self
    }
}

/// The prefix for a namespace inside an element: the one in scope, else a new one to declare.
pub(super) struct Prefix<'a> {
    pub name: String,
    undeclared: Option<&'a str>,
}

impl<'a> Prefix<'a> {
    pub fn within(scope: Element, namespace: &'a str, wanted: &str) -> Self {
        match scope.prefix_of(namespace) {
            Some(name) => Self { name: name.to_owned(), undeclared: None },
            None => {
                let name = unique_name(wanted, |name| scope.namespace_of(name).is_some());
                Self { name, undeclared: Some(namespace) }
            }
        }
    }

    pub fn is_declared(&self) -> bool {
        self.undeclared.is_none()
    }

    /// An element inside one that [`outer`](Self::outer) or [`declare_on`](Self::declare_on) made.
    pub fn inner(&self, name: &str) -> Tag {
        Tag::new(&self.name, name)
    }

    pub fn outer(&self, name: &str) -> Tag {
        self.declare_on(self.inner(name))
    }

    pub fn declare_on(&self, tag: Tag) -> Tag {
        match self.undeclared {
            Some(namespace) => tag.attribute(&format!("xmlns:{}", self.name), namespace, "\""),
            None => tag,
        }
    }
}

/// A first child that a token gains, with what to call the change.
pub(super) struct Gain {
    pub kind: ChangeKind,
    pub summary: String,
    pub tag: Tag,
}

/// How a line starts, and how much deeper the next level is. Both are empty within a line.
#[derive(Clone, Default)]
struct Margin {
    start: String,
    step: String,
}

impl Margin {
    fn deeper(&self) -> Self {
        Self { start: format!("{}{}", self.start, self.step), step: self.step.clone() }
    }

    fn write(&self, tag: &Tag) -> String {
        let Tag { name, attributes, .. } = tag;
        match &tag.text {
            Some(text) => format!("<{name}{attributes}>{text}</{name}>"),
            None if tag.children.is_empty() => format!("<{name}{attributes}/>"),
            None => format!(
                "<{name}{attributes}>{}{}</{name}>",
                self.deeper().lines(&tag.children),
                self.start
            ),
        }
    }

    /// Each on a line of its own.
    fn lines(&self, tags: &[Tag]) -> String {
        tags.iter().map(|tag| format!("{}{}", self.start, self.write(tag))).collect()
    }
}

type Edit = (Range<usize>, String);

pub(super) struct Markup<'a> {
    pub document: &'a Document,
}

impl<'a> Markup<'a> {
    pub fn of(document: &'a Document) -> Self {
        Self { document }
    }

    /// Puts the tags in the element's place. With none, its line goes too.
    pub fn replace(&self, element: Element, tags: &[Tag]) -> Edit {
        let Some((first, rest)) = tags.split_first() else { return self.remove(element.span()) };
        let margin = self.margin(element);
        (element.span(), margin.write(first) + &margin.lines(rest))
    }

    /// Removes the range, with its line if nothing else is on it.
    pub fn remove(&self, range: Range<usize>) -> Edit {
        let ends_line = self.document.text[range.end..]
            .trim_start_matches([' ', '\t'])
            .starts_with(['\r', '\n']);
        let lead = if ends_line { self.line_start(range.start).len() } else { 0 };
        (range.start - lead..range.end, String::new())
    }

    /// Removes the range and the white space before it.
    pub fn remove_attribute(&self, range: Range<usize>) -> Edit {
        let before = self.document.text[..range.start].trim_end_matches(is_space);
        (before.len()..range.end, String::new())
    }

    pub fn insert_after(&self, sibling: Element, tags: &[Tag]) -> Edit {
        (sibling.span().end..sibling.span().end, self.margin(sibling).lines(tags))
    }

    pub fn append(&self, parent: Element, tags: &[Tag]) -> Edit {
        match parent.children().last() {
            Some(last) => self.insert_after(last, tags),
            None => self.fill(parent, tags, false),
        }
    }

    /// Makes the tags the first children.
    pub fn prepend(&self, parent: Element, gains: Vec<Gain>) -> Option<Splice> {
        let kind = gains.first()?.kind;
        let summary = gains.iter().map(|gain| gain.summary.as_str()).collect::<Vec<_>>().join("; ");
        let tags: Vec<Tag> = gains.into_iter().map(|gain| gain.tag).collect();
        let edit = match (parent.children().next(), parent.content()) {
            (Some(first), Some(content)) => {
                (content.start..content.start, self.margin(first).lines(&tags))
            }
            _ => self.fill(parent, &tags, false),
        };
        Some(Splice::new(kind, summary, edit))
    }

    /// Gives children to an element that has none, in place of its text if `replacing`.
    pub fn fill(&self, parent: Element, tags: &[Tag], replacing: bool) -> Edit {
        let margin = self.margin(parent);
        let lines = margin.deeper().lines(tags);
        match parent.content() {
            None => (
                parent.span().end - 2..parent.span().end,
                format!(">{lines}{}</{}>", margin.start, parent.qualified_name()),
            ),
            Some(content) if replacing || content.is_empty() => (content, lines + &margin.start),
            Some(content) => (content.start..content.start, lines),
        }
    }

    /// Replaces all that is in the element with text.
    pub fn set_text(&self, element: Element, text: &str) -> Edit {
        let end = element.span().end;
        match element.content() {
            Some(content) => (content, escape(text).into_owned()),
            None => (end - 2..end, format!(">{}</{}>", escape(text), element.qualified_name())),
        }
    }

    /// The line end and indentation before a position, if nothing else is before it on its line.
    fn line_start(&self, position: usize) -> &'a str {
        let before = self.document.text[..position].trim_end_matches([' ', '\t']);
        let previous = ["\r\n", "\n", "\r"].iter().find_map(|end| before.strip_suffix(end));
        previous.map_or("", |previous| &self.document.text[previous.len()..position])
    }

    fn margin(&self, element: Element) -> Margin {
        let start_of = |element: Element| self.line_start(element.span().start);
        let start = start_of(element);
        if start.is_empty() {
            return Margin::default();
        }
        let step_of = |inner: Element| {
            let indent = |element| start_of(element).trim_start_matches(['\r', '\n']);
            indent(inner).strip_prefix(indent(inner.parent()?)).filter(|step| !step.is_empty())
        };
        let step = element.lineage().find_map(step_of).unwrap_or_default();
        Margin { start: start.to_owned(), step: step.to_owned() }
    }
}
