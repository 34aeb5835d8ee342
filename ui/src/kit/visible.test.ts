import { expect, test } from "vitest";
import { likeness, visible, visibleIn } from "./visible";

test.each([
  ["gold ", "gold␣"],
  [" gold", "␣gold"],
  ["tier= gold", "tier=␣gold"],
  ["old  gold", "old␣␣gold"],
  ["old\u00a0gold", "old‹U+00A0›gold"],
  ["go\u200bld\t", "go‹U+200B›ld‹U+0009›"],
  ["gold\u200d", "gold‹U+200D›"],
  ["\u202egold\u{e0041}", "‹U+202E›gold‹U+E0041›"],
])("%j shows as %s, and is a twin of what it seems to be", (text, shown) => {
  expect(visible(text)).toBe(shown);
  expect(visible(shown)).toBe(shown);
  expect(["gold", "oldgold", "tier=gold"]).toContain(likeness(text));
  expect(likeness(shown)).toBe(likeness(text));
});

test.each(["old gold", "a = b", "Société", "می\u200cرود", "❤\ufe0f\u200d🔥", ""])(
  "%j stays",
  (text) => {
    expect(visible(text)).toBe(text);
  },
);

test("a sentence keeps its own spaces and lines", () => {
  expect(visibleIn(" and\nI\u200bUG ")).toBe(" and\nI‹U+200B›UG ");
});
