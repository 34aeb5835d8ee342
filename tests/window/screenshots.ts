/** Not a test: `make screenshots` runs this to retake the pictures in assets/screenshots. */
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { test, vi } from "vitest";
import { App, button, field } from "./support/app";
import { term } from "./support/canvas";
import { xdotool } from "./support/desktop";
import { tryNina } from "./support/gateway";
import { inChange, keyOf, openFile, submit } from "./support/negotiation";
import { addVariant, narrowCountryRow, selectHello } from "./support/registry";
import { entente, ROOT, workspaceOf } from "./support/sandbox";

const FOLDER = join(ROOT, "assets/screenshots");

async function photograph(app: App, name: string) {
  await app.browser.run(() =>
    document.fonts.ready
      .then(() => new Promise(requestAnimationFrame))
      .then(() => new Promise(requestAnimationFrame)),
  );
  // WebDriver's own screenshot never returns while compositing is off.
  const window = xdotool("getactivewindow");
  execFileSync("import", ["-window", window, "-strip", join(FOLDER, `${name}.png`)]);
}

test("promotion", async () => {
  const app = await App.open(workspaceOf({ example: "hello" }));
  await app.click(button("Services"));
  await app.click(".table .link");
  await app.click([
    ".code-line.before mark.value",
    '"http://schemas.iug.net/authorizations/attributes/role"',
  ]);
  await app.find(".change-details .chip");
  await photograph(app, "promotion");
});

test("registry", async () => {
  const workspace = workspaceOf({ example: "hello" });
  for (const name of ["Enrolment", "Grades", "Library", "Timetable"])
    addVariant(workspace, name, /<authz:ClaimType .*country"\/>/, "");
  vi.stubEnv("ENTENTE_AUTHOR", "admin");
  entente("publish", workspace, "--all");
  entente("withdraw", workspace, "IUG/Timetable");
  const app = await App.open(workspace);
  await narrowCountryRow(app);
  await selectHello(app);
  await app.find(button("Republish"));
  await photograph(app, "registry");
});

test("mappings", async () => {
  const app = await App.open(workspaceOf({ example: "hello" }));
  await app.click(button("Mappings"));
  await app.click([".sidebar-item .clip", "Partner"]);
  await app.click(term("local", "affiliation"));
  await app.find(".inspector .entry");
  await photograph(app, "mappings");
});

test("access and graphs", async () => {
  const app = await App.open(workspaceOf({ example: "clinic" }));
  await tryNina(app);
  await photograph(app, "access");
  await app.click(button("Show on the graph"));
  await app.find(".graph-node.failed");
  await photograph(app, "graphs");
});

test("negotiation", async () => {
  const { folder, key } = keyOf("DHE");
  const file = join(folder, "proposal.xml");
  entente(
    ...["propose", workspaceOf({ example: "scholarship" }), "--outbound", "DHE"],
    ...["--title", "Finance posts for the new year", "--key", key, "--out", file],
    ...["--add", "post=accountant -> finance=finance-director"],
    ...["--add", "post=cashier -> finance=finance-assistant"],
    ...["--add", "post=accountant -> administration=administration-adjt"],
    ...["--comment", "1=Our accountants now allocate grants themselves."],
  );
  const app = await App.open(workspaceOf({ example: "scholarship" }));
  await openFile(app, file);
  await app.click(".dialog .check");
  await submit(app, "Import");
  await app.click(inChange(2, "Accept"));
  await app.fill(
    field("Your comment on change 1"),
    "That would let others come home as directors.",
  );
  app.press("Return");
  await app.find(".remark .faint");
  await app.find(".answered[aria-busy=false] .notice.error");
  await photograph(app, "negotiation");
});

test("gateway", async () => {
  const app = await App.open(workspaceOf({ example: "clinic" }));
  await tryNina(app);
  await app.click(button("Run for real"));
  await app.click([".exchanges .grow", "wp/nina asks cm for a token for cm/careOrders"]);
  await photograph(app, "gateway");
});
