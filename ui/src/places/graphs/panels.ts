/** Where a matrix's cells go. A large one is cut into panels, so that no cell is far from its names. */
import type { GraphMatrix, MatrixCell, MatrixHeading } from "../../backend";
import type { Size } from "./geometry";
import { labelWidth, sentenceWidth } from "./measure";

export const MARGIN = 16;
export const CAPTION_LINE = 18;
/** Between a heading and its cells, for the domain's colour. */
export const MARK = 12;
export const LONGEST_HEADING = 28;

const SIDE = 23;
/** A saved picture may be shown in a wider font. */
const SLACK = 1.18;
/** Up to this many rows or columns stay together. More are cut into panels of half as many. */
const UNCUT = 40;

export interface Panel {
  /** The corner of its cells. */
  x: number;
  y: number;
  rows: MatrixHeading[];
  columns: MatrixHeading[];
}

export interface MatrixLayout extends Size {
  cell: Size;
  panels: Panel[];
  /** The corner of a cell. */
  placeOf: (cell: MatrixCell) => { x: number; y: number };
}

export const cellText = ({ count, is_broken }: MatrixCell) => `${count}${is_broken ? "!" : ""}`;

export function panelsOf({ rows, columns, cells, caption }: GraphMatrix, room: Size): MatrixLayout {
  const digits = cells.reduce((most, cell) => Math.max(most, cellText(cell).length), 0);
  const cell = { width: Math.max(SIDE, 7 * digits + 6), height: SIDE };
  const roomFor = (all: MatrixHeading[]) =>
    MARK + Math.max(0, ...all.map(({ label }) => labelWidth(label, LONGEST_HEADING)));
  const [left, above] = [roomFor(rows), roomFor(columns)];
  const most = ({ length }: unknown[]) => (length > UNCUT ? UNCUT / 2 : Math.max(1, length));
  const [down, across] = [most(rows), most(columns)];
  const [tall, wide] = [Math.ceil(rows.length / down), Math.ceil(columns.length / across)];
  const step = { x: left + across * cell.width + MARGIN, y: above + down * cell.height + MARGIN };
  // Narrow panels stand side by side.
  const inALine = wide > 1 ? wide : Math.max(1, Math.min(tall, Math.floor(room.width / step.x)));
  const top = MARGIN + (caption.length + 1) * CAPTION_LINE + 8;
  const corner = (number: number) => ({
    x: MARGIN + left + (number % inALine) * step.x,
    y: top + above + Math.floor(number / inALine) * step.y,
  });
  const panels = Array.from({ length: tall * wide }, (_, number) => {
    const [row, column] = [Math.floor(number / wide) * down, (number % wide) * across];
    return {
      ...corner(number),
      rows: rows.slice(row, row + down),
      columns: columns.slice(column, column + across),
    };
  });
  return {
    width: MARGIN + Math.max(inALine * step.x, ...caption.map((it) => SLACK * sentenceWidth(it))),
    height: top + Math.ceil(panels.length / inALine) * step.y,
    cell,
    panels,
    placeOf: ({ row, column }) => {
      const { x, y } = corner(Math.floor(row / down) * wide + Math.floor(column / across));
      return { x: x + (column % across) * cell.width, y: y + (row % down) * cell.height };
    },
  };
}
