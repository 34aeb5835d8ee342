import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { domain, place, tab } from "./support/access";
import { App, button, type Target } from "./support/app";
import { answerDialog, eventually } from "./support/desktop";
import { entente, temporaryHome, workspaceOf } from "./support/sandbox";

const containing = (text: string) => expect.stringContaining(text);
const format = (name: string): Target => [".export-formats strong", name];

async function openExports(workspace: string, domainName: string) {
  const app = await App.open(workspace);
  await app.click(domain(domainName));
  await app.click(place("Registry"));
  await app.click(tab("Exports"));
  return app;
}

test("a domain's export is previewed, and saved as the command line writes it", async () => {
  const workspace = workspaceOf({ example: "streaming" });
  const app = await openExports(workspace, "media");
  await app.expectTexts(".export-file", [containing("urn:entente:xacml:policies:media")]);
  await app.click(format("AD FS"));
  await app.expectTexts(".export-file", [containing('Value = "VIP"')]);
  await app.pick(button("File"), "media/inbound.rules");
  await app.find([".empty h2", "An empty file"]);

  const [saved, written] = [temporaryHome(), temporaryHome()];
  await app.click(button("Save 3 files…"));
  await answerDialog(/^Save the export in/, saved);
  entente("export", workspace, "--format", "adfs", "--domain", "media", "--out", written);
  const filesIn = (folder: string) =>
    readdirSync(join(folder, "media")).map((name) => [
      name,
      readFileSync(join(folder, "media", name), "utf8"),
    ]);
  await eventually(() => expect(filesIn(saved)).toEqual(filesIn(written)));

  await app.click(format("Report"));
  await eventually(async () => {
    const shown = await app.browser.run(() => {
      const page = document.querySelector(".export-page")?.shadowRoot;
      const verdict = page?.querySelector(".verdict");
      const border = verdict && getComputedStyle(verdict).borderLeftStyle;
      return [page?.querySelector("h1")?.textContent, border];
    });
    expect(shown).toEqual(["media in Streaming: access report", "solid"]);
  });
});

const WITH_TERMS = `format = 1
federation = { name = "F", token_service = "https://f.example/sts" }

[[domains]]
name = "partner"
attributes = [{ name = "group" }]

[[domains]]
name = "host"
attributes = [{ name = "role" }]

[[domains.agreements]]
from = "partner"
rows = [{ when = ["group=staff"], grant = "role=reader" }]
terms = { until = 2027-01-31 }
`;

test("terms that a mapping cannot keep are refused, until something else enforces them", async () => {
  const app = await openExports(workspaceOf({ description: WITH_TERMS }), "host");
  await app.click(format("Keycloak"));
  await app.expectTexts(".exports .place .entry", [containing("until 2027-01-31")]);
  await app.expectTexts(".exports .bar button:disabled", ["Save…"]);
  await app.click([".check", "Terms are enforced elsewhere"]);
  await app.expectTexts(".export-file", [containing("role=reader")]);
  await app.find(button("Save 3 files…"));
});
