//! A matrix as SVG. A large one is cut into panels, each with its own headings, so that no cell is
//! far from its names.

use std::collections::BTreeMap;
use std::ops::Range;

use layout::core::geometry::Point;

use super::canvas::{Canvas, Writing, shortened, text_size};
use super::colours::{self, BROKEN, SHADES};
use crate::analysis::graph::{GraphMatrix, MatrixHeading};
use crate::model::Id;

const FONT_SIZE: usize = 11;
const CELL_HEIGHT: f64 = 22.0;
/// Up to this many rows or columns stay together. More are cut into panels of half as many.
const UNCUT: usize = 40;
/// Narrow panels stand side by side, up to this width.
const PAGE_WIDTH: f64 = 1100.0;
const GAP: f64 = 18.0;
/// Between a heading and its cells, for the domain's colour.
const MARK: f64 = 14.0;

pub(super) fn svg(matrix: &GraphMatrix, hues: &BTreeMap<Id, u16>) -> String {
    let GraphMatrix { rows, columns, cells, .. } = matrix;
    let mut canvas = Canvas::default();
    let top = key(&mut canvas, matrix);
    let digits = cells.iter().map(|it| cell_text(it.count, it.is_broken).len()).max().unwrap_or(0);
    let cell = Point::new(CELL_HEIGHT.max(7.0 * digits as f64 + 6.0), CELL_HEIGHT);
    let margin = Point::new(room_for(rows), room_for(columns));
    let [down, across] = [rows, columns].map(|all| match all.len() {
        length @ ..=UNCUT => length.max(1),
        _ => UNCUT / 2,
    });
    let panel = margin.add(Point::new(across as f64 * cell.x, down as f64 * cell.y));
    let panel = panel.add(Point::splat(GAP));
    let wide = columns.len().div_ceil(across);
    let in_a_line = if wide > 1 { wide } else { ((PAGE_WIDTH / panel.x) as usize).max(1) };
    let corner = |row: usize, column: usize| {
        let number = row / down * wide + column / across;
        let (x, y) = ((number % in_a_line) as f64, (number / in_a_line) as f64);
        margin.add(Point::new(x * panel.x, top + y * panel.y))
    };
    for own_rows in cut(rows.len(), down) {
        for own_columns in cut(columns.len(), across) {
            let at = corner(own_rows.start, own_columns.start);
            let headings = [&rows[own_rows.clone()], &columns[own_columns]];
            frame(&mut canvas, at, cell, headings, hues);
        }
    }
    for own in cells {
        let within =
            Point::new((own.column % across) as f64 * cell.x, (own.row % down) as f64 * cell.y);
        let at = corner(own.row, own.column).add(within);
        let text = cell_text(own.count, own.is_broken);
        swatch(&mut canvas, at, cell, SHADES[own.weight], own.is_broken, &text);
    }
    canvas.finish()
}

fn cut(length: usize, most: usize) -> impl Iterator<Item = Range<usize>> {
    (0..length).step_by(most).map(move |start| start..length.min(start + most))
}

fn cell_text(count: usize, is_broken: bool) -> String {
    format!("{count}{}", if is_broken { "!" } else { "" })
}

fn room_for(headings: &[MatrixHeading]) -> f64 {
    let widths = headings.iter().map(|it| text_size(&shortened(&it.label), FONT_SIZE).x);
    widths.fold(0.0, f64::max) + MARK
}

/// One panel's headings and rules. `at` is the corner of its cells.
fn frame(
    canvas: &mut Canvas,
    at: Point,
    cell: Point,
    [rows, columns]: [&[MatrixHeading]; 2],
    hues: &BTreeMap<Id, u16>,
) {
    let size = Point::new(columns.len() as f64 * cell.x, rows.len() as f64 * cell.y);
    let mut rules = String::new();
    for index in 0..=rows.len() {
        rules += &format!("M{:.0} {:.0}h{}", at.x, at.y + index as f64 * cell.y, size.x);
    }
    for index in 0..=columns.len() {
        rules += &format!("M{:.0} {:.0}v{}", at.x + index as f64 * cell.x, at.y, size.y);
    }
    canvas.rules(&rules, at, size);
    let mut heading = |own: &MatrixHeading, mark: [Point; 2], text, writing| {
        if let Some(&hue) = own.domain.and_then(|id| hues.get(&id)) {
            canvas.patch(mark[0], mark[1], &format!("#{:06x}", colours::mark(hue)), None);
        }
        canvas.write(text, &shortened(&own.label), FONT_SIZE, writing);
    };
    for (index, row) in rows.iter().enumerate() {
        let y = at.y + index as f64 * cell.y;
        let mark = [Point::new(at.x - 7.0, y + 3.0), Point::new(4.0, cell.y - 6.0)];
        heading(row, mark, Point::new(at.x - MARK + 2.0, y + cell.y / 2.0), Writing::Before);
    }
    for (index, column) in columns.iter().enumerate() {
        let x = at.x + index as f64 * cell.x;
        let mark = [Point::new(x + 3.0, at.y - 7.0), Point::new(cell.x - 6.0, 4.0)];
        heading(column, mark, Point::new(x + cell.x / 2.0, at.y - MARK + 2.0), Writing::Above);
    }
}

fn swatch(canvas: &mut Canvas, at: Point, size: Point, shade: &str, is_broken: bool, text: &str) {
    let inset = Point::splat(1.0);
    canvas.patch(at.add(inset), size.sub(inset.scale(2.0)), shade, is_broken.then_some(BROKEN));
    canvas.write(at.add(size.scale(0.5)), text, FONT_SIZE, Writing::Around);
}

/// Writes how the matrix is read, and gives the height that this takes.
fn key(canvas: &mut Canvas, matrix: &GraphMatrix) -> f64 {
    let mut at = Point::zero();
    for sentence in &matrix.caption {
        canvas.write(at.add(Point::new(0.0, 8.0)), sentence, 13, Writing::After);
        at.y += 19.0;
    }
    at.y += 4.0;
    let shades = matrix.weights.iter().zip(SHADES).map(|(it, shade)| (&*it.text, shade, false));
    let has_broken = matrix.cells.iter().any(|cell| cell.is_broken);
    for (text, shade, is_broken) in
        shades.chain(has_broken.then_some(("A call has no route", SHADES[0], true)))
    {
        let sign = if is_broken { "!" } else { "" };
        swatch(canvas, at, Point::splat(18.0), shade, is_broken, sign);
        canvas.write(at.add(Point::new(23.0, 9.0)), text, FONT_SIZE, Writing::After);
        at.x += text_size(text, FONT_SIZE).x + 38.0;
    }
    at.y + 18.0 + GAP
}
