import { test } from "vitest";
import { chooseCall, place, tab } from "./support/access";
import { App, button, containing } from "./support/app";
import { submit } from "./support/negotiation";
import { workspaceOf } from "./support/sandbox";

const HOSPITAL = `
[federation]
name = "Region"
token_service = "urn:sts"
attributes = [{ name = "function", values = ["doctor", "student"] }]
[[domains]]
name = "hospital"
attributes = [{ name = "role", values = ["reader"] }]
inbound = [{ when = ["function=doctor"], grant = "role=reader" }]
services = [{ name = "records", promoted = true, actions = ["read"], permit = [{ when = ["role=reader"] }] }]
`;

test("a provider that is alone tries a partner's call, and reads whom a new row lets in", async () => {
  const app = await App.open(workspaceOf({ description: HOSPITAL }));
  await app.click(place("Overview"));
  await app.find(".contract-grid [title^='Any member: Someone gets in']");

  await app.click(place("Access"));
  await chooseCall(app, "Any member", "records");
  await app.pick(button("Add a claim"), "function=student");
  await app.expectTexts(".verdict span", [containing("any member with function=student may not")]);
  await app.click(button("Add 1 row…"));
  await submit(app, "Add");
  await app.expectTexts(".verdict strong", ["Permitted"]);

  await app.click(tab("Who reaches it"));
  await app.expectTexts(".audience tbody tr:first-child .chip", [
    "function=doctor",
    "function=student",
  ]);

  await app.click(place("Graphs"));
  await app.find([".graph-node .name", "Any member"]);

  await app.click(place("Mappings"));
  await app.expectTexts(".effect section p", [
    "Any member's function=student now gets in to read of hospital/records.",
  ]);
});
