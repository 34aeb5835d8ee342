import { expect, test } from "vitest";
import { fold } from "./folding";

test("each kind keeps its first few, and the rest fold where they would have begun", () => {
  const items = ["a1", "a2", "b1", "a3", "?1", "b2", "a4", "b3", "?2", "?3", "?4"];
  const folded = fold(items, (item) => (item.startsWith("?") ? null : item.charAt(0)), 2);
  expect(folded.map((entry) => ("item" in entry ? entry.item : entry.more))).toEqual([
    ...["a1", "a2", "b1"],
    ["a3", "a4"],
    ...["?1", "b2", "b3", "?2", "?3", "?4"],
  ]);
});
