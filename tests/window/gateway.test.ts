import { expect, test } from "vitest";
import { place, tab } from "./support/access";
import { App, button, containing, field } from "./support/app";
import { tryNina } from "./support/gateway";
import { descriptionOf, workspaceOf } from "./support/sandbox";

test("a tried call runs for real, shows in the log, and the switch stops the gateway", async () => {
  const workspace = workspaceOf({ example: "clinic" });
  const app = await App.open(workspace);
  await tryNina(app);
  await app.click(button("Run for real"));
  await app.expectTexts(".dialog h2", ["Run for real: denied"]);
  await app.expectTexts(".exchanges .badge", [
    ...Array(4).fill("Issued"),
    "Permitted",
    ...Array(3).fill("Issued"),
    "Denied",
  ]);
  await app.click([".exchanges .grow", "wp/nina asks cm for a token for cm/careOrders"]);
  const xml = () => app.browser.run(() => document.querySelector("textarea")?.value);
  expect(await xml()).toContain("<saml:AttributeValue>cm_nurse</saml:AttributeValue>");
  await app.click(button("Close"));

  await app.click(place("Gateway"));
  await app.expectTexts(".inspector .section:last-child p", [containing("no permit rule is met")]);
  await app.fill(field("Search the log"), "nina denied");
  await app.expectTexts(".table-row:not(.head)", [
    expect.stringMatching(/\d:\d\d Denied la wp.nina/),
  ]);
  app.press("Escape");
  const url = await app.browser.run(() => document.querySelector<HTMLElement>(".bar .uri")?.title);
  const knock = () =>
    fetch(`${url}/sts`, { method: "POST", headers: { "Content-Type": "text/xml" }, body: "<a/>" });
  expect((await knock()).status).toBe(500);
  await app.expectTexts(".inspector .section:last-child p", [containing("no SOAP envelope")]);

  await app.click(tab("Addresses"));
  await app.fill(field("Search addresses"), "vitals");
  await app.fill(field("Upstream"), "http://127.0.0.1:9/vitals");
  app.press("Return");
  await expect.poll(() => descriptionOf(workspace), { timeout: 10_000 }).toContain(":9/vitals");
  await app.click(button("Stop"));
  await app.find(button("Start"));
  await expect(knock()).rejects.toThrow();
});
