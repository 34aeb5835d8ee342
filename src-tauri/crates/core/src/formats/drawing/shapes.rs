//! Boxes and arrows, written as DOT or laid out as SVG. Names stay text in both.

use std::collections::BTreeMap;

use layout::core::base::Orientation;
use layout::core::color::Color;
use layout::core::geometry::Point;
use layout::core::style::{LineStyleKind, StyleAttr};
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;

use super::svg::{Svg, text_size};
use crate::model::Id;

/// Pale enough for black text, and told apart by most colour-blind readers.
const FILLS: [u32; 8] =
    [0xCFE3F7, 0xFBE0C3, 0xCDEBDD, 0xF3D5E6, 0xFAF3BF, 0xDDD8F3, 0xD2EEF3, 0xE9DCCB];
const NEUTRAL: u32 = 0xEEEEEE;

pub(super) struct Drawing {
    pub title: &'static str,
    pub shapes: Vec<Shape>,
    pub links: Vec<Link>,
}

pub(super) struct Shape {
    pub id: Id,
    pub label: String,
    pub group: Option<String>,
    pub colour: Option<usize>,
}

pub(super) struct Link {
    pub from: Id,
    pub to: Id,
    pub lines: Vec<String>,
    pub is_dashed: bool,
}

impl Shape {
    fn fill(&self) -> u32 {
        self.colour.map_or(NEUTRAL, |index| FILLS[index % FILLS.len()])
    }

    fn full_name(&self) -> String {
        self.group
            .as_ref()
            .map_or_else(|| self.label.clone(), |group| format!("{group}/{}", self.label))
    }
}

/// Graphviz reads entities inside labels too.
fn quoted(text: &str) -> String {
    format!(
        "\"{}\"",
        text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', "\\n")
    )
}

impl Drawing {
    pub fn dot(&self) -> String {
        let mut dot =
            format!("digraph {} {{\n  rankdir=LR;\n  fontname=\"sans-serif\";\n", self.title);
        dot += "  node [shape=box, style=\"filled,rounded\", fontname=\"sans-serif\"];\n  edge [fontname=\"sans-serif\", fontsize=10];\n";
        let names: BTreeMap<Id, String> =
            self.shapes.iter().map(|shape| (shape.id, quoted(&shape.full_name()))).collect();
        let mut groups: BTreeMap<Option<&str>, String> = BTreeMap::new();
        for shape in &self.shapes {
            let indent = if shape.group.is_some() { "    " } else { "  " };
            let line = format!(
                "{indent}{} [label={}, fillcolor=\"#{:06X}\"];\n",
                names[&shape.id],
                quoted(&shape.label),
                shape.fill()
            );
            groups.entry(shape.group.as_deref()).or_default().push_str(&line);
        }
        for (index, (group, lines)) in groups.into_iter().enumerate() {
            dot += &group.map_or(lines.clone(), |name| {
                format!("  subgraph cluster_{index} {{\n    label={};\n{lines}  }}\n", quoted(name))
            });
        }
        for link in &self.links {
            let Some((from, to)) = names.get(&link.from).zip(names.get(&link.to)) else { continue };
            let style = if link.is_dashed { ", style=dashed" } else { "" };
            dot +=
                &format!("  {from} -> {to} [label={}{style}];\n", quoted(&link.lines.join("\n")));
        }
        dot + "}\n"
    }

    pub fn svg(&self) -> String {
        const FONT_SIZE: usize = 14;
        const QUICK_ABOVE: usize = 300;
        let mut svg = Svg::default();
        if self.shapes.is_empty() {
            return svg.finish();
        }
        let mut graph = VisualGraph::new(Orientation::LeftToRight);
        let mut nodes = BTreeMap::new();
        for shape in &self.shapes {
            let kind = ShapeKind::new_box(&shape.full_name());
            let fill = Color::new(shape.fill() << 8 | 0xFF);
            let style = StyleAttr::new(Color::new(0x5555_55FF), 1, Some(fill), 6, FONT_SIZE);
            let size = text_size(&shape.full_name(), FONT_SIZE).add(Point::new(20.0, 14.0));
            let element = Element::create(kind, style, Orientation::TopToBottom, size);
            nodes.insert(shape.id, graph.add_node(element));
        }
        for link in &self.links {
            let Some((&from, &to)) = nodes.get(&link.from).zip(nodes.get(&link.to)) else {
                continue;
            };
            let mut arrow = Arrow::simple(&link.lines.join("\n"));
            arrow.look = StyleAttr::new(Color::new(0x8888_88FF), 1, None, 0, FONT_SIZE - 2);
            arrow.line_style =
                if link.is_dashed { LineStyleKind::Dashed } else { LineStyleKind::Normal };
            graph.add_edge(arrow, from, to);
        }
        graph.do_it(false, self.links.len() > QUICK_ABOVE, false, &mut svg);
        svg.finish()
    }
}
