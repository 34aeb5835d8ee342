/** Not a test: `make screenshots` runs this to retake the pictures in assets/screenshots. */
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { App, button } from "./support/app";
import { term } from "./support/canvas";
import { ROOT, workspaceOf } from "./support/sandbox";

const FOLDER = join(ROOT, "assets/screenshots");

async function photograph(app: App, name: string) {
  await app.browser.run(() => document.fonts.ready.then(() => new Promise(requestAnimationFrame)));
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(join(FOLDER, `${name}.png`), await app.browser.screenshot());
}

test("promotion", async () => {
  const app = await App.open(workspaceOf({ example: "hello" }));
  await app.click(".table .link");
  await app.click([
    ".code-line.before mark.value",
    '"http://schemas.iug.net/authorizations/attributes/role"',
  ]);
  await app.find(".change-details .chip");
  await photograph(app, "promotion");
});

test("mappings", async () => {
  const app = await App.open(workspaceOf({ example: "hello" }));
  await app.click(button("Mappings"));
  await app.click([".sidebar-item .clip", "Partner"]);
  await app.click(term("local", "affiliation"));
  await app.find(".inspector .entry");
  await photograph(app, "mappings");
});
