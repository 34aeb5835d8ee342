import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { chooseCall, domain, expectProblems, place, tab } from "./support/access";
import { App, button, containing, field, option } from "./support/app";
import { term } from "./support/canvas";
import { answerDialog, eventually } from "./support/desktop";
import { descriptionOf, temporaryHome, workspaceOf } from "./support/sandbox";

test("nina's call of careOrders fails at the laboratory, until the offered row is added", async () => {
  const app = await App.open(workspaceOf({ example: "clinic" }));
  await app.click(place("Graphs"));
  await chooseCall(app, "nina", "careOrders");
  await app.find([".graph-node.failed .name", "testOrders"]);
  await app.find([".graph-node.highlighted .name", "careOrders"]);
  await app.find([".graph-node.failed text", "lacks category=la_clinician"]);

  await app.click(place("Access"));
  await app.expectTexts(".step-title", ["cm/careOrders · read", "la/testOrders · read"]);
  await app.expectTexts(".step .badge", ["Admitted", "Refused"]);
  await app.click(button("Add 1 row…"));
  await app.click([".dialog button", "Add"]);
  await app.expectTexts(".verdict strong", ["Permitted"]);

  // The clinic's own test says that she must be denied.
  await app.click(tab("Tests"));
  await app.expectTexts(".table-row:has(.badge.error)", [
    containing("wp/nina calls cm/careOrders"),
  ]);
});

test("a drawn line opens an escalation, and undoing closes it", async () => {
  const app = await App.open(workspaceOf({ example: "scholarship" }));
  await app.click(place("Mappings"));
  await app.click(domain("DHE"));
  await app.find(".problems-toggle .severity-warning");
  await app.drag(term("local", "accountant"), term("other", "finance-director"));
  // A new line runs both ways, and the example's row only outwards.
  await app.click(button("Outbound →"));
  await app.expectTexts(".inspector h2", ["post=accountant → finance=finance-director"]);
  await app.find([".curve.escalates.highlighted text", "escalation"]);
  await app.expectTexts(".escalations[aria-busy=false] .step", [
    containing("role=accounting-officer"),
    containing("post=accountant"),
    containing("role=financial-officer"),
  ]);
  await app.find(".problems-toggle .severity-error");

  await app.click(button("Undo"));
  await app.expectTexts(".inspector h2", ["post=accountant ↔ finance=finance-director"]);
  await app.click(button("Undo"));
  await app.expectTexts(".effect p", [
    "Some holders in CUS lose getCodes of DHE/disabled-grantService, and some in DHE lose allocate of CUS/scholarshipService; no listed user does.",
  ]);
  await app.expectTexts(".curve.escalates, .escalations", []);
  await app.find(".problems-toggle .severity-warning");
});

test("a problem leads to its cause and on to a finding, which replays and can be accepted", async () => {
  const workspace = workspaceOf({ example: "clinic" });
  const app = await App.open(workspace);
  await app.click(".overview .entry");
  await app.click(".inspector .entry");
  await app.expectTexts(".inspector h2", ["Indirect denial"]);
  await app.click(button("Accept…"));
  await app.fill(field("Reason"), "Agreed in March");
  app.press("Return");
  await app.find([".table .badge", "Accepted"]);
  expect(descriptionOf(workspace)).toContain('reason = "Agreed in March"');
  await app.click(button("Replay"));
  await app.expectTexts(".step.refused .badge", ["Refused"]);
});

test("the matrix, a user's reach and a service's audience tell the same story", async () => {
  const app = await App.open(workspaceOf({ example: "clinic" }));
  await app.click(place("Access"));
  await app.click(tab("Matrix"));
  await app.fill(field("Search users"), "nina");
  await app.click(".matrix .permitted");
  app.press("Right");
  await app.find(".matrix .indirect[aria-selected=true]");
  app.press("Return");
  await app.expectTexts(".verdict strong", ["Denied"]);
  await app.click(tab("What they reach"));
  await app.expectTexts(".table .badge", ["Permitted", "Refused further on"]);
  await app.click(tab("Who reaches it"));
  await app.expectTexts(".audience .link", ["bob", "david", "eve"]);
});

const TWO_DOMAINS = `format = 1
  [federation]
  name = "Fed"
  token_service = "urn:sts"
  [[domains]]
  name = "maker"
  attributes = [{ name = "role", values = ["buyer"] }]
  users = [{ name = "bea", holds = ["role=buyer"] }, { name = "paul" }]
  [[domains]]
  name = "steel"
  services = [{ name = "orders" }]`;

test("forms make a service, its rule and call, an agreement, a rule for it and a loan", async () => {
  const workspace = workspaceOf({ description: TWO_DOMAINS });
  const app = await App.open(workspace);
  const submit = async (label: string) => {
    await app.click(["[role=dialog] button", label]);
    await app.expectTexts(".dialog", []);
  };
  await app.click(place("Services"));
  await app.click(button("New service"));
  await app.fill(field("Name"), "purchasing");
  await submit("Add service");
  await app.click(button("New rule"));
  await app.pick(button("Add a condition"), "role=buyer");
  await submit("Add rule");
  await app.click(button("New call"));
  await app.pick(button("Service"), "orders");
  await submit("Add call");
  await expectProblems(app, "1 problem");

  await app.click(domain("steel"));
  await app.click(tab("Agreements"));
  await app.click(button("New agreement"));
  await app.click([".check", "orders"]);
  await app.click(button("sun"));
  await app.fill(field("Last day"), "2099-02-30");
  await app.expectTexts(".dialog-body > p", [containing("is not a date")]);
  await app.fill(field("Last day"), "2099-12-31");
  await submit("Add agreement");

  await app.click(domain("maker"));
  await app.click(button("New authorize rule"));
  await app.pick(button("Service"), "orders");
  await app.pick(button("Add a condition"), "role=buyer");
  await submit("Add rule");
  await expectProblems(app, "No problems");
  await app.click(button("New loan"));
  await app.pick(button("Lender"), "bea");
  await app.pick(button("Borrower"), "paul");
  await app.pick(button("Service"), "orders");
  await app.fill(field("Last day"), "2099-01-01");
  await submit("Add loan");

  await app.click(place("Access"));
  await chooseCall(app, "paul", "orders");
  // A Sunday, then a Monday.
  for (const [at, verdict] of [
    ["2027-02-28 10:00", "Denied"],
    ["2027-03-01 10:00", "Permitted"],
  ] as const) {
    await app.fill(field("At"), at);
    app.press("Return");
    await app.find("input[data-saved=true]");
    await app.expectTexts(".verdict strong", [verdict]);
  }
  await app.click(button("Save as a test…"));
  await submit("Save test");
  expect(descriptionOf(workspace)).toContain("at = 2027-03-01T10:00:00Z");
  app.press("ctrl+k");
  await app.type("paul calls");
  await app.click(option("maker/paul calls steel/orders · call"));
  await app.expectTexts(".table .badge", ["Passes"]);
});

test("a graph is saved as SVG, in which names stay text, and as PNG", async () => {
  const description = TWO_DOMAINS.replace("orders", "<script>&orders");
  const app = await App.open(workspaceOf({ description }));
  const folder = temporaryHome();
  const saved = async (format: string) => {
    await app.click(button(`Save as ${format.toUpperCase()}`));
    await answerDialog(/Save the graph as/, join(folder, `graph.${format}`), "Save");
    return eventually(() => readFileSync(join(folder, `graph.${format}`)));
  };
  await app.click(place("Graphs"));
  const svg = (await saved("svg")).toString();
  expect(svg).toContain(">&lt;script&gt;&amp;orders</text>");
  expect(svg).not.toContain("<script");
  expect((await saved("png")).subarray(1, 4).toString()).toBe("PNG");
});

test("a crowd of findings has few causes and is searched whole", async () => {
  const names = Array.from({ length: 32 }, (_, number) => `D${number}`);
  // Each portal admits everyone, and calls the next two domains' vaults, which admit nobody.
  const domains = names.map(
    (name, number) => `[[domains]]
name = "${name}"
[[domains.services]]
name = "vault"
[[domains.services]]
name = "portal"
promoted = true
permit = [{ when = [] }]
calls = [{ service = "D${(number + 1) % 32}/vault" }, { service = "D${(number + 2) % 32}/vault" }]
`,
  );
  const head = 'format = 1\n[federation]\nname = "Crowd"\ntoken_service = "urn:crowd"\n';
  const app = await App.open(workspaceOf({ description: head + domains.join("") }));
  // An indirect denial for each portal and origin, and each portal is unreachable.
  await expectProblems(app, "32 problems");
  await app.find([".overview .entry", "29 more warnings of this kind (unreachable)"]);
  await app.click(place("Access"));
  await app.click(tab("Findings"));
  await app.click(button("Next page"));
  await app.expectTexts(".pages p", ["201–400 of 1,056 findings"]);
  await app.fill(field("Search findings"), "D31/portal");
  await app.expectTexts(".pages p", ["33 findings"]);
  app.press("ctrl+k");
  await app.type("D29 D5/portal,");
  await app.click("[role=option]");
  await app.expectTexts(".inspector .notice", [containing("D29 is admitted to D5/portal")]);

  await app.click(tab("Causes"));
  await app.click(".table .virtual .table-row");
  await app.click(button("Show all"));
  await app.expectTexts(".pages p", ["33 findings"]);
  await app.click(".bar .link");
  await app.find([".inspector p", "Ends 33 warnings, and opens none."]);
  await app.click(button("Make this change…"));
  await app.click(["[role=dialog] button:enabled", "Make the change"]);
  await expectProblems(app, "31 problems");
});
