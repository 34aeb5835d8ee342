import { expect, test } from "vitest";
import { domain, place } from "./support/access";
import { App, button, containing, field } from "./support/app";
import { term } from "./support/canvas";
import { submit } from "./support/negotiation";
import { descriptionOf, entente, workspaceOf } from "./support/sandbox";

test("History says who and why, compares with any point, and returns to it", async () => {
  const workspace = workspaceOf({ example: "scholarship" });
  const original = descriptionOf(workspace);
  const app = await App.open(workspace, { ENTENTE_AUTHOR: "awa" });
  await app.click(place("Mappings"));
  await app.click(domain("DHE"));
  await app.drag(term("local", "accountant"), term("other", "finance-director"));
  await app.find(".curve.escalates");
  await app.click(place("Domains"));
  await app.fill(field("Name"), "Ministry");
  app.press("Return");
  await app.find(domain("Ministry"));

  await app.click(place("History"));
  await app.expectTexts(".table-row:not(.head) > :nth-child(3)", [
    "awa",
    "awa",
    expect.any(String),
  ]);
  await app.expectTexts(".record-change :is(del, ins)", ["DHE", "Ministry"]);
  await app.fill(field("Why"), "Renamed by decree");
  app.press("Return");
  await app.expectTexts(".why", ["Renamed by decree"]);
  expect(entente("log", workspace)).toContain("Renamed by decree");

  await app.fill(field("Search the history"), "post=accountant finance-director");
  await app.expectTexts(".table-row:not(.head) > :first-child", ["2"]);
  app.press("Escape");

  await app.click([".table-row .clip", "1"]);
  await app.click(button("Compare with now"));
  await app.expectTexts(".differences h3", [
    "3 records differ",
    "Effect on access",
    "Effect on findings",
  ]);
  await app.expectTexts(".access-summary", [containing("gain allocate of CUS/scholarshipService")]);
  await app.find(".differences .notice.error");

  await app.click(button("Return to this point…"));
  await app.expectTexts(".dialog .access-summary", [containing("lose allocate")]);
  await app.fill(field("Reason"), "It opened an escalation");
  await submit(app, "Return");
  await app.expectTexts(".why", ["It opened an escalation"]);
  expect(descriptionOf(workspace)).toBe(original);

  await app.click(button("Undo"));
  await app.find(domain("Ministry"));
  await app.expectTexts(".table .badge", ["Undo", "Undone"]);
});
