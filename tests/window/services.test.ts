/** Many contracts at once: which is which, what they wait for, and adding them again. */
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { place } from "./support/access";
import { App, button, containing, field } from "./support/app";
import { answerDialog } from "./support/desktop";
import { submit } from "./support/negotiation";
import { descriptionOf, entente, HELLO_WSDL, ROOT, workspaceOf } from "./support/sandbox";

const HELLO = readFileSync(HELLO_WSDL, "utf8");
const SPLIT = join(ROOT, "fixtures/contracts/split");

function write(workspace: string, path: string, text: string) {
  const file = join(dirname(workspace), path);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
  return file;
}

test("services say their source, and one mend unblocks all that wait for it", async () => {
  const workspace = workspaceOf({ example: "hello" });
  for (const name of ["b", "a"])
    write(workspace, `in/${name}/s.wsdl`, `${HELLO.replace("iugSTS", "bank")}<!-- ${name} -->`);
  const folder = join(dirname(workspace), "in");
  entente("add", workspace, "IUG", folder, "--promoted");
  const app = await App.open(workspace);
  await app.click(place("Services"));
  await app.expectTexts(".mend", [containing("2 services of IUG Either answer unblocks all 2.")]);

  await app.click(button("Blocked 2"));
  await app.moveDown("[aria-label=Order]", 4);
  await app.click(button("HelloService-3"));
  await app.expectTexts(".summary .notice.error", [containing("1 other service waits")]);
  await app.click([".bar .link", "Services"]);
  await app.expectTexts(".table-row .source-tail", ["/a/s.wsdl", "/b/s.wsdl"]);

  await app.click(button("Keep this issuer"));
  await app.find([".dialog .prose", "The contract of IUG/HelloService-3 can now be promoted."]);
  expect(descriptionOf(workspace)).not.toContain("keep_issuers");
  await submit(app, "Keep");
  await app.find(button("Blocked 0"));

  write(workspace, "in/b/s.wsdl", `${HELLO}<!-- newer -->`);
  await app.click(button("Add a folder…"));
  await answerDialog(/Choose a folder/, folder);
  await app.expectTexts(".found-group > summary", ["1 new version", "1 contract is here already"]);
  await submit(app, "Update");
  expect(entente("log", workspace)).toContain("Update service HelloService-3 in IUG");
});

test("a mapping is told beforehand, and a missing file mends its service", async () => {
  const workspace = workspaceOf({
    description: `[federation]
      name = "F"
      token_service = "urn:sts"
      attributes = [{ name = "surname" }, { name = "function", values = ["nurse", "director"] }]
      [[domains]]
      name = "D"
      [[domains]]
      name = "City"
      attributes = [{ name = "post", values = ["head"] }]
      inbound = [{ when = ["function=nurse"], grant = "post=head" }]
      outbound = [{ when = ["post=head"], grant = "function=director" }]`,
  });
  const root = readFileSync(join(SPLIT, "service/shop.wsdl"), "utf8");
  entente("add", workspace, "D", write(workspace, "in/shop.wsdl", root), "--promoted");
  entente("add", workspace, "D", HELLO_WSDL, "--promoted", "--declare");
  const app = await App.open(workspace);
  await app.click(place("Services"));
  await app.click([".table .link", "HelloService"]);
  await app.click(button("Map this claim to…"));
  await app.type("name");
  app.press("Return");
  await app.expectTexts(".dialog h2", ["Map country to a new federated attribute, name?"]);
  await submit(app, "Map");
  await app.expectTexts(".summary .notice.error", [containing("role"), containing("status")]);
  await app.pick(button("Map this claim to…"), "function");
  await app.expectTexts(".dialog .section > .notice.error", [
    containing("come home with role=director"),
  ]);
  await submit(app, "Cancel");

  await app.click(place("Services"));
  await app.fill(field("Search services"), "missing file");
  await app.click(".table .link");
  await app.click(button("Supply the file…"));
  await answerDialog(/Choose the missing files/, join(SPLIT, "binding.wsdl"));
  await submit(app, "Complete");
  await app.find(["[role=tab]", "binding.wsdl"]);
  expect(descriptionOf(workspace).match(/\[\[domains.services]]/g)).toHaveLength(2);
});
