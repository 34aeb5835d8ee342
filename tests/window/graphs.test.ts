import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { place, tab } from "./support/access";
import { App, button, containing } from "./support/app";
import { answerDialog, eventually } from "./support/desktop";
import { temporaryHome, workspaceOf } from "./support/sandbox";

test("a focused graph still shows who is refused", async () => {
  const app = await App.open(workspaceOf({ example: "scholarship" }));
  await app.click(place("Graphs"));
  await app.pick(button("Focus on…"), "yearlyTotals");
  await app.click(button("Deselect"));
  await app.click(button("Findings…"));
  await app.type("paymentCard");
  app.press("Return");
  await app.find(".graph-node.failed");
  await app.find([".graph-node.highlighted .name", "paymentCard"]);
  await app.find([".graph-node:not(.highlighted) .name", "yearlyTotals"]);
});

test("a dense graph is a matrix that opens into calls and neighbours, and grids name domains", async () => {
  const numbers = Array.from({ length: 12 }, (_, number) => number);
  // Every portal calls every vault, and D0's vault admits nobody from outside.
  const domains = numbers.map(
    (number) => `[[domains]]
name = "D${number}"
users = [{ name = "ann" }]
[[domains.services]]
name = "vault"
promoted = ${number > 0}
permit = [{ when = [] }]
[[domains.services]]
name = "portal"
calls = [${numbers.map((other) => `{ service = "D${other}/vault" }`)}]
`,
  );
  const head = 'format = 1\n[federation]\nname = "Crowd"\ntoken_service = "urn:crowd"\n';
  const app = await App.open(workspaceOf({ description: head + domains.join("") }));
  await app.click(place("Graphs"));
  await app.click([".graph-cell text", "1!"]);
  await app.expectTexts(".inspector .entry", [containing("portal → vault no route")]);
  app.press("Down");
  await app.expectTexts(".inspector h2", ["D2 → D0"]);

  const file = join(temporaryHome(), "calls.svg");
  await app.click(button("Save as SVG"));
  await answerDialog(/Save the graph as/, file, "Save");
  await eventually(() => expect(readFileSync(file, "utf8")).toMatch(/no route<.*rotate\(-90/s));

  await app.click(button("Focus on D2"));
  await app.find(".spokes");
  expect(await app.browser.run(() => document.querySelectorAll(".graph-link").length)).toBe(22);

  await app.click(place("Access"));
  await app.click(tab("Matrix"));
  await app.find([".matrix-name .clip", "D3/ann"]);
  await app.find(["[role=columnheader] .clip", "D1/vault"]);
});
