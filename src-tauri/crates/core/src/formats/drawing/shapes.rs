//! Boxes and arrows, written as DOT or laid out as SVG. Names stay text in both.

use std::collections::{BTreeMap, BTreeSet};

use layout::core::base::Orientation;
use layout::core::color::Color;
use layout::core::geometry::Point;
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;

use super::canvas::{Canvas, Stroke, Writing, text_size};
use super::colours;
use crate::analysis::graph::{GraphKind, Weight};
use crate::model::Id;

pub(super) const FONT_SIZE: usize = 14;

pub(super) struct Drawing {
    pub kind: GraphKind,
    pub shapes: Vec<Shape>,
    pub links: Vec<Link>,
    /// Empty unless links are summed up.
    pub weights: Vec<Weight>,
}

pub(super) struct Shape {
    pub id: Id,
    pub label: String,
    pub group: Option<String>,
    pub hue: Option<u16>,
    pub note: Option<String>,
}

pub(super) struct Link {
    pub from: Id,
    pub to: Id,
    pub lines: Vec<String>,
    /// An index into the drawing's weights.
    pub weight: usize,
    pub is_dashed: bool,
    pub is_broken: bool,
}

impl Link {
    pub fn stroke(&self) -> Stroke {
        Stroke { weight: self.weight, is_dashed: self.is_dashed, is_broken: self.is_broken }
    }
}

impl Shape {
    pub fn fill(&self) -> u32 {
        colours::fill(self.hue)
    }

    /// Its name, and its note below.
    pub fn text(&self) -> String {
        self.note.iter().fold(self.full_name(), |name, note| format!("{name}\n{note}"))
    }

    pub fn full_name(&self) -> String {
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

/// A picture that only says why there is nothing to draw.
pub(super) fn note(text: &str) -> String {
    let mut canvas = Canvas::default();
    canvas.lines(Point::zero(), text, FONT_SIZE);
    canvas.finish()
}

impl Drawing {
    /// Only these shapes, and what leads to and from them.
    pub fn around(mut self, inside: &[Id]) -> Self {
        let mut kept = BTreeSet::from_iter(inside.iter().copied());
        self.links.retain(|link| kept.contains(&link.from) || kept.contains(&link.to));
        kept.extend(self.links.iter().flat_map(|link| [link.from, link.to]));
        self.shapes.retain(|shape| kept.contains(&shape.id));
        self
    }

    pub fn dot(&self) -> String {
        let title = if self.kind == GraphKind::Calls { "calls" } else { "delegations" };
        let mut dot = format!("digraph {title} {{\n  rankdir=LR;\n  fontname=\"sans-serif\";\n");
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
        if self.shapes.is_empty() {
            return note("There is nothing to draw yet.");
        }
        let mut graph = VisualGraph::new(Orientation::LeftToRight);
        let mut nodes = BTreeMap::new();
        for shape in &self.shapes {
            let kind = ShapeKind::new_box(&shape.text());
            let fill = Color::new(shape.fill() << 8 | 0xFF);
            let style = StyleAttr::new(Color::new(0x5555_55FF), 1, Some(fill), 6, FONT_SIZE);
            let size = text_size(&shape.text(), FONT_SIZE).add(Point::new(20.0, 14.0));
            let element = Element::create(kind, style, Orientation::TopToBottom, size);
            nodes.insert(shape.id, graph.add_node(element));
        }
        for link in &self.links {
            let Some((&from, &to)) = nodes.get(&link.from).zip(nodes.get(&link.to)) else {
                continue;
            };
            let mut arrow = Arrow::simple(&link.lines.join("\n"));
            arrow.look = StyleAttr::new(Color::new(0x8888_88FF), 1, None, 0, FONT_SIZE - 2);
            arrow.properties = Some(link.stroke().attributes());
            graph.add_edge(arrow, from, to);
        }
        let mut canvas = Canvas::default();
        graph.do_it(false, false, false, &mut canvas);
        self.key(&mut canvas, self.links.iter());
        canvas.finish()
    }

    /// Says below the picture what the lines that it has mean.
    pub fn key<'a>(&self, canvas: &mut Canvas, drawn: impl Iterator<Item = &'a Link> + Clone) {
        let (solid, dashed, noun) = match self.kind {
            GraphKind::Calls => ("as the requester", "as itself", "calls"),
            GraphKind::Delegations => ("rows", "no rows", "rows"),
        };
        let plain = Stroke::default();
        let mut entries = Vec::new();
        if drawn.clone().any(|link| !link.is_dashed) {
            entries.push((plain, solid.to_owned()));
        }
        if drawn.clone().any(|link| link.is_dashed) {
            entries.push((Stroke { is_dashed: true, ..plain }, dashed.to_owned()));
        }
        if drawn.clone().any(|link| link.is_broken) {
            entries.push((Stroke { is_broken: true, ..plain }, "no route".to_owned()));
        }
        let has_weights = self.weights.len() > 1 && !entries.is_empty();
        let weights =
            self.weights.iter().enumerate().filter(|_| has_weights).map(|(weight, it)| {
                let last = if weight + 1 == self.weights.len() { noun } else { "" };
                (Stroke { weight, ..plain }, format!("{} {last}", it.text).trim_end().to_owned())
            });
        let corner = canvas.bottom_left();
        for (line, entries) in [entries, weights.collect()].into_iter().enumerate() {
            let mut at = corner.add(Point::new(0.0, 28.0 + 22.0 * line as f64));
            for (stroke, text) in entries {
                canvas.level_arrow(at, 34.0, stroke);
                canvas.write(at.add(Point::new(40.0, 0.0)), &text, 11, Writing::After);
                at.x += text_size(&text, 11).x + 56.0;
            }
        }
    }
}
