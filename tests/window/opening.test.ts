import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { App, button, field } from "./support/app";
import { answerDialog } from "./support/desktop";
import { submit } from "./support/negotiation";
import { descriptionOf, HELLO_WSDL, ROOT, temporaryHome } from "./support/sandbox";

test("every example opens, and every place draws it", async () => {
  const app = await App.launch(temporaryHome());
  for (const example of ["Hello service", "Scholarships", "Clinic", "Streaming", "Supply chain"]) {
    await app.click([".example strong", example]);
    await app.find(".overview");
    for (const place of await app.texts(".sidebar > .sidebar-item[aria-current]")) {
      await app.click([".sidebar-item", place]);
      await app.find(`main[aria-label="${place}"] h1`);
      expect(await app.texts("[role=alert]"), `${place} of ${example}`).toEqual([]);
    }
    app.press("ctrl+w");
  }
  await app.expectTexts(".recent strong", ["Supply", "Streaming", "Clinic", "Scholarships", "ICV"]);
});

test("a description opens into a workspace, and a file of another kind is refused", async () => {
  const home = temporaryHome();
  const app = await App.launch(home);
  writeFileSync(join(home, "notes.entente"), "Not a workspace.");
  await app.click(button("Open…"));
  await answerDialog(/Open a federation/, join(home, "notes.entente"));
  await app.find(".toast [role=alert]");
  expect(readFileSync(join(home, "notes.entente"), "utf8")).toBe("Not a workspace.");

  await app.click(button("Open…"));
  await answerDialog(/Open a federation/, join(ROOT, "fixtures/examples/hello/federation.toml"));
  await answerDialog(/Keep the federation in/, join(home, "kept"), "Save");
  await app.click(button("Services"));
  await app.expectTexts(".table .badge", ["Ready"]);
  expect(existsSync(join(home, "kept.entente"))).toBe(true);
});

test("a contract starts a federation, and an issuer that was not declared is mended on the spot", async () => {
  const home = temporaryHome();
  const app = await App.launch(home);
  await app.click(".drop-zone");
  await answerDialog(/Choose contracts/, HELLO_WSDL);
  await app.fill(field("Name"), "ICV");
  await app.click(button("Create…"));
  await app.find("[role=dialog] [role=alert]");
  await app.fill(field("Token service"), "https://icv.example/sts");
  await app.click(button("Create…"));
  await answerDialog(/Keep the federation in/, join(home, "ICV.entente"), "Save");
  await app.fill(field("Name of the domain"), "IUG");
  await app.click([".uri-tail", "/iugSTS"]);
  await app.click(button("Add contract"));

  await app.click(button("Keep this issuer"));
  await submit(app, "Keep");
  await app.expectTexts(".notice.error", []);
  expect(descriptionOf(join(home, "ICV.entente"))).toMatch(/keep_issuers = \[".*iugSTS"\]/);
  await app.click(button("Undo"));
  await app.click(button("This is our token service"));
  await submit(app, "Declare");
  await app.find(button("Map this claim to…"));
  expect(descriptionOf(join(home, "ICV.entente"))).toMatch(/token_services = \[".*iugSTS"\]/);
});
