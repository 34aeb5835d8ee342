/** Where the lines between the two columns run. Each column scrolls by itself. */
import type { Column, Side } from "./columns";
import type { MappingLine } from "./lines";

export const ITEM_HEIGHT = 28;
const JUNCTION_SPACING = ITEM_HEIGHT;

/** A line with the places of its ends in the columns. */
export interface Placed extends Record<Side, number[]> {
  line: MappingLine;
}

/** Leaves out the lines of which nothing is listed on one side. */
export function place(lines: MappingLine[], columns: Record<Side, Column>): Placed[] {
  return lines.flatMap((line) => {
    const ends = (side: Side) => line[side].map((term) => columns[side].indexOf(term) ?? -1);
    const [local, other] = [ends("local"), ends("other")];
    const listed = (indexes: number[]) =>
      indexes.length === 0 || indexes.some((index) => index >= 0);
    return listed(local) && listed(other) ? [{ line, local, other }] : [];
  });
}

export interface End {
  y: number;
  /** False if its item is scrolled away or filtered out; `y` is then at the edge. */
  inView: boolean;
}

/** What is drawn once: one line, or all that run between the same points. */
export interface Curve extends Record<Side, End[]> {
  lines: MappingLine[];
  /** The height of the "and" node, for a row that has one. */
  junction?: number;
}

export function curvesInView(
  placed: Placed[],
  scroll: Record<Side, number>,
  height: number,
): Curve[] {
  const curves = new Map<string, Curve>();
  const endAt = (side: Side, index: number): End => {
    const y = (index + 0.5) * ITEM_HEIGHT - scroll[side];
    const inView = index >= 0 && y > 0 && y < height;
    return { inView, y: inView ? y : index < 0 || y <= 0 ? -ITEM_HEIGHT : height + ITEM_HEIGHT };
  };
  for (const { line, ...indexes } of placed) {
    const local = indexes.local.map((index) => endAt("local", index));
    const other = indexes.other.map((index) => endAt("other", index));
    if (![...local, ...other].some((end) => end.inView)) continue;
    const key = [line.joined, local.map((end) => end.y), other.map((end) => end.y)].join(" ");
    const known = curves.get(key);
    if (known) known.lines.push(line);
    else curves.set(key, { lines: [line], local, other });
  }
  return spreadJunctions([...curves.values()], height);
}

/** Puts each "and" node between its ends, and clear of the others while there is room. */
function spreadJunctions(curves: Curve[], height: number): Curve[] {
  const joined = curves.filter(({ lines }) => lines[0]?.joined);
  const crossings = curves
    .filter(({ lines }) => !lines[0]?.joined)
    .map(({ local, other, lines }) => ({
      y: ((local[0]?.y ?? 0) + (other[0]?.y ?? 0)) / 2,
      // A bundle has a label there.
      clearance: lines.length > 1 ? ITEM_HEIGHT : ITEM_HEIGHT / 2,
    }));
  const spacing = Math.min(JUNCTION_SPACING, height / (joined.length + 1));
  const middle = ({ local, other }: Curve) => {
    const ends = [...local, ...other].filter((end) => end.inView);
    const y = ends.reduce((sum, end) => sum + end.y, 0) / ends.length;
    // On a plain line, the node would seem to belong to it.
    const crossed = crossings.find((crossing) => Math.abs(crossing.y - y) < crossing.clearance);
    return crossed ? crossed.y + crossed.clearance : y;
  };
  let last = -Infinity;
  joined
    .sort((a, b) => middle(a) - middle(b))
    .forEach((curve, index) => {
      const lowest = height - (joined.length - index - 0.5) * spacing;
      last = Math.min(Math.max(middle(curve), last + spacing), lowest);
      curve.junction = last;
    });
  return curves;
}

export function curvePath(x1: number, y1: number, x2: number, y2: number): string {
  // A level curve is drawn with uneven thickness.
  if (y1 === y2) return `M${x1},${y1}H${x2}`;
  const middle = (x1 + x2) / 2;
  return `M${x1},${y1}C${middle},${y1} ${middle},${y2} ${x2},${y2}`;
}
