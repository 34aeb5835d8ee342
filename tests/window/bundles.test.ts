import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { place, tab } from "./support/access";
import { App, button, containing } from "./support/app";
import { answerDialog, dropFile } from "./support/desktop";
import { inDialog, keyOf, submit } from "./support/negotiation";
import { narrowCountryRow, selectHello } from "./support/registry";
import { entente, temporaryHome, workspaceOf } from "./support/sandbox";

const MEMBER = `format = 1
  [federation]
  name = "Mine"
  token_service = "urn:placeholder"
  attributes = [{ name = "subject-function" }, { name = "subject-country" }, { name = "subject-status" }]
  [[domains]]
  name = "Partner"
  attributes = [{ name = "job", values = ["faculty"] }, { name = "c" }]
  outbound = [
    { when = ["job=faculty"], grant = "subject-function=faculty" },
    { when = ["job=faculty"], grant = "subject-status=active" },
    { when = ["c"], grant = "subject-country" },
  ]
  users = [{ name = "claire", holds = ["job=faculty", "c=FR"] }]`;

test("what is published, goes stale and is republished reaches a second workspace", async () => {
  const member = workspaceOf({ description: MEMBER });
  const { key, fingerprint } = keyOf("ICV");
  const zip = join(temporaryHome(), "icv.zip");
  const app = await App.open(workspaceOf({ example: "hello" }));
  await selectHello(app);
  await app.click(button("Publish…"));
  await app.click(button("Publish version 1"));
  await narrowCountryRow(app);
  await selectHello(app);
  await app.expectTexts(".table .badge", ["Stale"]);
  await app.click(button("Republish"));
  await app.expectTexts(".table .badge", ["Published"]);

  await app.click(tab("Bundles"));
  await app.expectTexts(".bundled", ["IUG/HelloService version 2"]);
  await app.click(button("Export a bundle…"));
  await app.click(button("Choose a key…"));
  await answerDialog(/Choose your key/, key);
  await app.click(button("Sign and save…"));
  await answerDialog(/Save the bundle as/, zip, "Save");
  await app.expectTexts(".dialog", []);

  app.press("ctrl+o");
  await answerDialog(/Open a federation/, member);
  await app.find(`.status [title="${member}"]`);
  const changed = join(temporaryHome(), "changed.zip");
  writeFileSync(changed, readFileSync(zip, "latin1").replace("HelloPort", "OtherPort"), "latin1");
  await dropFile(changed, async () => expect(await app.texts(".drop-target")).toHaveLength(1));
  await app.expectTexts(".dialog [role=alert]", [containing("not as it was signed")]);
  await app.click(button("Close"));

  await app.click(place("Registry"));
  await app.click(tab("Bundles"));
  await app.click(button("Import a bundle…"));
  await answerDialog(/Import a bundle/, zip);
  await app.expectTexts(".dialog .fingerprint span", fingerprint.match(/\w\w(:\w\w){3}/g) ?? []);
  await app.find([".bundle-change p", "service IUG/HelloService: version 2"]);
  await app.expectTexts(".dialog button:disabled", ["Import"]);
  await app.click(".dialog .check");
  await submit(app, "Import");

  await app.click(place("Access"));
  await app.click(tab("Matrix"));
  await app.click(".matrix .unknown");
  await app.expectTexts(".verdict", [containing("the contract is met; the provider decides")]);
  expect(JSON.parse(entente("matrix", member, "--json")).permits).toEqual([]);

  await app.click(place("Registry"));
  await app.click(tab("Search"));
  await app.click(".table-row:not(.head)");
  await app.click(button("Open the service"));
  await app.find([".bar .badge", "Imported, version 2"]);
});

test("a domain offers its promoted contract in a proposal", async () => {
  const app = await App.open(workspaceOf({ example: "hello" }));
  await app.click(place("Negotiation"));
  await app.click(button("New proposal"));
  await app.click(inDialog("Contracts"));
  await submit(app, "Start drafting");
  await app.click(button("Offer a service…"));
  await submit(app, "Add to the proposal");
  await app.find([".change summary", "HelloService.wsdl"]);
  await app.click(button("Send…"));
  const sent = () =>
    app.browser.run(() => document.querySelector<HTMLTextAreaElement>(".dialog textarea")?.value);
  await expect.poll(sent, { timeout: 10_000 }).toContain("attributes/subject-function");
  expect(await sent()).not.toContain("schemas.iug.net");
});
