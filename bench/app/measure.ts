/** Not a test: `make bench-app` runs this to time the real window. See docs/performance.md. */
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { place, tab } from "../../tests/window/support/access";
import { App, button, type Target } from "../../tests/window/support/app";
import { term } from "../../tests/window/support/canvas";
import {
  entente,
  HELLO_WSDL,
  ROOT,
  temporaryHome,
  workspaceOf,
} from "../../tests/window/support/sandbox";
import { install, launchTime, scrollFrame, timeClick, timeDrag, timeUntilIdle } from "./stopwatch";

const print = (line: string) => process.stdout.write(`${line}\n`);
const ms = (time: number) => `${Math.round(time)} ms`.padStart(8);
const median = (times: number[]) => times.toSorted((a, b) => a - b)[times.length >> 1];

function generated(name: string): string {
  const line = [join(ROOT, "bench/workloads.py"), temporaryHome(), name];
  const description = execFileSync("python3", line, { encoding: "utf8" }).trim();
  return workspaceOf({ description: readFileSync(description, "utf8") });
}

/** The Hello example and a contract of 10 MB, nearly all of it schema. */
function withLongContract(): string {
  const workspace = workspaceOf({ example: "hello" });
  const element = (_: unknown, number: number) =>
    `      <xsd:element name="record${number}" type="xsd:string" nillable="true"/>\n`;
  const schema = `<xsd:schema xmlns:xsd="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:long">
${Array.from({ length: 135_000 }, element).join("")}</xsd:schema>`;
  const file = join(temporaryHome(), "Long.wsdl");
  const hello = readFileSync(HELLO_WSDL, "utf8").replaceAll("HelloService", "Long");
  writeFileSync(
    file,
    hello.replace(/<(\w+:)?types>/, (tag) => tag + schema),
  );
  entente("add", workspace, "IUG", file, "--promoted");
  return workspace;
}

async function launch(workspace: string) {
  const app = await App.open(workspace);
  await install(app);
  return { app, took: await launchTime(app) };
}

async function open(app: App, name: string, target: Target) {
  const { ready, longestFrame } = await timeClick(app, () => app.click(target));
  const frame = await scrollFrame(app);
  const scrolling = frame === null ? "" : `, scrolls at ${ms(frame)} a frame`;
  print(
    `  ${name.padEnd(28)} opens in ${ms(ready)}, longest frame ${ms(longestFrame)}${scrolling}`,
  );
}

async function tour(title: string, workspace: string) {
  const { app, took } = await launch(workspace);
  print(`${title}: drawn ${ms(took)} after launch`);
  const [first, ...others] = await app.texts(".sidebar > .sidebar-item:not(.federation, .find)");
  for (const name of [...others, first]) {
    await open(app, name, place(name));
    for (const other of (await app.texts("[role=tab] span:first-child")).slice(1))
      await open(app, `${name} › ${other}`, tab(other));
  }
  return app;
}

test("launch", async () => {
  const [workspace, times] = [generated("usual"), [] as number[]];
  for (let run = 0; run < 5; run++) {
    const { app, took } = await launch(workspace);
    times.push(took);
    await app.quit();
  }
  print(`usual: drawn ${ms(median(times))} after launch`);
});

test.each(["usual", "large"])("edit %s", async (name) => {
  const { app } = await launch(generated(name));
  await app.click(place("Mappings"));
  const edits = [];
  for (let role = 0; role < 7; role++) {
    await app.expectTexts(".working, .spinning", []);
    edits.push(
      await timeDrag(app, () => app.drag(term("local", `r${role}`), term("other", `p${role + 4}`))),
    );
  }
  const [drawn, told] = ["drawn", "told"].map((what) => ms(median(edits.map((it) => it[what]))));
  print(`${name}: a new line is drawn in ${drawn}, and its effect on access told in ${told}`);
});

test("cancel", async () => {
  const { app } = await launch(generated("large"));
  await app.click(place("Overview"));
  await app.expectTexts(".job button", ["Cancel"]);
  await app.click(button("Cancel"));
  await app.click(button("Check again"));
  await app.find("progress[max]");
  const ended = await timeUntilIdle(app, () => app.click(button("Cancel")));
  const checked = await timeUntilIdle(app, () => app.click(button("Check again")));
  print(`large: a check takes ${ms(checked)}, and ends ${ms(ended)} after it is cancelled`);
});

test.each(["usual", "large", "large-stray", "many-values"])("places %s", async (name) => {
  await tour(name, generated(name));
});

test("contract", async () => {
  const app = await tour("a 10 MB contract", withLongContract());
  await app.click(place("Services"));
  await open(app, "its promotion", [".table .link", "Long"]);
});
