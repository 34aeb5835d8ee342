import { expect, test } from "vitest";
import { App, button } from "./support/app";
import { expectLines, term } from "./support/canvas";
import { descriptionOf, workspaceOf } from "./support/sandbox";

const description = `format = 1
  [federation]
  name = "Fed"
  token_service = "urn:sts"
  attributes = [
    { name = "givenName", uri = "urn:oid:2.5.4.42" },
    { name = "country" },
    { name = "role", values = ["admin"] },
  ]
  [[domains]]
  name = "Home"
  attributes = [
    { name = "prenom", uri = "http://schemas.xmlsoap.org/ws/2005/05/identity/claims/givenname" },
    { name = "country" },
    { name = "role", values = ["admin"] },
    { name = "guest" },
  ]
  outbound = [{ when = ["guest"], grant = "role=admin" }]`;

const DRAWN = "guest → role=admin";

test("a suggestion says why, waits to be accepted, and takes more than a key if it escalates", async () => {
  const workspace = workspaceOf({ description });
  const before = descriptionOf(workspace);
  const app = await App.open(workspace);
  await app.click(button("Mappings"));
  await app.expectTexts(".suggestion .badge", ["escalation"]);
  expect((await app.texts(".suggestion")).length).toBe(3);
  await app.click(button("Suggestions"));
  await app.expectTexts(".suggestion", []);
  await app.click(button("Suggestions"));

  await app.click(term("local", "role"));
  await app.find(button("Accept anyway"));
  app.press("a");
  await app.click(term("local", "prenom"));
  await app.find([".reasons li", "Both are known names of the standard attribute givenName."]);
  expect(descriptionOf(workspace)).toBe(before);
  app.press("a");
  await expectLines(app, [DRAWN, "prenom ↔ givenName"]);

  await app.click(button("Table"));
  await app.expectTexts(".table .badge", ["suggested", "escalation", "suggested"]);
  await app.click([".table .badge", "escalation"]);
  await app.click(button("Accept anyway"));
  await app.click(button("Canvas"));
  await expectLines(app, [DRAWN, "prenom ↔ givenName", "role ↔ role"]);
  await app.find(".curve.escalates text");
  await app.click(button("Undo"));
  await expectLines(app, [DRAWN, "prenom ↔ givenName"]);
});
