//! Writes shapes as SVG, cropped to what is drawn: our own, and those that the layout library places.

use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::Point;
use layout::core::style::StyleAttr;

use super::colours::BROKEN;
use crate::base::xml::escape;

const MARGIN: f64 = 12.0;

#[derive(Default)]
pub(super) struct Canvas {
    body: String,
    /// The top left and bottom right of all that is drawn.
    bounds: Option<(Point, Point)>,
}

/// About the room that a text needs in a sans-serif font.
pub(super) fn text_size(text: &str, font_size: usize) -> Point {
    let width =
        |line: &str| line.chars().map(|c| if c.is_ascii() { 0.6 } else { 1.0 }).sum::<f64>();
    Point::new(text.lines().map(width).fold(0.0, f64::max), 1.25 * text.lines().count() as f64)
        .scale(font_size as f64)
}

/// Cut in the middle, to fit a heading.
pub(super) fn shortened(name: &str) -> String {
    const HALF: usize = 15;
    let all = Vec::from_iter(name.chars());
    match all.len() > 2 * HALF {
        true => all[..HALF].iter().chain(&['…']).chain(&all[all.len() + 1 - HALF..]).collect(),
        false => name.to_owned(),
    }
}

/// Where a text stands from its point.
#[derive(Clone, Copy)]
pub(super) enum Writing {
    Around,
    Before,
    After,
    /// Turned to read upwards.
    Above,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Stroke {
    pub weight: usize,
    pub is_dashed: bool,
    pub is_broken: bool,
}

impl Stroke {
    pub fn attributes(self) -> String {
        let colour = if self.is_broken { BROKEN } else { "#888" };
        let dashes = if self.is_dashed { " stroke-dasharray='5 4'" } else { "" };
        format!("stroke='{colour}' stroke-width='{}'{dashes}", 1.0 + 1.25 * self.weight as f64)
    }
}

impl Canvas {
    pub fn bottom_left(&self) -> Point {
        self.bounds.map_or(Point::zero(), |(low, high)| Point::new(low.x, high.y))
    }

    /// A box with an outline. `fill` is `0xRRGGBB`.
    pub fn rounded(&mut self, at: Point, size: Point, fill: u32) {
        self.rect(at, size, &format!("rx='6' fill='#{fill:06x}' stroke='#555'"));
    }

    pub fn patch(&mut self, at: Point, size: Point, fill: &str, outline: Option<&str>) {
        let outline = outline.map(|colour| format!(" stroke='{colour}'")).unwrap_or_default();
        self.rect(at, size, &format!("fill='{fill}'{outline}"));
    }

    /// Faint lines, which stay within the given box.
    pub fn rules(&mut self, path: &str, at: Point, size: Point) {
        self.cover(at);
        self.cover(at.add(size));
        self.body += &format!("<path d='{path}' fill='none' stroke='#e2e2e8'/>\n");
    }

    /// One that points to the right.
    pub fn level_arrow(&mut self, from: Point, length: f64, stroke: Stroke) {
        self.cover(from);
        self.cover(from.add(Point::new(length, 0.0)));
        let (Point { x, y }, stroke) = (from, stroke.attributes());
        self.body +=
            &format!("<path d='M{x:.1} {y:.1}h{length:.1}' {stroke} marker-end='url(#head)'/>\n");
    }

    /// One line of text.
    pub fn write(&mut self, at: Point, text: &str, size: usize, writing: Writing) {
        if text.is_empty() {
            return;
        }
        let Point { x: length, y: height } = text_size(text, size);
        let (Point { x, y }, half) = (at, height / 2.0);
        let (corner, placing) = match writing {
            Writing::Around => (Point::new(x - length / 2.0, y - half), String::new()),
            Writing::Before => (Point::new(x - length, y - half), " text-anchor='end'".to_owned()),
            Writing::After => (Point::new(x, y - half), " text-anchor='start'".to_owned()),
            Writing::Above => (
                Point::new(x - half, y - length),
                format!(" text-anchor='start' transform='rotate(-90 {x:.1} {y:.1})'"),
            ),
        };
        let room = Point::new(length, height);
        self.cover(corner);
        self.cover(corner.add(if let Writing::Above = writing { room.transpose() } else { room }));
        let (baseline, text) = (y + 0.35 * size as f64, escape(text));
        self.body += &format!(
            "<text x='{x:.1}' y='{baseline:.1}' font-size='{size}'{placing}>{text}</text>\n"
        );
    }

    /// Lines of text around a point.
    pub fn lines(&mut self, centre: Point, text: &str, size: usize) {
        let (top, step) = (centre.y - text_size(text, size).y / 2.0, 1.25 * size as f64);
        for (index, line) in text.lines().enumerate() {
            let at = Point::new(centre.x, top + step * (index as f64 + 0.5));
            self.write(at, line, size, Writing::Around);
        }
    }

    fn rect(&mut self, at: Point, size: Point, paint: &str) {
        self.cover(at);
        self.cover(at.add(size));
        let (Point { x, y }, Point { x: width, y: height }) = (at, size);
        self.body += &format!(
            "<rect x='{x:.1}' y='{y:.1}' width='{width:.1}' height='{height:.1}' {paint}/>\n"
        );
    }

    pub fn finish(self) -> String {
        let (low, high) = self.bounds.unwrap_or((Point::zero(), Point::zero()));
        let (origin, size) =
            (low.sub(Point::splat(MARGIN)), high.sub(low).add(Point::splat(2.0 * MARGIN)));
        let (x, y, width, height) = (origin.x, origin.y, size.x, size.y);
        format!(
            "<svg xmlns='http://www.w3.org/2000/svg' width='{width:.0}' height='{height:.0}' viewBox='{x:.0} {y:.0} {width:.0} {height:.0}' \
             font-family='sans-serif' text-anchor='middle'>\n\
             <marker id='head' markerUnits='userSpaceOnUse' markerWidth='11' markerHeight='10' refX='9' refY='5' orient='auto-start-reverse'>\
             <path d='M0 0L11 5L0 10z' fill='#666'/></marker>\n\
             <rect x='{x:.0}' y='{y:.0}' width='{width:.0}' height='{height:.0}' fill='#fff'/>\n{}</svg>\n",
            self.body
        )
    }

    fn cover(&mut self, point: Point) {
        let (low, high) = self.bounds.unwrap_or((point, point));
        self.bounds = Some((
            Point::new(low.x.min(point.x), low.y.min(point.y)),
            Point::new(high.x.max(point.x), high.y.max(point.y)),
        ));
    }
}

impl RenderBackend for Canvas {
    fn draw_rect(
        &mut self,
        at: Point,
        size: Point,
        look: &StyleAttr,
        _: Option<String>,
        _: Option<ClipHandle>,
    ) {
        let fill = look.fill_color.map(|colour| colour.to_web_color()).unwrap_or_default();
        let fill = fill.get(1..7).and_then(|digits| u32::from_str_radix(digits, 16).ok());
        self.rounded(at, size, fill.unwrap_or(0xFF_FFFF));
    }

    fn draw_text(&mut self, centre: Point, text: &str, look: &StyleAttr) {
        self.lines(centre, text, look.font_size);
    }

    /// `path` is the start and its control point, then each control point with its end.
    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        _: bool,
        heads: (bool, bool),
        look: &StyleAttr,
        stroke: Option<String>,
        text: &str,
    ) {
        let mut curve = String::new();
        for (index, &(a, b)) in path.iter().enumerate() {
            self.cover(a);
            self.cover(b);
            let (first, second) =
                [("M", "C"), (" ", " ")].get(index).copied().unwrap_or(("S", " "));
            curve += &format!("{first}{:.1} {:.1}{second}{:.1} {:.1}", a.x, a.y, b.x, b.y);
        }
        let styles =
            [(heads.0, " marker-start='url(#head)'"), (heads.1, " marker-end='url(#head)'")];
        let style: String =
            styles.iter().filter(|(applies, _)| *applies).map(|(_, style)| *style).collect();
        let stroke = stroke.unwrap_or_else(|| Stroke::default().attributes());
        self.body += &format!("<path d='{curve}' fill='none' {stroke}{style}/>\n");
        if let Some(&(_, middle)) = path.get(path.len() / 2).filter(|_| !text.is_empty()) {
            // The white rim keeps a label legible where a line crosses it.
            self.body += "<g paint-order='stroke' stroke='#fff' stroke-width='4'>\n";
            self.draw_text(middle, text, look);
            self.body += "</g>\n";
        }
    }

    // Boxes, labels and arrows are all that a drawing has.
    fn draw_line(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn draw_circle(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn create_clip(&mut self, _: Point, _: Point, _: usize) -> ClipHandle {
        0
    }
}
