import { copyFileSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { domain, place, tab } from "./support/access";
import { App, button } from "./support/app";
import { answerDialog, answerQuestion, eventually } from "./support/desktop";
import { temporaryHome, workspaceOf } from "./support/sandbox";

function ours(folder: string, name: string): string {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, "Ours");
  return path;
}

test("the app shows a file that is moved or copied over its workspace", async () => {
  const workspace = workspaceOf({ example: "hello" });
  const app = await App.open(workspace);
  await app.click(place("History"));
  await app.find([".inspector strong", "Create federation ICV"]);

  renameSync(workspaceOf({ example: "supply" }), workspace);
  await app.find(domain("maker"));
  await app.find([".inspector strong", "Create federation Supply"]);
  expect((await app.texts(".toast")).join()).toContain("replaced by another file");

  copyFileSync(workspaceOf({ example: "streaming" }), workspace);
  await app.find([".inspector strong", "Create federation Streaming"]);
});

test("saving a promoted contract asks before it replaces a file", async () => {
  const app = await App.open(workspaceOf({ example: "hello" }));
  const out = temporaryHome();
  const path = ours(out, "IUG/HelloService/HelloService.wsdl");
  await app.click(place("Services"));
  await app.click(".table .link");
  for (const answer of ["Cancel", "Replace"] as const) {
    await app.click(button("Save promoted contract…"));
    await answerDialog(/Save the promoted contract in/, out);
    expect(readFileSync(path, "utf8")).toBe("Ours");
    await answerQuestion(/^Replace the file\?/, answer);
  }
  await eventually(() => expect(readFileSync(path, "utf8")).toContain("subject-function"));
});

test("an export asks about every file that it would replace", async () => {
  const app = await App.open(workspaceOf({ example: "streaming" }));
  const out = temporaryHome();
  const paths = ["media/inbound.rules", "media/outbound.rules"].map((name) => ours(out, name));
  await app.click(domain("media"));
  await app.click(place("Registry"));
  await app.click(tab("Exports"));
  await app.click([".export-formats strong", "AD FS"]);
  await app.click(button("Save 3 files…"));
  await answerDialog(/^Save the export in/, out);
  await answerQuestion(/^Replace 2 files\?/, "Replace");
  await eventually(() =>
    expect(paths.map((path) => readFileSync(path, "utf8"))).not.toContain("Ours"),
  );
});
