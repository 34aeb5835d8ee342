import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type axeCore from "axe-core";
import { expect, test } from "vitest";
import { chooseCall, place } from "./support/access";
import { App, button } from "./support/app";
import { entente, temporaryHome, workspaceOf } from "./support/sandbox";

declare const axe: typeof axeCore;
const SOURCE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");

/** What axe-core finds serious or critical on the screen, once it has stopped working. */
async function faults(app: App, screen: string): Promise<string[]> {
  await app.expectTexts(".working, [aria-busy=true]", []);
  const found = await app.browser.run(async () => {
    const finite = document.getAnimations().filter((it) => it.effect?.getTiming().iterations === 1);
    await Promise.allSettled(finite.map(({ finished }) => finished));
    const { violations } = await axe.run({ resultTypes: ["violations"] });
    return violations
      .filter(({ impact }) => impact === "serious" || impact === "critical")
      .flatMap(({ id, nodes }) =>
        nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
      );
  });
  return found.map((fault) => `${screen}: ${fault}`);
}

test.each([
  ["light", "Adwaita"],
  ["dark", "Adwaita:dark"],
])("axe-core finds nothing serious in any place, in the %s", async (_, theme) => {
  const workspace = workspaceOf({ example: "hello" });
  entente("publish", workspace, "--all");
  const app = await App.launch(temporaryHome(), [workspace], { GTK_THEME: theme });
  await app.find(".sidebar");
  await app.browser.evaluate(SOURCE);
  await app.click(place("Access"));
  await chooseCall(app, "hugo", "HelloService");
  await app.click(button("Run for real"));
  await app.find(".exchanges");
  const found = await faults(app, "Run for real");
  await app.click(button("Close"));

  const places = await app.texts(".sidebar > .sidebar-item:not(.federation, .find)");
  for (const name of places) {
    await app.click(place(name));
    found.push(...(await faults(app, name)));
    for (const tab of (await app.texts("[role=tab] span:first-child")).slice(1)) {
      await app.click(["[role=tab] span", tab]);
      found.push(...(await faults(app, `${name} › ${tab}`)));
    }
  }
  await app.click(place("Services"));
  await app.click(".table .link");
  await app.find(".code-line");
  found.push(...(await faults(app, "Promotion")));
  await app.click(button("Details"));
  found.push(...(await faults(app, "Details")));
  app.press("ctrl+k");
  await app.find("[cmdk-input]");
  found.push(...(await faults(app, "Find")));
  app.press("Escape", "ctrl+w");
  await app.expectTexts(".sidebar", []);
  found.push(...(await faults(app, "Welcome")));

  expect(places).toContain("Gateway");
  expect(found).toEqual([]);
});
