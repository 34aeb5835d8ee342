import { once } from "node:events";
import { mkdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { App, button, field } from "./support/app";
import { expectLines } from "./support/canvas";
import { answerDialog, copy, dropFile } from "./support/desktop";
import {
  descriptionOf,
  entente,
  HELLO_WSDL,
  ROOT,
  temporaryHome,
  workspaceOf,
} from "./support/sandbox";

const fixture = (name: string) => join(ROOT, "fixtures/intake", name);
const textOf = (name: string) => readFileSync(fixture(name), "utf8");
const ports = () => workspaceOf({ description: textOf("federation.toml") });

const IMPORT = ".dialog-foot [type=submit]";

async function expectPlan(app: App, add: number, change: number, skip: number) {
  const counts = ["All", `Add ${add}`, `Change ${change}`, `Skip ${skip}`];
  await app.expectTexts(".answered[aria-busy=false] .plan .segmented button", counts);
}

async function chooseFile(app: App, path: string) {
  await app.click(button("Choose a file…"));
  await answerDialog(/Import a file/, path);
}

test("one drop of metadata starts a federation and sets up a domain, and one undo takes it back", async () => {
  const home = temporaryHome();
  const workspace = join(home, "Ports.entente");
  const app = await App.launch(home);
  await dropFile(fixture("federation-metadata.xml"), async () =>
    expect(await app.texts(".drop-target h2")).toEqual(["Drop here"]),
  );
  await app.fill(field("Name"), "Ports");
  await app.fill(field("Token service"), "https://ports.example/sts");
  await app.click([".vocabulary strong", "LDAP person"]);
  await app.click(button("Create…"));
  await answerDialog(/Keep the federation in/, workspace, "Save");

  // The domain, two token services, a certificate and three attributes.
  await expectPlan(app, 7, 0, 0);
  const before = descriptionOf(workspace);
  expect(before).toContain("urn:oid:2.5.4.42");
  expect(before).not.toContain("Harbour");
  await app.click(IMPORT);
  await app.expectTexts(".table .input", ["givenname", "country", "status"]);
  await app.click(["[role=tab] span", "General"]);
  await app.expectTexts(".certificate strong", ["CN=sts.harbour.example"]);
  expect((await app.texts(".fingerprint")).join().replace(/\W/g, "")).toMatch(/^[0-9A-F]{64}$/);
  expect(descriptionOf(workspace)).toContain("https://sts.harbour.example/issue");

  app.press("ctrl+shift+a");
  await chooseFile(app, fixture("federation-metadata.xml"));
  await expectPlan(app, 0, 0, 6);
  await app.expectTexts(`${IMPORT}:disabled`, ["Import"]);
  await app.click(button("Cancel"));
  await app.click(button("Undo"));
  await app.find(["h2", "No domains yet"]);
  expect(descriptionOf(workspace)).toBe(before);
});

test("a certificate goes on record once its fingerprint has been shown", async () => {
  const workspace = ports();
  const keys = join(dirname(workspace), "keys");
  const made = JSON.parse(entente("keygen", "--out", keys, "--name", "Harbour", "--json"));
  const app = await App.open(workspace);
  await app.click([".sidebar-item", "Domains"]);
  await app.click(button("Add a certificate…"));
  await answerDialog(/Choose the certificate/, made.certificate);
  await app.find(".dialog .fingerprint");
  expect((await app.texts(".fingerprint")).join().replaceAll(" ", ":")).toBe(made.fingerprint);
  await app.click(button("Add certificate"));
  await app.expectTexts(".page .certificate .badge", ["signs tokens"]);
  await app.click(".certificate [aria-label^=Delete]");
  await app.expectTexts(".certificate", []);
});

test("pasted cells become rows, go out as a workbook and come back as they were", async () => {
  const workspace = ports();
  const app = await App.open(workspace);
  await app.click(button("Mappings"));
  copy(
    "Local Attribute\tLocal Value\tFederated Attribute\tFederated Value\tDirection\r\n" +
      "group\tCN=Staff,O=X\tfunction\t007\tboth\r\nrole\tclerk\tfunction\tdirector\toutbound\r\n",
  );
  app.press("ctrl+v");
  await app.find("[role=dialog] [role=alert]");
  expect((await app.texts("[role=alert]")).join()).toMatch(/row 3, column B.*clerk/i);
  await app.click(".dialog .check");
  await expectPlan(app, 4, 0, 0);
  await app.click(IMPORT);
  await expectLines(app, ["group=CN=Staff,O=X ↔ function=007", "role=clerk → function=director"]);

  const folder = join(dirname(workspace), "tables");
  mkdirSync(folder);
  await app.click(button("Table"));
  await app.click(button("Export…"));
  await app.click(IMPORT);
  await answerDialog(/Export the tables to/, folder);
  await app.find([".toast .uri-tail", "/tables"]);
  await app.click(button("Import…"));
  await chooseFile(app, join(folder, "Harbour.xlsx"));
  await expectPlan(app, 0, 0, 2);
});

test("a pasted token gives a user, and an aggregate asks which entity", async () => {
  const workspace = ports();
  const app = await App.open(workspace);
  copy(Buffer.from(textOf("token.xml")).toString("base64"));
  app.press("ctrl+v");
  await app.fill(field("Name of the user"), "awa");
  await app.find([".answered[aria-busy=false] .plan-item .name", "awa"]);
  await app.click(IMPORT);
  await app.expectTexts(".table .table-cell > .clip", ["awa"]);
  expect(descriptionOf(workspace)).toContain("Role=CN=Staff,O=X");

  app.press("ctrl+shift+a");
  await chooseFile(app, fixture("aggregate.xml"));
  await app.expectTexts(".parts .badge", ["issuer", "expired"]);
  await app.expectTexts(`${IMPORT}:disabled`, ["Import"]);
  await app.click([".parts .clip", "College"]);
  await expectPlan(app, 3, 0, 0);
  await app.click(IMPORT);
  await app.expectTexts(".table .chip", ["staff", "student"]);

  await app.click([".sidebar-item", "Attributes"]);
  await app.click(button("Import…"));
  await app.click(button("Built in"));
  await app.click(button("Preview"));
  await expectPlan(app, 16, 0, 0);
  await app.click(IMPORT);
  await app.find(field("Name of eduPersonAffiliation"));
});

test("metadata, a contract and a registry's contracts are fetched only when asked for", async () => {
  const requests: string[] = [];
  const server = createServer(({ url = "", headers }, response) => {
    requests.push(url);
    const found = (inside: string) =>
      `<Envelope xmlns="http://schemas.xmlsoap.org/soap/envelope/"><Body><list xmlns="urn:uddi-org:api_v3">${inside}</list></Body></Envelope>`;
    const replies: Record<string, string> = {
      "/metadata": textOf("federation-metadata.xml"),
      "/hello?wsdl": readFileSync(HELLO_WSDL, "utf8"),
      '"find_service"': found('<serviceInfo serviceKey="s"/>'),
      '"get_serviceDetail"': found(
        `<businessService><accessPoint>${home}/hello?wsdl</accessPoint></businessService>`,
      ),
    };
    const reply = replies[String(headers.soapaction ?? url)];
    response.writeHead(reply ? 200 : 404).end(reply);
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const home: string = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

  const workspace = workspaceOf({
    description: 'format = 1\n[federation]\nname = "Ports"\ntoken_service = "urn:sts"',
  });
  const app = await App.open(workspace);
  app.press("ctrl+shift+a");
  await app.click(button("Address"));
  await app.fill(field("Address"), `${home}/gone`);
  await app.click(button("Fetch"));
  await app.find("[role=dialog] [role=alert]");
  await app.fill(field("Address"), `${home}/metadata`);
  expect(requests).toEqual(["/gone"]);
  await app.click(button("Fetch"));
  await expectPlan(app, 7, 0, 0);
  await app.click(IMPORT);

  await app.click(["[role=tab] span", "General"]);
  await app.click(button("Fetch contracts…"));
  await app.fill(field("Address"), `${home}/hello?wsdl`);
  await app.click(button("Fetch"));
  await app.find(["h2", "Add HelloService"]);
  await app.click(button("Cancel"));
  await app.click(button("Fetch contracts…"));
  await app.click(button("UDDI registry"));
  await app.fill(field("Inquiry address"), `${home}/uddi`);
  await app.click(button("Fetch"));
  await app.click(button("Add contract"));
  await app.find(".code-line");
  expect(descriptionOf(workspace)).toContain('name = "HelloService"');
  expect(requests).toEqual(["/gone", "/metadata", "/hello?wsdl", "/uddi", "/uddi", "/hello?wsdl"]);
});

test("a table in the user's own words is imported once they say which column is which", async () => {
  const workspace = ports();
  const app = await App.open(workspace);
  await app.click(button("Mappings"));
  copy("Merkmal\tWert\tZiel\tZielwert\r\ngroup\tstaff\tfunction\tdirector\r\n");
  app.press("ctrl+v");
  await app.find("details[open] .column-choices");
  for (const [index, letter] of [..."ABCD"].entries())
    await app.moveDown(`[aria-label='Column ${letter}']`, index + 1);
  await expectPlan(app, 1, 0, 0);
  await app.click(IMPORT);
  await expectLines(app, ["group=staff → function=director"]);
});
