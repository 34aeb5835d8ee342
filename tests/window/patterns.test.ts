import { expect, test } from "vitest";
import { place } from "./support/access";
import { App, button, containing, field } from "./support/app";
import { expectLines, term } from "./support/canvas";
import { submit } from "./support/negotiation";
import { descriptionOf, workspaceOf } from "./support/sandbox";

const description = `format = 1
  [federation]
  name = "Campuses"
  token_service = "urn:sts"
  attributes = [{ name = "entitlement" }]
  [[domains]]
  name = "North"
  attributes = [{ name = "group" }]
  users = [{ name = "ada", holds = ["group=app-mail", "group=App-Wiki", "group=staff"] }]
  outbound = [{ when = [], grant = "entitlement=member" }]`;

test("a row gets a pattern and a template, and values are tried on it", async () => {
  const workspace = workspaceOf({ description });
  const app = await App.open(workspace);
  await app.click(place("Mappings"));
  await app.click(button("New row"));
  await app.pick(button("Add a condition"), "group like app-* ignoring case");
  await app.pick(button("Choose a claim"), "entitlement");
  await app.fill(field("Copy as"), "urn:north:{*}");
  await submit(app, "Add row");
  await expectLines(app, [
    "always → entitlement=member",
    "group like app-* ignoring case → entitlement as urn:north:{*}",
  ]);
  await app.expectTexts(".pattern-trial .mono", [
    "app-mail → urn:north:mail",
    "App-Wiki → urn:north:Wiki",
  ]);

  const verdict = ".pattern-trial [role=status]";
  await app.fill(field("Try a value of group"), "APP-x");
  await app.expectTexts(verdict, [containing("granted as entitlement=urn:north:x")]);
  await app.fill(field("Try a value of group"), "my-app-x");
  await app.expectTexts(verdict, ["It does not match."]);
  expect(descriptionOf(workspace)).toContain('ignore_case = true }], grant = "entitlement", value');
  await app.find(term("local", "group"));
});
