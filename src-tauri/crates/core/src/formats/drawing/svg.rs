//! Writes what the layout library places as SVG, cropped to what is drawn.

use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::Point;
use layout::core::style::StyleAttr;

use crate::base::xml::escape;

const MARGIN: f64 = 12.0;

#[derive(Default)]
pub(super) struct Svg {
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

impl Svg {
    pub fn finish(self) -> String {
        let (low, high) = self.bounds.unwrap_or((Point::zero(), Point::zero()));
        let (origin, size) =
            (low.sub(Point::splat(MARGIN)), high.sub(low).add(Point::splat(2.0 * MARGIN)));
        let (x, y, width, height) = (origin.x, origin.y, size.x, size.y);
        format!(
            "<svg xmlns='http://www.w3.org/2000/svg' width='{width:.0}' height='{height:.0}' viewBox='{x:.0} {y:.0} {width:.0} {height:.0}' \
             font-family='sans-serif' text-anchor='middle'>\n\
             <marker id='head' markerWidth='9' markerHeight='7' refX='9' refY='3.5' orient='auto-start-reverse'>\
             <path d='M0 0L9 3.5L0 7z' fill='#666'/></marker>\n\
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

impl RenderBackend for Svg {
    fn draw_rect(
        &mut self,
        at: Point,
        size: Point,
        look: &StyleAttr,
        _: Option<String>,
        _: Option<ClipHandle>,
    ) {
        self.cover(at);
        self.cover(at.add(size));
        let fill = look.fill_color.map(|colour| colour.to_web_color()).unwrap_or_default();
        let (Point { x, y }, Point { x: width, y: height }, fill) =
            (at, size, fill.get(..7).unwrap_or("none"));
        self.body += &format!(
            "<rect x='{x:.1}' y='{y:.1}' width='{width:.1}' height='{height:.1}' rx='6' fill='{fill}' stroke='#555'/>\n"
        );
    }

    fn draw_text(&mut self, centre: Point, text: &str, look: &StyleAttr) {
        let (half, size) = (text_size(text, look.font_size).scale(0.5), look.font_size);
        self.cover(centre.sub(half));
        self.cover(centre.add(half));
        for (index, line) in text.lines().enumerate() {
            let y = centre.y - half.y + size as f64 * (1.25 * index as f64 + 0.97);
            self.body += &format!(
                "<text x='{:.1}' y='{y:.1}' font-size='{size}'>{}</text>\n",
                centre.x,
                escape(line)
            );
        }
    }

    /// `path` is the start and its control point, then each control point with its end.
    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        dashed: bool,
        heads: (bool, bool),
        look: &StyleAttr,
        _: Option<String>,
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
        let styles = [
            (dashed, " stroke-dasharray='5 4'"),
            (heads.0, " marker-start='url(#head)'"),
            (heads.1, " marker-end='url(#head)'"),
        ];
        let style: String =
            styles.iter().filter(|(applies, _)| *applies).map(|(_, style)| *style).collect();
        self.body += &format!("<path d='{curve}' fill='none' stroke='#888'{style}/>\n");
        if let Some(&(_, middle)) = path.get(path.len() / 2).filter(|_| !text.is_empty()) {
            self.draw_text(middle, text, look);
        }
    }

    // Boxes, labels and arrows are all that a drawing has.
    fn draw_line(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn draw_circle(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn create_clip(&mut self, _: Point, _: Point, _: usize) -> ClipHandle {
        0
    }
}
