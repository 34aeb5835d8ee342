import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { place } from "./support/access";
import { App, button, containing, field } from "./support/app";
import { answerDialog } from "./support/desktop";
import { submit } from "./support/negotiation";
import { entente, HELLO_WSDL, workspaceOf } from "./support/sandbox";

test("a description is applied, and History still tells who could call before", async () => {
  const workspace = workspaceOf({ example: "hello" });
  const before = new Date().toISOString();
  const folder = dirname(workspace);
  entente("export", workspace, "--format", "toml", "--out", folder);
  const description = join(folder, "federation.toml");
  const text = readFileSync(description, "utf8");
  writeFileSync(description, text.replace('"role=teacher", "status=active"', '"status=active"'));

  const app = await App.open(workspace);
  await app.click(place("History"));
  await app.click(button("Apply a description…"));
  await answerDialog(/Choose a description/, description);
  await app.expectTexts(".dialog .access-summary", [containing("gain hello")]);
  await app.fill(field("Reason"), "Students too");
  await submit(app, "Apply");
  await app.expectTexts(".why", ["Students too"]);

  await app.click(button("As of…"));
  await app.fill(field("Time"), "2001-03-01");
  app.press("Return");
  await app.expectTexts(".dialog .notice", [containing("history begins")]);
  await app.fill(field("Time"), before);
  app.press("Return");
  await app.expectTexts(".past-callers .muted", ["IUG/aminata, Partner/claire"]);
  await app.click(button("Save the report…"));
  await answerDialog(/Save the report in/, folder);
  await expect
    .poll(() => readFileSync(join(folder, "report.html"), "utf8"), { timeout: 10_000 })
    .toContain("after entry 1 of the history");
});

test("a new version of a contract is offered as a replacement, which keeps the rules", async () => {
  const workspace = workspaceOf({ example: "hello" });
  const newer = join(dirname(workspace), "v2.wsdl");
  const text = readFileSync(HELLO_WSDL, "utf8");
  writeFileSync(newer, text.replace("http://iug.net/hello/hello", "urn:hello"));
  const app = await App.open(workspace);
  await app.click(place("Services"));
  await app.click(button("Add contracts…"));
  await answerDialog(/Choose contracts/, newer);
  await app.click(button("Replace its contract…"));
  await app.find([".dialog h3", "Effect on access"]);
  await submit(app, "Replace");
  expect(entente("log", workspace)).toContain("Replace the contract of IUG/HelloService");
  expect(entente("matrix", workspace)).toContain("Partner/claire");
});
