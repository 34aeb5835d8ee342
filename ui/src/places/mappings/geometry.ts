/** Where the lines between the two columns run. Each column scrolls by itself. */
import type { Column, Side } from "./columns";
import type { Wire } from "./wires";

export const ITEM_HEIGHT = 28;
const JUNCTION_SPACING = ITEM_HEIGHT;

/** A wire with the places of its ends in the columns. */
export interface Placed extends Record<Side, number[]> {
  wire: Wire;
}

/** Leaves out the wires of which nothing is listed on one side. */
export function place(wires: Wire[], columns: Record<Side, Column>): Placed[] {
  return wires.flatMap((wire) => {
    const ends = (side: Side) => wire[side].map((term) => columns[side].indexOf(term) ?? -1);
    const [local, other] = [ends("local"), ends("other")];
    const listed = (indexes: number[]) =>
      indexes.length === 0 || indexes.some((index) => index >= 0);
    return listed(local) && listed(other) ? [{ wire, local, other }] : [];
  });
}

export interface End {
  y: number;
  /** False if its item is scrolled away or filtered out; `y` is then at the edge. */
  inView: boolean;
}

/** What is drawn once: one wire, or all that run between the same points. */
export interface Stroke extends Record<Side, End[]> {
  wires: Wire[];
  /** The height of the "and" node, for a row that has one. */
  junction?: number;
}

export function strokesInView(
  placed: Placed[],
  scroll: Record<Side, number>,
  height: number,
): Stroke[] {
  const strokes = new Map<string, Stroke>();
  const endAt = (side: Side, index: number): End => {
    const y = (index + 0.5) * ITEM_HEIGHT - scroll[side];
    const inView = index >= 0 && y > 0 && y < height;
    return { inView, y: inView ? y : index < 0 || y <= 0 ? -ITEM_HEIGHT : height + ITEM_HEIGHT };
  };
  for (const { wire, ...indexes } of placed) {
    const local = indexes.local.map((index) => endAt("local", index));
    const other = indexes.other.map((index) => endAt("other", index));
    if (![...local, ...other].some((end) => end.inView)) continue;
    const key = [wire.joined, local.map((end) => end.y), other.map((end) => end.y)].join(" ");
    const known = strokes.get(key);
    if (known) known.wires.push(wire);
    else strokes.set(key, { wires: [wire], local, other });
  }
  return spreadJunctions([...strokes.values()], height);
}

/** Puts each "and" node between its ends, and clear of the others while there is room. */
function spreadJunctions(strokes: Stroke[], height: number): Stroke[] {
  const joined = strokes.filter(({ wires }) => wires[0]?.joined);
  const crossings = strokes
    .filter(({ wires }) => !wires[0]?.joined)
    .map(({ local, other, wires }) => ({
      y: ((local[0]?.y ?? 0) + (other[0]?.y ?? 0)) / 2,
      // A bundle has a label there.
      clearance: wires.length > 1 ? ITEM_HEIGHT : ITEM_HEIGHT / 2,
    }));
  const spacing = Math.min(JUNCTION_SPACING, height / (joined.length + 1));
  const middle = ({ local, other }: Stroke) => {
    const ends = [...local, ...other].filter((end) => end.inView);
    const y = ends.reduce((sum, end) => sum + end.y, 0) / ends.length;
    // On a plain line, the node would seem to belong to it.
    const crossed = crossings.find((crossing) => Math.abs(crossing.y - y) < crossing.clearance);
    return crossed ? crossed.y + crossed.clearance : y;
  };
  let last = -Infinity;
  joined
    .sort((a, b) => middle(a) - middle(b))
    .forEach((stroke, index) => {
      const lowest = height - (joined.length - index - 0.5) * spacing;
      last = Math.min(Math.max(middle(stroke), last + spacing), lowest);
      stroke.junction = last;
    });
  return strokes;
}

export function curve(x1: number, y1: number, x2: number, y2: number): string {
  // A level curve is drawn with uneven thickness.
  if (y1 === y2) return `M${x1},${y1}H${x2}`;
  const middle = (x1 + x2) / 2;
  return `M${x1},${y1}C${middle},${y1} ${middle},${y2} ${x2},${y2}`;
}
