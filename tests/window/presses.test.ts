/** One press does one thing, and Enter confirms nothing that was not meant. */
import { expect, test } from "vitest";
import { place } from "./support/access";
import { App, button, containing, field, option } from "./support/app";
import { copy, xdotool } from "./support/desktop";
import { tryNina } from "./support/gateway";
import { holdBack } from "./support/holding";
import { addVariant, narrowCountryRow, selectHello } from "./support/registry";
import { descriptionOf, entente, workspaceOf } from "./support/sandbox";

/** Gives how many presses have reached a button since. */
async function countPresses(app: App) {
  await app.browser.run(() => {
    const { dataset } = document.documentElement;
    dataset.presses = "";
    document.addEventListener("click", () => (dataset.presses += "x"), true);
  });
  return () => app.browser.run(() => document.documentElement.dataset.presses?.length);
}

test("a double click, and an Enter that is held or pressed twice, press once", async () => {
  const workspace = workspaceOf({ example: "hello" });
  entente("publish", workspace, "IUG/HelloService");
  const app = await App.open(workspace);
  await narrowCountryRow(app);
  await selectHello(app);
  const presses = await countPresses(app);
  // Withdraw… comes to lie where Republish was.
  await app.doubleClick(button("Republish"));
  await app.expectTexts(".versions strong", ["Version 2", "Version 1"]);
  await app.expectTexts(".dialog, .toast.failed", []);
  // The second click lands beside the dialog that the first one opened.
  await app.doubleClick([".versions strong", "Version 1"]);
  await app.find(".dialog");
  expect(await presses()).toBe(2);
  app.press("Escape");

  await app.find(".versions button:focus");
  await app.focus(button("Withdraw…"));
  xdotool("key", "--delay", "100", "Return", "Return");
  await app.find([".dialog button:focus", "Cancel"]);
  app.press("Escape");
  await app.find(["button:focus", "Withdraw…"]);
  xdotool("keydown", "Return", "sleep", "1", "keyup", "Return");
  await app.find([".dialog button:focus", "Cancel"]);
  expect(await presses()).toBe(4);
});

test("a button that is at work cannot be pressed again", async () => {
  const app = await App.open(workspaceOf({ example: "clinic" }));
  await tryNina(app);
  const release = await holdBack(app, "run_for_real");
  await app.click(button("Run for real"));
  await app.expectTexts("button[aria-busy=true]:focus", ["Run for real"]);
  await app.browser.run(() => (document.activeElement as HTMLElement).click());
  await release();
  await app.click(button("Close"));
  await app.click(place("Gateway"));
  await app.expectTexts(".table .badge.error", ["Denied"]);
});

const ONE_WAY = `format = 1
  [federation]
  name = "Fed"
  token_service = "urn:sts"
  attributes = [{ name = "function", values = ["director"] }]
  [[domains]]
  name = "Home"
  attributes = [{ name = "role", values = ["guest", "admin"] }]
  inbound = [{ when = ["function=director"], grant = "role=admin" }]`;

test("Enter searches, and confirms no warning; a toast covers nothing and stays on its screen", async () => {
  const workspace = workspaceOf({ description: ONE_WAY });
  const before = descriptionOf(workspace);
  const app = await App.open(workspace);
  await app.click(place("Mappings"));
  for (const [role, label] of [
    ["guest", "Import anyway"],
    ["admin", "Import"],
  ]) {
    copy(
      `local attribute\tlocal value\tfederated attribute\tfederated value\nrole\t${role}\tfunction\tdirector\n`,
    );
    app.press("ctrl+v");
    await app.find([".dialog-foot button", label]);
    await app.fill(field("Search the plan"), "no such row");
    app.press("Return", "Escape");
    await app.expectTexts(".plan input", [""]);
    await app.focus(".dialog .check input");
    app.press("Return", "Tab");
    await app.find(".dialog :is(summary, button):focus");
    if (label === "Import") break;
    await app.focus(".dialog .check input");
    app.press("Return");
    await app.expectTexts(".dialog-foot .help", [containing("Enter does not confirm a warning")]);
    await app.click(button("Cancel"));
  }
  expect(descriptionOf(workspace)).toBe(before);

  await app.click([".dialog-foot button", "Import"]);
  await app.expectTexts(".toast", [containing("Imported")]);
  const gap = await app.browser.run(() => {
    const [main, toast] = ["main", ".toast"].map((it) =>
      document.querySelector(it)?.getBoundingClientRect(),
    );
    return Number(toast?.top) - Number(main?.bottom);
  });
  expect(gap).toBeGreaterThanOrEqual(0);
  await app.click(place("Overview"));
  await app.expectTexts(".toast", []);
});

test("a new name is made, though another contains it", async () => {
  const workspace = workspaceOf({ example: "hello" });
  addVariant(workspace, "Blocked", "attributes/role", "attributes/rank");
  const app = await App.open(workspace);
  app.press("ctrl+k");
  await app.type("IUG/Blocked");
  app.press("Return");
  await app.click(button("Map this claim to…"));
  await app.type("status");
  await app.find(option("subject-status"));
  await app.expectTexts("[cmdk-item][data-selected=true]", ["status new federated attribute"]);
});
