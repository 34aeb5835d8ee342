import { expect } from "vitest";
import type { App, Target } from "./app";
import { eventually } from "./desktop";

/** An attribute or a value on one side of the mapping canvas. */
export const term = (side: "local" | "other", label: string): Target => [
  `.term-column.${side} .term .clip`,
  label,
];

/** Waits until the canvas draws exactly these lines, in any order. */
export async function expectLines(app: App, expected: string[]) {
  const drawn = () =>
    app.browser.run(() =>
      [...document.querySelectorAll(".curve title")].map((title) => title.textContent),
    );
  await eventually(async () => expect((await drawn()).sort()).toEqual(expected.toSorted()));
}
