import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { place, tab } from "./support/access";
import { App, button, field } from "./support/app";
import { addVariant, narrowCountryRow, selectHello } from "./support/registry";
import { entente, workspaceOf } from "./support/sandbox";

const listingOf = (workspace: string) =>
  JSON.parse(entente("versions", workspace, "--json")).services[0];

test("a service is published, goes stale with a row, and is republished and withdrawn", async () => {
  const workspace = workspaceOf({ example: "hello" });
  const app = await App.open(workspace);
  await selectHello(app);
  await app.click(button("Publish…"));
  await app.find([".dialog .point", "This is its first version."]);
  await app.click(button("Publish version 1"));
  await app.expectTexts(".table .badge", ["Published"]);

  await narrowCountryRow(app);
  await app.click(place("Overview"));
  await app.click([".entry .clip", "IUG/HelloService"]);
  await app.expectTexts(".table .badge", ["Stale"]);
  await app.expectTexts(".inspector .notice", [
    expect.stringMatching(/Version 1 is stale.*row subject-country → country of IUG is now/),
    "Version 2 can turn away existing callers.",
  ]);
  await app.click(button("Republish"));
  await app.expectTexts(".versions strong", ["Version 2", "Version 1"]);
  expect(listingOf(workspace)).toMatchObject({ status: "published", version: 2 });
  await app.click([".versions strong", "Version 2"]);
  await app.find([".dialog .field-label", "Changes to the files since version 1"]);
  await app.click(button("Close"));

  await app.click(tab("Search"));
  await app.expectTexts(".table-cell:nth-child(2)", ["Federation, v2", "Its domain's"]);
  await app.fill(field("Required attribute"), "role");
  await app.expectTexts(".table-cell:nth-child(2)", ["Its domain's"]);

  await app.click(tab("Publications"));
  await selectHello(app);
  await app.click(button("Withdraw…"));
  await app.click(button("Withdraw"));
  await app.expectTexts(".table .badge", ["Withdrawn"]);
  expect(listingOf(workspace)).toMatchObject({ status: "withdrawn", version: null });
});

/** Takes every artifact; the command line's tests have the strict stand-in. */
async function startRegistry() {
  const artifacts: string[] = [];
  const server = createServer(async (request, response) => {
    const body = await text(request);
    if (body) artifacts.push(JSON.parse(body).artifactId);
    response.statusCode = request.url?.includes("/versions/") ? 404 : 200;
    response.end(JSON.stringify({ version: body ? { version: "1" } : "3.3.0" }));
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  return { artifacts, address: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

test("all but the blocked are published, and a leak is pushed only once it is accepted", async () => {
  const leak = "http://iug.net/ss-services/sts/iugSTS";
  const workspace = workspaceOf({ example: "hello" });
  addVariant(workspace, "Leaky", "<types>", `<!-- ${leak} --><types>`);
  addVariant(workspace, "Blocked", "attributes/role", "attributes/rank");
  const { artifacts, address } = await startRegistry();
  const app = await App.open(workspace);
  await app.click(place("Registry"));
  await app.click(button("Publish all…"));
  await app.expectTexts(".candidate .clip", ["IUG/Blocked", "IUG/Leaky", "IUG/HelloService"]);
  await app.click(button("Publish 2 services"));
  await app.expectTexts(".table .badge", ["Published", "Published"]);

  await app.click(button("Push to Apicurio…"));
  await app.fill(field("Address"), address);
  await app.expectTexts(".dialog button:disabled", ["Push 2 services"]);
  await app.click([".leak code", leak]);
  await app.click(button("Push 2 services"));
  await app.expectTexts(".pushed .badge", ["Pushed", "Pushed"]);
  expect(artifacts).toEqual(["IUG:HelloService", "IUG:Leaky"]);
});
