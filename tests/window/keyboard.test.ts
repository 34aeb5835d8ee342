/** The focus is never lost, and what cannot be seen in a value is shown. */
import { expect, test } from "vitest";
import { place } from "./support/access";
import { App, button, containing, field, option } from "./support/app";
import { expectLines, term } from "./support/canvas";
import { descriptionOf, workspaceOf } from "./support/sandbox";

const description = `format = 1
  [federation]
  name = "Fed"
  token_service = "urn:sts"
  attributes = [{ name = "tier", values = ["gold", "silver", "tin", "lead"] }]
  [[domains]]
  name = "Home"
  attributes = [{ name = "rank", values = ["first", "second", "third "] }]`;

const expectFocus = (app: App, label: string) => app.find([":focus", label]);

test("one value after another is mapped from the keyboard", async () => {
  const app = await App.open(workspaceOf({ description }));
  await app.click(place("Mappings"));
  await app.click(term("local", "first"));
  const lines: string[] = [];
  for (const [local, other] of [
    ["first", "gold"],
    ["second", "silver"],
    ["third␣", "tin"],
  ]) {
    await app.expectTexts(".inspector h2", [`rank=${local}`]);
    app.press("Return");
    await app.type(other);
    await app.find(option(`tier=${other}`));
    app.press("Return");
    lines.push(`rank=${local} ↔ tier=${other}`);
    await expectLines(app, lines);
    await expectFocus(app, "Attributes of Home");
    app.press("Down");
  }
});

test("the focus outlasts a rename, a removal and a dialog, and a twin takes a button", async () => {
  const workspace = workspaceOf({ description });
  const app = await App.open(workspace);
  await app.click(place("Attributes"));
  await app.click([".table .chip", "gold"]);
  await app.fill(field("Change silver"), "bronze");
  app.press("Return");
  await expectFocus(app, "Change bronze");
  app.press("Tab", "Return");
  await expectFocus(app, "Remove tin");

  await app.fill(field("Add a value"), "gold ");
  app.press("Return");
  await app.expectTexts(".editable .prose", [containing("gold␣ looks like gold")]);
  expect(descriptionOf(workspace)).not.toContain('"gold "');
  await app.click(button("Keep both"));
  await app.expectTexts(".list-item input", ["gold", "tin", "lead", "gold␣"]);
  expect(descriptionOf(workspace)).toContain('"gold "');

  // From one dialog to another, and back to what opened the first.
  await app.click(button("Import…"));
  await app.click(button("Built in"));
  await app.click(button("Preview"));
  await app.find(".plan");
  app.press("Escape");
  await expectFocus(app, "Import…");
});
