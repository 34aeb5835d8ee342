//! One box between its neighbours, with a level line to each, so that no two lines cross.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use layout::core::geometry::Point;

use super::canvas::{Canvas, Writing, text_size};
use super::shapes::{Drawing, FONT_SIZE, Link, Shape};
use crate::model::Id;

const PITCH: f64 = 36.0;
const BOX_HEIGHT: f64 = 28.0;

pub(super) fn svg(drawing: &Drawing, centre: Id) -> String {
    let shapes: BTreeMap<Id, &Shape> = drawing.shapes.iter().map(|it| (it.id, it)).collect();
    let side = |ends: fn(&Link) -> [Id; 2]| {
        let own = drawing.links.iter().filter(|link| ends(link)[0] == centre);
        let mut own = Vec::from_iter(own.filter_map(|it| Some((it, *shapes.get(&ends(it)[1])?))));
        own.sort_by_key(|(link, _)| Reverse(link.weight));
        own
    };
    let (incoming, outgoing) = (side(|it| [it.to, it.from]), side(|it| [it.from, it.to]));
    let mut canvas = Canvas::default();
    let Some(middle) = shapes.get(&centre) else { return canvas.finish() };
    let width = |text: &str| text_size(text, FONT_SIZE).x + 20.0;
    let lines = incoming.len().max(outgoing.len()).max(2);
    let size = Point::new(width(&middle.text()), lines as f64 * PITCH - (PITCH - BOX_HEIGHT));
    canvas.rounded(Point::zero(), size, middle.fill());
    canvas.lines(Point::new(size.x / 2.0, size.y.min(400.0) / 2.0), &middle.text(), FONT_SIZE);
    for (spokes, is_incoming) in [(&incoming, true), (&outgoing, false)] {
        let widest = |text: &dyn Fn(&(&Link, &Shape)) -> String| {
            spokes.iter().map(|spoke| width(&text(spoke))).fold(0.0, f64::max)
        };
        let length = widest(&|(link, _)| link.lines.join(", ")) + 20.0;
        let other = Point::new(widest(&|(_, shape)| shape.full_name()), BOX_HEIGHT);
        let (start, left) = match is_incoming {
            true => (-length, -length - other.x),
            false => (size.x, size.x + length),
        };
        for (index, (link, shape)) in spokes.iter().enumerate() {
            let top = (index as f64 + (lines - spokes.len()) as f64 / 2.0) * PITCH;
            let y = top + BOX_HEIGHT / 2.0;
            canvas.rounded(Point::new(left, top), other, shape.fill());
            canvas.lines(Point::new(left + other.x / 2.0, y), &shape.full_name(), FONT_SIZE);
            canvas.level_arrow(Point::new(start, y), length, link.stroke());
            let label = Point::new(start + length / 2.0, y - 11.0);
            canvas.write(label, &link.lines.join(", "), FONT_SIZE - 2, Writing::Around);
        }
    }
    drawing.key(&mut canvas, incoming.iter().chain(&outgoing).map(|(link, _)| *link));
    canvas.finish()
}
