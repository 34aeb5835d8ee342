import { expect, test } from "vitest";
import { chooseCall, place, tab } from "./support/access";
import { App, button, containing, field } from "./support/app";
import { expectLines, term } from "./support/canvas";
import { submit } from "./support/negotiation";
import { descriptionOf, entente, workspaceOf } from "./support/sandbox";

const PAIR = `format = 1
[federation]
name = "F"
token_service = "urn:sts"
attributes = [{ name = "function", values = ["staff", "boss"] }]
[[domains]]
name = "A"
attributes = [{ name = "role", values = ["clerk", "chief"] }, { name = "years", type = "integer" }]
outbound = [
  { when = ["role=chief", "years>=5"], grant = "function=boss" },
  { when = ["role=clerk"], grant = "function=staff" },
]
inbound = [{ when = ["function=boss"], grant = "role=chief" }]
users = [{ name = "ann", holds = ["role=clerk"] }]
[[domains]]
name = "B"
attributes = [{ name = "rank", values = ["head"] }]
outbound = [{ when = ["rank=head"], grant = "function=boss" }]
services = [{ name = "files", promoted = true, permit = [{ when = ["rank=head"] }] }]
`;

test("a removal names its rule and is refused once the workspace moves; a rename is followed", async () => {
  const workspace = workspaceOf({ example: "hello" });
  const app = await App.open(workspace);
  await app.click(place("Attributes"));
  await app.click([".table .chip .clip", "suspended"]);
  await app.fill(field("Change active"), "enabled");
  app.press("Return");
  await app.click(button("Let it stop crossing"));
  await app.expectTexts(".dialog .access-summary", [containing("Partner/claire")]);
  await app.click(button("Rename it there too"));
  await app.expectTexts(".dialog .notice.error", []);
  await submit(app, "Rename");
  expect(descriptionOf(workspace)).not.toContain("active");
  await app.click([".toast button", "Undo"]);
  await app.expectTexts(".toast .prose", [containing("Undone: Rename value active")]);
  expect(descriptionOf(workspace)).not.toContain("enabled");

  await app.click(place("Domains"));
  await app.click(tab("Attributes"));
  await app.click([".table .chip .clip", "suspended"]);
  await app.click(button("Remove active"));
  await app.find([
    ".dialog .record-change.removed .prose",
    "permit rule of IUG/HelloService that admits role=teacher and status=active to every action",
  ]);
  entente("leave", workspace, "Partner");
  await app.expectTexts(".dialog .access-summary", [expect.not.stringContaining("claire")]);
  await app.click(button("Delete"));
  await app.expectTexts(".dialog > form > .notice", [containing("changed meanwhile")]);
  expect(descriptionOf(workspace)).toContain("status=active");
});

test("no line, mend or test does more than it says", async () => {
  const workspace = workspaceOf({ description: PAIR });
  const app = await App.open(workspace);
  const lines = [
    "role=chief and years>=5 → function=boss",
    "role=chief ← function=boss",
    "role=clerk → function=staff",
  ];
  await app.click(place("Mappings"));
  await app.drag(term("local", "chief"), term("other", "boss"));
  await app.click(button("Both"));
  await app.expectTexts(".toast .prose", [containing("role=chief and years>=5"), containing("")]);
  await expectLines(app, lines);
  await app.drag(term("local", "clerk"), term("other", "boss"));
  await app.expectTexts(".toast .prose", [containing("It opens 2 escalations")]);
  await app.click([".toast button", "Undo"]);
  await expectLines(app, lines);

  await app.click(place("Access"));
  await chooseCall(app, "ann", "files");
  await app.expectTexts(".fix .notice", [containing("come home with role=chief")]);
  await app.click(button("Save as a test…"));
  await submit(app, "Save test");
  await app.click(button("Add 1 row…"));
  await submit(app, "Add anyway");

  await app.click(button("Save as a test…"));
  await app.expectTexts(".dialog ins", ["permit"]);
  await submit(app, "Save test");
  await app.click(button("Save as a test…"));
  await app.find([".dialog p", "This test is saved already."]);
  await submit(app, "Cancel");
  await app.pick(button("Caller"), "Any member");
  await app.click(button("Save as a test…"));
  await submit(app, "Save test");
  await app.click(tab("Tests"));
  await app.expectTexts(".table .badge", ["Passes", "Passes"]);
});
