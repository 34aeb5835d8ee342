import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { place, tab } from "./support/access";
import { App, button, containing, field } from "./support/app";
import { xdotool } from "./support/desktop";
import { descriptionOf, entente, ROOT, temporaryHome, workspaceOf } from "./support/sandbox";

const ESCALATING = readFileSync(
  join(ROOT, "fixtures/examples/scholarship/escalation.toml"),
  "utf8",
);

function mapInUts(workspace: string, table: string, federated: string) {
  const rows = join(temporaryHome(), "rows.csv");
  const header = "local attribute,local value,federated attribute,federated value";
  writeFileSync(rows, `${header}\nrole,financial,finance,${federated}\n`);
  entente("import", workspace, "UTS", rows, "--as", table);
}

test("an acceptance is outgrown by a second path, renewed, and withdrawn", async () => {
  const workspace = workspaceOf({ description: ESCALATING });
  const app = await App.open(workspace);
  await app.click(place("Access"));
  await app.click(tab("Accepted"));
  await app.click(button("Open Findings"));
  await app.click([".table-row .clip", "Escalation"]);
  await app.click(button("Accept…"));
  await app.fill(field("Reason"), "Agreed in March");
  xdotool("key", "--delay", "100", "Return", "Return");
  await app.expectTexts(".dialog", []);
  await app.click(tab("Accepted"));
  await app.expectTexts(".table .badge", ["Holds"]);

  mapInUts(workspace, "inbound", "finance-assistant");
  mapInUts(workspace, "outbound", "finance-director");
  await app.expectTexts(".table .badge", ["Outgrown"]);
  await app.find(".problems-toggle .severity-error");
  await app.click(tab("Findings"));
  await app.click([".table-row .clip", "Escalation"]);
  await app.expectTexts(".inspector .notice", [containing("finance=finance-director of UTS")]);
  await app.click(button("Agreed in March"));
  await app.click(button("Renew…"));
  await app.click(["[role=dialog] button", "Renew"]);
  await app.expectTexts(".table .badge", ["Holds"]);

  await app.click(button("Withdraw"));
  await app.expectTexts(".empty h2", ["Nothing is accepted"]);
  expect(descriptionOf(workspace)).not.toContain("[[accept]]");
});

test("an acceptance whose finding is gone is listed, and can be withdrawn", async () => {
  const stored = `[[accept]]\ncode = "escalation"\ndomain = "DHE"\nclaim = "post"\nreason = "Once"`;
  const app = await App.open(workspaceOf({ description: ESCALATING + stored }));
  await app.click(place("Access"));
  await app.click(tab("Accepted"));
  await app.click([".table .badge", "Finding gone"]);
  await app.expectTexts(".inspector .row button", ["Withdraw"]);
  app.press("Delete");
  await app.expectTexts(".empty h2", ["Nothing is accepted"]);
});
