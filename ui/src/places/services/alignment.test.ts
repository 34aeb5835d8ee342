import { expect, test } from "vitest";
import { align, fold, type Line, type Splice } from "./alignment";

/** Reads `kept[old|new]kept` as two texts and the changes between them. */
function sides(source: string) {
  let [before, after] = ["", ""];
  const splices: Splice[] = [];
  for (const [, kept, old, added] of source.matchAll(/([^[]*)(?:\[([^|]*)\|([^\]]*)\])?/g)) {
    before += kept;
    after += kept;
    if (old === undefined) continue;
    splices.push({
      change: splices.length,
      before: [before.length, before.length + old.length],
      after: [after.length, after.length + added.length],
    });
    before += old;
    after += added;
  }
  return { before, after, pairs: align(before, after, splices) };
}

function shown(source: string) {
  const { before, after, pairs } = sides(source);
  const cell = (text: string, line?: Line) =>
    line ? `${line.number}:${text.slice(line.start, line.end)}` : "-";
  return pairs.map((pair) =>
    `${cell(before, pair.before)} ${cell(after, pair.after)} ${pair.changes}`.trim(),
  );
}

test.each([
  ["within a line", "a\nb[c|X]d[e|Y]\nf\n", ["1:a 1:a", "2:bcde 2:bXdY 0,1", "3:f 3:f"]],
  ["lines added after one", "a[|\nX\nY]\nb", ["1:a 1:a", "- 2:X 0", "- 3:Y 0", "2:b 4:b"]],
  ["lines removed before one", "a\n[b\n\n|]c", ["1:a 1:a", "2:b - 0", "3: - 0", "4:c 2:c"]],
  ["every kind of line end", "a\r\nb\r[c|X]", ["1:a 1:a", "2:b 2:b", "3:c 3:X 0"]],
])("%s", (_, source, expected) => {
  expect(shown(source)).toEqual(expected);
});

test("a minified text is broken into short lines, and nothing is lost", () => {
  const filler = "<a>text</a>".repeat(2000);
  const { before, after, pairs } = sides(`${filler}[<old/>|${filler}]${filler}`);
  for (const [side, text] of [
    ["before", before],
    ["after", after],
  ] as const) {
    const lines = pairs.flatMap((pair) =>
      pair[side] ? [text.slice(pair[side].start, pair[side].end)] : [],
    );
    expect(lines.join("")).toBe(text);
    expect(Math.max(...lines.map((line) => line.length))).toBeLessThan(320);
  }
});

test("folding hides only what is far from a change", () => {
  const { pairs } = sides(`${"a\n".repeat(10)}[b|c]\n${"a\n".repeat(4)}`);
  const slots = (opened: number[]) =>
    fold(pairs, (pair) => pair.changes.length > 0, new Set(opened)).map((slot) =>
      "folded" in slot ? `${slot.folded} folded` : slot.index,
    );
  expect(slots([])).toEqual(["9 folded", 9, 10, 11, "3 folded"]);
  expect(slots([0])).toHaveLength(13);
});
