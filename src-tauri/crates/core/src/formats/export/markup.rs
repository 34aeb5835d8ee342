//! XML as a tree, so that no text is ever written unescaped.

use crate::base::xml::write::DECLARATION;
use crate::base::xml::{escape, is_space};

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Node {
    name: &'static str,
    attributes: Vec<(&'static str, String)>,
    children: Vec<Node>,
    text: String,
}

impl Node {
    pub fn new(name: &'static str) -> Self {
        Self { name, attributes: Vec::new(), children: Vec::new(), text: String::new() }
    }

    pub fn with(mut self, name: &'static str, value: impl Into<String>) -> Self {
        self.attributes.push((name, value.into()));
        self
    }

    pub fn child(self, child: Self) -> Self {
        self.children([child])
    }

    pub fn children(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self
    }

    pub fn text(mut self, text: impl Into<String>) -> Self {
        self.text = text.into();
        self
    }

    /// The part of a stylesheet that writes this tree. XSLT would otherwise evaluate what stands
    /// in braces, and drop text that is all spaces.
    pub fn quoted_for_xslt(mut self) -> Self {
        for (_, value) in &mut self.attributes {
            *value = value.replace('{', "{{").replace('}', "}}");
        }
        self.children = self.children.into_iter().map(Self::quoted_for_xslt).collect();
        if !self.text.is_empty() && self.text.chars().all(is_space) {
            self.children.push(Self::new("xsl:text").text(std::mem::take(&mut self.text)));
        }
        self
    }

    pub fn document(&self) -> String {
        let mut text = DECLARATION.to_owned();
        self.write(0, &mut text);
        text
    }

    pub fn write(&self, depth: usize, out: &mut String) {
        let (indent, name) = ("  ".repeat(depth), self.name);
        *out += &format!("{indent}<{name}");
        for (name, value) in &self.attributes {
            *out += &format!(" {name}=\"{}\"", escape(value).replace("&apos;", "'"));
        }
        if !self.children.is_empty() {
            *out += ">\n";
            self.children.iter().for_each(|child| child.write(depth + 1, out));
            *out += &format!("{indent}</{name}>\n");
        } else if self.text.is_empty() {
            *out += "/>\n";
        } else {
            *out += &format!(">{}</{name}>\n", escape(&self.text));
        }
    }
}
