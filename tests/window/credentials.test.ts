import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { chooseCall, place } from "./support/access";
import { App, button, containing, field } from "./support/app";
import { submit } from "./support/negotiation";
import { descriptionOf, entente, ROOT, temporaryHome } from "./support/sandbox";

const FAULTS = join(ROOT, "fixtures/faults/contracts");

function faults(change = (description: string) => description): string {
  const home = temporaryHome();
  const [workspace, description] = [join(home, "f.entente"), join(home, "f.toml")];
  const text = readFileSync(join(FAULTS, "federation.toml"), "utf8");
  writeFileSync(description, change(text.replaceAll('contract = "', `contract = "${FAULTS}/`)));
  entente("init", workspace, "--from", description);
  return workspace;
}

async function preview(app: App, service: string) {
  await app.click(place("Overview"));
  await app.click(place("Services"));
  await app.fill(field("Search services"), service);
  await app.click([".table .link", service]);
  await app.find(".demands");
}

test("a password is named, leaves a call unknown, and is settled on the spot", async () => {
  const workspace = faults();
  const app = await App.open(workspace);
  await app.click(place("Access"));
  await chooseCall(app, "ada", "token-and-password");
  await app.expectTexts(".verdict", [containing("not said whether partners have that")]);
  await app.click(button("Say so in the promotion…"));
  await app.expectTexts(".demands td:last-child", [containing("with function and a password")]);
  await app.click(button("Partners have it"));
  await submit(app, "Say so");
  await app.expectTexts(".summary .notice", []);
  await app.click(place("Access"));
  await app.expectTexts(".verdict", [containing("may call City/token-and-password, with a pass")]);

  await preview(app, "password-only");
  await app.find([".badge", "Closed to partners"]);
  await app.click(button("They do not"));
  await submit(app, "Say so");
  await app.expectTexts(".demands td:last-child", ["A password (closed to partners)"]);
  await app.click(button("Details"));
  await app.click(button("They have it"));
  await app.find([".badge", "Ready"]);
  expect(descriptionOf(workspace).match(/partners_have = { password = true }/g)).toHaveLength(2);
});

test("rules are stated, and an inner address is replaced, from the preview", async () => {
  const app = await App.open(faults());
  await preview(app, "no-claims");
  await app.click(button("State the rules"));
  await submit(app, "State them");
  await app.expectTexts(".demands td:last-child", [containing("with function")]);
  await app.find(".summary input:checked");

  await preview(app, "inner-address");
  await app.click(button("Give a public address…"));
  await app.type("city.example");
  app.press("Return");
  await app.expectTexts(".dialog .notice", [containing("cannot be a public address")]);
  await app.fill(field("Public address"), "https://city.example");
  app.press("Return");
  await app.find([".badge", "Ready"]);
  // The badge comes with the edit, and the preview a moment later.
  await app.find(".tab-panel[aria-busy=false]");
  const marked = await app.texts(".code-line.after mark");
  expect(marked.join("")).toContain("https://city.example/permits/Permits");
  await app.click(button("Details"));
  await app.click(button("Remove the public address for http://10.4.0.17:8080"));
  await app.find([".badge", "Ready, 1 warning"]);
});

test("a claim URI that is no URI blocks until it is changed", async () => {
  const uri = "https://federation.example/claims/function";
  const app = await App.open(faults((text) => text.replace(uri, "job title")));
  await preview(app, "token-or-password");
  await app.find([".badge", "Blocked"]);
  await app.click(button("Change the URI…"));
  await app.fill(field("URI"), uri);
  app.press("Return");
  await submit(app, "Change URI");
  await app.find([".badge", "Ready"]);
});
