import { mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { App } from "./support/app";
import { eventually, focusOn, xdotool } from "./support/desktop";
import { temporaryHome, workspaceOf } from "./support/sandbox";

const logIn = (home: string) => join(home, ".local/share/org.entente.desktop/logs/entente.log");

/** The desktop's launchers, replaced by a line of shell. */
function launchers(script: string) {
  const folder = temporaryHome();
  for (const name of ["xdg-open", "gio", "gnome-open", "kde-open"]) {
    writeFileSync(join(folder, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  }
  return { PATH: `${folder}:${process.env.PATH}` };
}

/** Asks the shell as the page does, and gives the reply or the failure. */
function call(app: App, name: string, request: unknown) {
  type Shell = { invoke(command: string, values: unknown): Promise<unknown> };
  return app.browser.run(
    (values) =>
      (window as unknown as { __TAURI_INTERNALS__: Shell }).__TAURI_INTERNALS__
        .invoke("call", values)
        .catch((failure) => failure),
    { job: 0, name, request },
  );
}

const openTheLog = () => xdotool("key", "--delay", "200", "alt+h", "l");

test("Help opens a private log that has the page's failure, on one line and with no secret", async () => {
  const workspace = workspaceOf({ example: "hello" });
  const [log, opened] = [logIn(dirname(workspace)), join(dirname(workspace), "opened")];
  const app = await App.open(workspace, launchers(`cp "$1" '${opened}'`));
  const message = "no rows at https://ann:sesame@host.example/a?k=sesame\nforged";
  await call(app, "log_failure", { place: "Mappings", message });
  openTheLog();
  const text = await eventually(() => {
    const text = readFileSync(opened, "utf8");
    expect(text).toContain('ERROR a part of the window failed place="Mappings" cause=no rows');
    return text;
  });
  expect(text).toContain("INFO started version=");
  expect(text).not.toMatch(/sesame|\nforged/);
  expect([log, dirname(log)].map((path) => statSync(path).mode & 0o777)).toEqual([0o600, 0o700]);
});

test("Help says where the log is if nothing opens it, and the app runs with no log", async () => {
  for (const canBeWritten of [true, false]) {
    const home = temporaryHome();
    if (!canBeWritten) mkdirSync(logIn(home), { recursive: true });
    const app = await App.launch(home, [], launchers("exit 3"));
    openTheLog();
    await focusOn(/^The log$/);
    xdotool("key", "Return");
    await focusOn(/Entente$/);
    await app.quit();
  }
});
