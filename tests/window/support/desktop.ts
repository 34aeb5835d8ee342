/** What lies outside the page: the X server's keys and pointer, native dialogs, other windows. */
import { execFileSync, spawn } from "node:child_process";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { ROOT, temporaryHome } from "./sandbox";

const PATIENCE = 30_000;

/** Retries until `check` stops throwing. Nothing in these tests waits for a fixed time. */
export const eventually = <T>(check: () => T | Promise<T>, interval = 50) =>
  vi.waitFor(check, { timeout: PATIENCE, interval });

export function xdotool(...args: string[]): string {
  return execFileSync("xdotool", args, { encoding: "utf8", stdio: "pipe" }).trim();
}

/** Empty while no window has the focus. */
export function activeTitle(): string {
  try {
    return xdotool("getactivewindow", "getwindowname");
  } catch {
    return "";
  }
}

export function focusOn(title: RegExp) {
  return eventually(() => {
    if (!title.test(activeTitle()))
      throw new Error(`Expected ${title} in front, not ${activeTitle()}`);
  });
}

export function copy(text: string) {
  execFileSync("xclip", ["-selection", "clipboard"], {
    input: text,
    stdio: ["pipe", "ignore", "ignore"],
  });
}

/** Gives a path to the native file dialog with this title. */
export async function answerDialog(title: RegExp, path: string, button: "Open" | "Save" = "Open") {
  // It is pasted, because GTK's completion races with typing.
  copy(path);
  await focusOn(title);
  xdotool("key", "ctrl+l", "ctrl+a", "ctrl+v");
  // GTK ignores the button until it has looked at the folder, so it may take several presses.
  // One Enter too many would reach the page behind; the button's mnemonic means nothing there.
  let tries = 0;
  await eventually(() => {
    if (!title.test(activeTitle())) return;
    if (++tries % 5 === 0) xdotool("key", `alt+${button[0].toLowerCase()}`);
    throw new Error(`The dialog ${title} stays open`);
  }, 100);
}

/** Answers the native question with this title, whose first button has the focus. */
export async function answerQuestion(title: RegExp, answer: "Replace" | "Cancel") {
  await focusOn(title);
  xdotool("key", answer === "Cancel" ? "Escape" : "Return");
  await focusOn(/Entente$/);
}

/** Drags a file from another program to the middle of the screen, and lets go once it `isOver`. */
export async function dropFile(path: string, isOver: () => Promise<unknown>) {
  const program = join(temporaryHome(), "drag-source");
  const flags = execFileSync("pkg-config", ["--cflags", "--libs", "gtk+-3.0"], {
    encoding: "utf8",
  });
  execFileSync("cc", [
    join(import.meta.dirname, "drag-source.c"),
    "-o",
    program,
    ...flags.trim().split(" "),
  ]);
  const source = spawn(program, [path], { stdio: "ignore" });
  onTestFinished(() => void source.kill());
  await eventually(() => xdotool("search", "--onlyvisible", "--name", "^Drag source$"));
  xdotool("mousemove", "20", "20", "mousedown", "1", "mousemove", "60", "60");
  let moves = 0;
  try {
    await eventually(() => {
      xdotool("mousemove", `${800 + (moves++ % 2)}`, "500");
      return isOver();
    });
  } finally {
    // A button left down would fail the next test that drags.
    xdotool("mouseup", "1");
  }
}

/** Shows what a failed test saw, native dialogs included. */
export function photographScreen(name: string) {
  const folder = join(ROOT, "target/window-failures");
  mkdirSync(folder, { recursive: true });
  execFileSync("import", ["-window", "root", join(folder, `${name.replace(/\W+/g, "-")}.png`)]);
}
