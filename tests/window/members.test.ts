import { join } from "node:path";
import { expect, test } from "vitest";
import { domain, place } from "./support/access";
import { App, button, containing, field, option } from "./support/app";
import { term } from "./support/canvas";
import { answerDialog, copy } from "./support/desktop";
import { keyOf, submit } from "./support/negotiation";
import { entente, temporaryHome, workspaceOf } from "./support/sandbox";

const FEDERATION = `format = 1
  [federation]
  name = "Region"
  token_service = "urn:sts"
  attributes = [{ name = "function", values = ["nurse", "director"] }]`;

const CITY = `${FEDERATION}
  [[domains]]
  name = "City"
  attributes = [{ name = "private-post", values = ["carer", "head"] }]
  inbound = [{ when = ["function=nurse"], grant = "private-post=carer" }]
  derive = [{ when = ["private-post=carer"], grant = "private-post=head" }]
  outbound = [{ when = ["private-post=head"], grant = "function=director" }]`;

/** The operator's bundle, once it has accepted the city's border summary. */
function bundleWithTheCitysSummary() {
  const [operator, city] = [FEDERATION, CITY].map((description) => workspaceOf({ description }));
  const [ours, theirs] = [keyOf("Region"), keyOf("City")];
  const file = (name: string) => join(ours.folder, name);
  entente("propose", `${city}`, "--border", "City", "--key", theirs.key, "--out", file("1.xml"));
  const answer = ["--trust", theirs.fingerprint, "--key", ours.key, "--out", file("2.xml")];
  entente("accept", `${operator}`, file("1.xml"), ...answer);
  entente("bundle", "export", `${operator}`, "--key", ours.key, "--out", file("region.zip"));
  return file("region.zip");
}

test("a member goes from no workspace to an escalation through another member", async () => {
  const bundle = bundleWithTheCitysSummary();
  const home = temporaryHome();
  const app = await App.launch(home);
  await app.click([".roles strong", "Join a federation"]);
  await app.fill(field("Your organisation's domain"), "Hospital");
  app.press("Return");
  await answerDialog(/The federation's bundle/, bundle);
  await answerDialog(/Keep the federation in/, join(home, "hospital.entente"), "Save");
  await app.click(".dialog .check");
  await submit(app, "Import");

  await app.click([".first-steps span", "Declare your attributes, or import them"]);
  copy("name\tvalue\nrole\tnurse\nrole\tadmin\n");
  app.press("ctrl+v");
  await app.find(".plan");
  await app.click(".dialog .primary");
  await app.expectTexts(".dialog", []);

  await app.click(place("Overview"));
  await app.click([".first-steps span", "Map them to the federation's"]);
  await app.drag(term("local", "nurse"), term("other", "nurse"));
  await app.find([".curve .node text", "not agreed"]);
  await app.expectTexts(".escalations", []);
  await app.drag(term("local", "admin"), term("other", "director"));
  await app.expectTexts(".escalations .notice", [
    containing(
      "Someone in Hospital with role=nurse can go through City and come home with role=admin.",
    ),
  ]);

  await app.click(button("Open the finding"));
  await app.click(button("relay function=nurse → function=director in the border summary of City"));
  await app.expectTexts(".summary-lines p", [
    "Relays function=nurse → function=director",
    "Sends function=director",
  ]);
  expect((await app.texts("body")).join()).not.toContain("private-post");

  app.press("ctrl+k");
  await app.click(option("Export description…"));
  await answerDialog(/Export the description/, temporaryHome());
  await app.expectTexts(".toast", [containing("A description holds no border summaries")]);

  await app.click(domain("Hospital"));
  await app.click(place("Mappings"));
  await app.click(button("Propose the difference"));
  await app.expectTexts(".change", [containing("nurse"), containing("director")]);
  await app.expectTexts(".inspector .notice", [containing("This leaves out 2 changes")]);
  await app.click(place("Overview"));
  await app.click(".first-steps button:last-child");
  await app.expectTexts(".summary-line", ["Relays function → function", "Sends function"]);
});
