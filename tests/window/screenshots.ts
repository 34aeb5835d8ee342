/** Not a test: `make screenshots` runs this to retake the pictures in assets/screenshots. */
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, expect, test, vi } from "vitest";
import { chooseCall, domain, expectProblems, place, tab } from "./support/access";
import { App, button, field } from "./support/app";
import { term } from "./support/canvas";
import { xdotool } from "./support/desktop";
import { inChange, keyOf, openFile, submit } from "./support/negotiation";
import { entente, ROOT, workspaceOf } from "./support/sandbox";

const FOLDER = join(ROOT, "assets/screenshots");

// In the middle of the screen, the pointer would bring up tooltips.
beforeAll(() => void xdotool("mousemove", "0", "0"));

async function photograph(app: App, name: string) {
  await expectProblems(app, expect.stringMatching(/problems$/));
  await app.expectTexts(".job", []);
  await app.browser.run(() =>
    document.fonts.ready
      .then(() => new Promise(requestAnimationFrame))
      .then(() => new Promise(requestAnimationFrame)),
  );
  // WebDriver's own screenshot never returns while compositing is off.
  const window = xdotool("getactivewindow");
  execFileSync("import", ["-window", window, "-strip", join(FOLDER, `${name}.png`)]);
}

const region = () => workspaceOf({ example: "region" });

async function tryCall(caller: string, service: string) {
  const app = await App.open(region());
  await app.click(place("Access"));
  await chooseCall(app, caller, service);
  await app.find(".verdict");
  return app;
}

test("causes", async () => {
  const app = await App.open(region());
  await app.click(place("Access"));
  await app.click(tab("Causes"));
  await app.click(".table-row:not(.head) .clip");
  await app.find(".inspector .primary");
  await photograph(app, "causes");
});

test("promotion", async () => {
  const app = await App.open(region());
  await app.click(place("Services"));
  await app.click([".table .link", "patientRecords"]);
  await app.click([".code-line.before mark.value", '"https://hospital.example/claims/role"']);
  await app.find(".change-details .chip");
  await photograph(app, "promotion");
});

test("registry", async () => {
  const workspace = region();
  vi.stubEnv("ENTENTE_AUTHOR", "admin");
  const services = ["Hospital/patientRecords", "Hospital/imaging", "Pharmacies/prescriptions"];
  for (const service of [...services, "Laboratory/results", "Welfare/caseFiles", "City/residents"])
    entente("publish", workspace, service);
  entente("withdraw", workspace, "City/residents");
  const rows = join(dirname(workspace), "rows.csv");
  const header = "local attribute,local value,federated attribute,federated value";
  writeFileSync(rows, `${header}\nlogin,smartcard,function,physician\n`);
  entente("import", workspace, "Hospital", rows, "--as", "inbound");
  const app = await App.open(workspace);
  await app.click(place("Registry"));
  await app.click([".table .clip", "Hospital/patientRecords"]);
  await app.find(button("Republish"));
  await photograph(app, "registry");
});

test("mappings", async () => {
  const app = await App.open(region());
  await app.click(place("Mappings"));
  await app.click(domain("Welfare"));
  await app.click(term("other", "student"));
  await app.click(".inspector .entry");
  await app.find(".escalations .notice");
  await photograph(app, "mappings");
});

test("access and graphs", async () => {
  const app = await tryCall("mei", "dischargeLetters");
  await photograph(app, "access");
  await app.click(button("Show on the graph"));
  await app.find(".graph-node.failed");
  await photograph(app, "graphs");
});

test("negotiation", async () => {
  const { folder, key } = keyOf("Schools");
  const file = join(folder, "proposal.xml");
  entente(
    ...["propose", region(), "--outbound", "Schools"],
    ...["--title", "Posts for the new school year", "--key", key, "--out", file],
    ...["--add", "staffType=school-nurse -> function=physician"],
    ...["--add", "staffType=head-teacher -> function=planner"],
    ...["--add", "staffType=teacher -> function=researcher"],
    ...["--comment", "1=Our school nurses now renew prescriptions themselves."],
  );
  const app = await App.open(region());
  await openFile(app, file);
  await app.click(".dialog .check");
  await submit(app, "Import");
  await app.click(inChange(2, "Accept"));
  await app.fill(field("Your comment on change 1"), "That lets every nurse come home a doctor.");
  app.press("Return");
  await app.find(".remark .faint");
  await app.find(".answered[aria-busy=false] .notice.error");
  await photograph(app, "negotiation");
});

test("gateway", async () => {
  const app = await tryCall("jonas", "prescriptions");
  await app.click(button("Run for real"));
  await app.click([
    ".exchanges .grow",
    "Hospital/jonas asks Pharmacies for a token for Pharmacies/prescriptions",
  ]);
  await photograph(app, "gateway");
});
