import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { tab } from "./support/access";
import { App, button, field, option } from "./support/app";
import { answerDialog, eventually } from "./support/desktop";
import { submit } from "./support/negotiation";
import { descriptionOf, entente, HELLO_WSDL, temporaryHome, workspaceOf } from "./support/sandbox";

test("what the command line changes shows without being asked", async () => {
  const workspace = workspaceOf({ example: "hello" });
  const app = await App.open(workspace);
  await app.click(button("Services"));
  await app.expectTexts(".table .link", ["HelloService"]);
  entente("add", workspace, "Partner", HELLO_WSDL);
  await app.expectTexts(".table .link", ["HelloService", "HelloService"]);
  entente("undo", workspace);
  await app.expectTexts(".table .link", ["HelloService"]);
});

test("a rename breaks nothing, and deleting what is in use lists its users first", async () => {
  const workspace = workspaceOf({ example: "hello" });
  const app = await App.open(workspace);
  app.press("ctrl+k");
  await app.type("subject-country");
  await app.click(option("subject-country"));

  await app.fill([".inspector input", "Name"], "subject-status");
  app.press("Return");
  await app.find(".inspector [role=alert]");
  await app.fill([".inspector input", "Name"], "nation");
  app.press("Return");
  await app.expectTexts(".inspector h2", ["nation"]);
  expect(descriptionOf(workspace)).toContain('{ when = ["nation"], grant = "country" }');

  await app.click(button("Delete nation"));
  await app.expectTexts("[role=dialog] .record-change.removed .prose", [
    "Federated attribute nation",
    "Outbound row country → nation of IUG",
    "Inbound row nation → country of IUG",
    "Outbound row c → nation of Partner",
  ]);
  expect(descriptionOf(workspace)).toContain("nation");
  await app.click(button("Delete"));
  await app.find(".problems-toggle .severity-error");
  expect(descriptionOf(workspace)).not.toContain('"nation"');
});

test("a domain gains a category, a conflict, a user and a service", async () => {
  const workspace = workspaceOf({ example: "hello" });
  const app = await App.open(workspace);
  await app.click([".sidebar-item .clip", "IUG"]);

  await app.click(tab("Categories"));
  await app.click(button("New category"));
  await app.fill(field("Name"), "rank");
  await app.click(button("Add attribute"));
  await app.click(button("New row"));
  await app.pick(button("Add a condition"), "role=teacher");
  await app.pick(button("Choose a claim"), "rank=senior");
  await app.click(button("Add row"));

  await app.click(tab("Conflicts"));
  await app.click(button("New conflict"));
  for (const claim of ["role=teacher", "role=student"]) {
    await app.pick(button("Add a claim"), claim);
    await app.find(button(`Remove ${claim}`));
  }
  await app.click(button("Add conflict"));

  await app.click(tab("Users"));
  await app.click(button("New user"));
  await app.fill(field("Name"), "oumar");
  await app.pick(button("Add a claim"), "country=ML");
  await app.find(button("Remove country=ML"));
  await app.click(button("Add user"));

  await eventually(() =>
    expect(descriptionOf(workspace)).toContain('{ name = "oumar", holds = ["country=ML"] }'),
  );
  expect(descriptionOf(workspace)).toContain('{ when = ["role=teacher"], grant = "rank=senior" }');
  expect(descriptionOf(workspace)).toContain('["role=teacher", "role=student"]');

  await app.click(tab("General"));
  await app.click(button("New service without a contract"));
  await app.fill(["[role=dialog] input", "Name"], "grades");
  await app.click(button("Add service"));
  await app.click(button("Choose a contract…"));
  await answerDialog(/Choose contracts/, HELLO_WSDL);
  await submit(app, "Use this contract");
  await app.click(button("Promotion"));
  await app.expectTexts(".demands tbody th", ["hello"]);
});

test("Ctrl+Z in a field takes back typing, not the last edit; settings reach the export", async () => {
  const app = await App.open(workspaceOf({ example: "hello" }));
  await app.click(".sidebar-item.federation");
  await app.fill(field("Token service"), "urn:new-sts");
  await app.click(button("Apply"));
  await app.find(button("Undo"));

  await app.click(button("Services"));
  await app.click(field("Search services"));
  await app.type("x");
  await app.expectTexts(".table .link", []);
  app.press("ctrl+z");
  await app.expectTexts(".table .link", ["HelloService"]);

  const out = temporaryHome();
  app.press("ctrl+e");
  await answerDialog(/Export the description to/, out);
  await app.find([".toast .uri-tail", "/federation.toml"]);
  expect(readFileSync(join(out, "federation.toml"), "utf8")).toContain(
    'token_service = "urn:new-sts"',
  );
});
