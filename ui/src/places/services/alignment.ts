/** Lays the two texts of a file side by side, from the core's list of changes. Nothing is guessed. */
import type { PreviewChange, PreviewFile, Span } from "../../backend";

/** Where one change lies in both texts, as offsets. */
export interface Splice {
  change: number;
  before: [start: number, end: number];
  after: [start: number, end: number];
}

/** The changes that lie in the file with this index. */
export function splicesOf(file: PreviewFile, index: number, changes: PreviewChange[]): Splice[] {
  const [inOriginal, inPromoted] = [offsetsIn(file.original), offsetsIn(file.promoted ?? "")];
  return changes.flatMap(({ file, before, after }, change) =>
    file === index ? [{ change, before: inOriginal(before), after: inPromoted(after) }] : [],
  );
}

function offsetsIn(text: string) {
  // Lines are found only as far as the last change, which in a long contract is often early.
  const [starts, lineEnd] = [[0], /\r\n?|\n|$/g];
  const offset = ({ line, column }: Span["start"]) => {
    while (starts.length < line && lineEnd.test(text)) starts.push(lineEnd.lastIndex);
    return (starts[line - 1] ?? text.length) + column;
  };
  return ({ start, end }: Span): [number, number] => [offset(start), offset(end)];
}

export interface Line {
  /** `undefined` for the continuation of a line too long to draw at once. */
  number: number | undefined;
  /** Its stretch of the text, without the line end. */
  start: number;
  end: number;
  /** The parts of it that changes cover. */
  marks: { start: number; end: number; change: number }[];
}

export interface Pair {
  before?: Line;
  after?: Line;
  /** The changes that touch either side. */
  changes: number[];
}

/** A minified contract is one line; past this length it is broken before a tag. */
const LONG_LINE = 300;
const LONGEST_LINE = 3000;
const NONE: never[] = [];

/** Reads one text into lines, a stretch at a time. */
class Reader {
  lines: Line[] = [];
  private line: Line = { number: 1, start: 0, end: 0, marks: [] };
  private number = 1;
  at = 0;

  constructor(private readonly text: string) {}

  get length() {
    return this.at - this.line.start;
  }

  /** How far the next line break is, and how many characters it takes, if it comes before `end`. */
  nextBreak(end: number, length = this.length): [distance: number, width: number] | undefined {
    for (let at = this.at; at < end; at++) {
      const character = this.text[at];
      const distance = at - this.at;
      if (character === "\n") return [distance, 1];
      if (character === "\r") return [distance, this.text[at + 1] === "\n" && at + 1 < end ? 2 : 1];
      if (length + distance > (character === "<" ? LONG_LINE : LONGEST_LINE)) return [distance, 0];
    }
    return undefined;
  }

  advance(distance: number, change?: number) {
    const start = this.at;
    this.at += distance;
    if (change !== undefined && distance > 0) this.line.marks.push({ start, end: this.at, change });
  }

  breakLine(width: number) {
    this.line.end = this.at;
    this.lines.push(this.line);
    this.at += width;
    const number = width > 0 ? ++this.number : undefined;
    this.line = { number, start: this.at, end: this.at, marks: [] };
  }

  readChange(end: number, change: number) {
    for (let next = this.nextBreak(end); next; next = this.nextBreak(end)) {
      this.advance(next[0], change);
      this.breakLine(next[1]);
    }
    this.advance(end - this.at, change);
  }

  textOf(line: Line | undefined) {
    return line && this.text.slice(line.start, line.end);
  }
}

/** `splices` are in the order of the text. */
export function align(beforeText: string, afterText: string, splices: Splice[]): Pair[] {
  const [before, after] = [new Reader(beforeText), new Reader(afterText)];
  const pairs: Pair[] = [];
  let pending: number[] = [];

  function endBoth(width: number) {
    before.breakLine(width);
    after.breakLine(width);
    if (pending.length === 0) {
      pairs.push({ before: before.lines.pop(), after: after.lines.pop(), changes: NONE });
      return;
    }
    const [left, right] = [before.lines.splice(0), after.lines.splice(0)];
    // Whole lines put in or taken out before a line leave that line as it was.
    const same =
      left.length !== right.length && before.textOf(left.at(-1)) === after.textOf(right.at(-1));
    const tail = same && { before: left.pop(), after: right.pop() };
    const rows = Array.from({ length: Math.max(left.length, right.length) }, (_, n) => ({
      before: left[n],
      after: right[n],
    }));
    for (const row of tail ? [...rows, tail] : rows) {
      const marked = [...(row.before?.marks ?? []), ...(row.after?.marks ?? [])].map(
        ({ change }) => change,
      );
      const oneSided = !row.before || !row.after;
      pairs.push({
        ...row,
        changes: marked.length === 0 && oneSided ? pending : [...new Set(marked)],
      });
    }
    pending = [];
  }

  function readUnchanged(end: number) {
    for (;;) {
      const next = before.nextBreak(end, Math.max(before.length, after.length));
      const distance = next ? next[0] : end - before.at;
      before.advance(distance);
      after.advance(distance);
      if (!next) return;
      endBoth(next[1]);
    }
  }

  for (const splice of splices) {
    readUnchanged(splice.before[0]);
    pending.push(splice.change);
    before.readChange(splice.before[1], splice.change);
    after.readChange(splice.after[1], splice.change);
  }
  readUnchanged(beforeText.length);
  if (before.length > 0 || after.length > 0 || pending.length > 0) endBoth(0);
  return pairs;
}

/** A pair to draw, or a run of unchanged ones, folded. */
export type Slot = { pair: Pair; index: number } | { folded: number; index: number };

const CONTEXT = 1;
const SHORTEST_FOLD = 2;

/** Folds what is far from every pair that `matters`, unless the fold at that index was `opened`. */
export function fold(
  pairs: Pair[],
  matters: (pair: Pair) => boolean,
  opened: ReadonlySet<number>,
): Slot[] {
  const near = new Uint8Array(pairs.length);
  pairs.forEach((pair, index) => {
    if (matters(pair)) near.fill(1, Math.max(0, index - CONTEXT), index + CONTEXT + 1);
  });
  const slots: Slot[] = [];
  for (let index = 0; index < pairs.length; ) {
    const next = near.indexOf(1, index);
    const run = (next < 0 ? pairs.length : next) - index;
    const end = index + Math.max(run, 1);
    if (run >= SHORTEST_FOLD && !opened.has(index)) slots.push({ folded: run, index });
    else for (let at = index; at < end; at++) slots.push({ pair: pairs[at] as Pair, index: at });
    index = end;
  }
  return slots;
}
