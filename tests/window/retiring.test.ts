import { expect, test } from "vitest";
import { place } from "./support/access";
import { App, button } from "./support/app";
import { submit } from "./support/negotiation";
import { entente, workspaceOf } from "./support/sandbox";

test("rows that use a deprecated value are updated in one step", async () => {
  const workspace = workspaceOf({ example: "hello" });
  const successor = ["--successor", "subject-status=active", "--until", "2999-01-01"];
  entente("deprecate", workspace, "subject-function=learner", ...successor);
  const app = await App.open(workspace);
  await app.click(place("Attributes"));
  await app.click(button("Update rows…"));
  await app.find(".dialog .access-summary");
  await submit(app, "Update rows");
  await expect
    .poll(() => JSON.parse(entente("log", workspace, "--json")).entries[0].summary)
    .toBe("Update the rows that use deprecated attributes");
});

test("a member leaves after a preview of who loses what", async () => {
  const workspace = workspaceOf({ example: "hello" });
  entente("publish", workspace, "--all");
  const app = await App.open(workspace);
  await app.click(place("Domains"));
  await app.click(button("Leave the federation…"));
  await app.find([".dialog .prose", "version 1 of IUG/HelloService goes off offer."]);
  await submit(app, "Let it leave");
  await expect
    .poll(() => JSON.parse(entente("log", workspace, "--json")).entries[0].summary)
    .toBe("Let IUG leave the federation");
});
