/** The installed programs, which deb.sh and cargo.sh name in `INSTALLED`, far from the checkout. */
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { beforeAll, expect, test } from "vitest";
import { App, button } from "../window/support/app";
import { activeTitle, answerDialog, eventually, focusOn, xdotool } from "../window/support/desktop";
import { BINARIES, entente, ROOT, temporaryHome, workspaceOf } from "../window/support/sandbox";

const SHARE = join(BINARIES, "../share");
const PROMOTED = "out/IUG/HelloService/HelloService.wsdl";

beforeAll(() => expect(BINARIES).not.toContain(ROOT));

function expectPromoted(home: string) {
  const contract = readFileSync(join(home, PROMOTED), "utf8");
  expect(contract).toContain("subject-function");
  expect(contract).not.toContain("schemas.iug.net");
}

test("the command line has every example, and promotes and decides", () => {
  const home = temporaryHome();
  const entente = (line: string) =>
    execFileSync(join(BINARIES, "entente"), line.split(" "), { cwd: home, encoding: "utf8" });
  for (const example of ["hello", "scholarship", "clinic", "streaming", "supply"]) {
    entente(`init ${example}.entente --example ${example}`);
    const matrix = entente(`matrix ${example}.entente --at 2027-03-01T10:00:00Z --json`);
    expect(JSON.parse(matrix).permits).not.toEqual([]);
  }
  entente("promote hello.entente --all --out out");
  expectPromoted(home);
  const call = "decide hello.entente --user Partner/claire --service IUG/HelloService --json";
  expect(JSON.parse(entente(call)).decision).toBe("permit");
});

test("the app opens every example, and saves a promoted contract", async () => {
  const home = temporaryHome();
  const app = await App.launch(home);
  for (const example of ["Scholarships", "Clinic", "Streaming", "Supply chain"]) {
    await app.click([".example strong", example]);
    await app.find(".overview");
    app.press("ctrl+w");
  }
  await app.click([".example strong", "Hello service"]);
  await app.click(button("Services"));
  await app.click(".table .link");
  await app.click(button("Save promoted contract…"));
  mkdirSync(join(home, "out"));
  await answerDialog(/Save the promoted contract in/, join(home, "out"));
  await eventually(() => expectPromoted(home));
});

test.runIf(process.env.PACKAGED)("each command has a man page with its flags", () => {
  const help = (...words: string[]) => entente(...words, "--help");
  const commands = [...help().matchAll(/^ {2}([a-z]+) {2}/gm)].map(([, name]) => [name]);
  expect(commands.length).toBeGreaterThan(30);
  for (const words of [[], ...commands.filter(([name]) => name !== "help"), ["token", "issue"]]) {
    const file = join(SHARE, "man/man1", `${["entente", ...words].join("-")}.1.gz`);
    const page = gunzipSync(readFileSync(file)).toString().replaceAll("\\-", "-");
    for (const [, flag] of help(...words).matchAll(/^ {2}(?:-\w, | {4})(--[\w-]+)/gm)) {
      expect(page, file).toContain(flag);
    }
  }
});

test.runIf(process.env.PACKAGED)(
  "what ships has its licence's text, and what does not has none",
  () => {
    const all = readFileSync(join(SHARE, "doc/entente/third-party-licences.txt"), "utf8");
    const textsOf = (name: string) =>
      all
        .split(/^={80}$/m)
        .filter((part) => part.includes(`\n${name} `))
        .join();
    for (const [name, words] of [
      ["tauri", "Permission is hereby granted"],
      ["clap", "Permission is hereby granted"],
      ["aws-lc-sys", "OpenSSL"],
      ["bergshamra-dsig", "Redistribution and use"],
      ["react", "Permission is hereby granted"],
      ["elkjs", "Eclipse Public License"],
      ["@fontsource-variable/inter", "SIL OPEN FONT LICENSE"],
    ]) {
      expect(textsOf(name), name).toContain(words);
    }
    expect(["proptest", "tauri-build", "vitest"].map(textsOf)).toEqual(["", "", ""]);
  },
);

test.runIf(process.env.PACKAGED)("the desktop opens a workspace with the app", async () => {
  const [workspace, home] = [workspaceOf({ example: "hello" }), temporaryHome()];
  const env = { ...process.env, HOME: home };
  const gio = (...args: string[]) => execFileSync("gio", args, { env, encoding: "utf8" });
  expect(gio("info", "-a", "standard::content-type", workspace)).toContain("application/x-entente");
  execFileSync("gio", ["open", workspace], { env, stdio: "ignore" });
  await focusOn(/^federation – Entente$/);
  xdotool("key", "ctrl+q");
  await eventually(() => expect(activeTitle()).toBe(""));
});
