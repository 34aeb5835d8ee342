import { expect, test } from "vitest";
import { App, button, field, option } from "./support/app";
import { expectLines, term } from "./support/canvas";
import { eventually } from "./support/desktop";
import { descriptionOf, workspaceOf } from "./support/sandbox";

async function openMappings(federated: string, domain: string) {
  const description = `format = 1
    [federation]
    name = "Fed"
    token_service = "urn:sts"
    attributes = [${federated}]
    [[domains]]
    name = "Home"
    ${domain}`;
  const workspace = workspaceOf({ description });
  const app = await App.open(workspace);
  await app.click(button("Mappings"));
  return { app, workspace };
}

test("a line is drawn from the keyboard, made one-way, given conditions and deleted", async () => {
  const { app, workspace } = await openMappings(
    '{ name = "grade", values = ["senior"] }',
    `attributes = [
      { name = "role", values = ["officer"] },
      { name = "years", type = "integer" },
      { name = "site", values = ["north"] },
    ]`,
  );
  await app.click(field("Search Home"));
  app.press("Tab", "Tab", "Down", "Down");
  await app.expectTexts(".inspector h2", ["role=officer"]);
  app.press("Return");
  await app.type("senior");
  await app.find(option("grade=senior"));
  app.press("Return");
  await expectLines(app, ["role=officer ↔ grade=senior"]);

  await app.click(button("Outbound →"));
  await expectLines(app, ["role=officer → grade=senior"]);
  // Drawing it again must not open the way that was closed.
  await app.drag(term("local", "officer"), term("other", "senior"));
  await app.pick(button("Add a condition"), "years>=5");
  await expectLines(app, ["role=officer and years>=5 → grade=senior"]);
  await app.drag(term("local", "north"), [".node text", "and"]);
  await expectLines(app, ["role=officer and years>=5 and site=north → grade=senior"]);
  expect(descriptionOf(workspace)).toContain('when = ["role=officer", "years>=5", "site=north"]');
  expect(descriptionOf(workspace)).not.toContain("inbound");

  await app.click(button("Table"));
  await app.expectTexts(".table .chip", ["role=officer", "years>=5", "site=north", "grade=senior"]);
  await app.click([".table .muted", "outbound"]);
  app.press("Delete");
  await app.find(["h2", "No lines yet"]);
  expect(descriptionOf(workspace)).not.toContain("outbound");
});

test("among 5,000 values, the one that is unmapped is found and mapped", async () => {
  const names = (prefix: string) => Array.from({ length: 5000 }, (_, n) => `${prefix}${n}`);
  const rows = names("")
    .filter((n) => n !== "4321")
    .map((n) => `{ when = ["group=g${n}"], grant = "team=t${n}" }`);
  const { app, workspace } = await openMappings(
    `{ name = "team", values = ${JSON.stringify(names("t"))} }`,
    `attributes = [{ name = "group", values = ${JSON.stringify(names("g"))} }]\noutbound = [${rows}]`,
  );
  await app.expectTexts(".term .tally", ["4,999 of 5,000", "4,999 of 5,000"]);
  await app.click([".node text", "4,999 lines"]);
  await app.find(term("other", "t3"));
  expect((await app.texts(".term")).length).toBeLessThan(100);

  await app.fill(field("Search Home"), "g4999");
  await app.click(term("local", "g4999"));
  // The far side follows the selection to the end of its line.
  await app.find(term("other", "t4999"));
  await app.click(field("Search Home"));
  app.press("Escape");

  await app.click(button("Unmapped only"));
  await app.expectTexts(".term .clip", ["group", "g4321", "team", "t4321"]);
  await app.drag(term("local", "g4321"), term("other", "t4321"));
  await app.expectTexts(".column-foot p", ["Nothing is unmapped.", "Nothing is unmapped."]);
  await eventually(() => expect(descriptionOf(workspace)).toContain('["group=g4321"]'));
});
