import { expect, test } from "vitest";
import { curvesInView, ITEM_HEIGHT, type Placed } from "./geometry";

const placed = (local: number[], other: number[]) =>
  ({ line: { joined: local.length > 1 }, local, other }) as Placed;
const HEIGHT = 10 * ITEM_HEIGHT;

test("thousands of lines into one value cost no more than the items in view", () => {
  const lines = Array.from({ length: 5000 }, (_, index) => placed([index], [0]));
  const curves = curvesInView(lines, { local: 100 * ITEM_HEIGHT, other: 0 }, HEIGHT);
  expect(curves.map(({ lines }) => lines.length)).toEqual([100, ...Array(10).fill(1), 4890]);
});

test("a line with no end in view is not drawn", () => {
  expect(curvesInView([placed([50], [60])], { local: 0, other: 0 }, HEIGHT)).toEqual([]);
});

test("and nodes keep apart and stay in view", () => {
  const rows = [placed([8, 9], [9]), placed([9, 8], [9]), placed([9, 9], [8])];
  const heights = curvesInView(rows, { local: 0, other: 0 }, HEIGHT).map(
    ({ junction }) => junction ?? 0,
  );
  heights.sort((a, b) => a - b);
  expect(heights[1] - heights[0]).toBeGreaterThanOrEqual(24);
  expect(heights[2] - heights[1]).toBeGreaterThanOrEqual(24);
  expect(heights[2]).toBeLessThan(HEIGHT);
});
