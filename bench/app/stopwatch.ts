/** Times the window from inside its page, frame by frame. All times are in milliseconds. */
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import type { App } from "../../tests/window/support/app";

declare const watch: {
  /** The commands that the core has not answered yet. */
  pending: string[];
  frame: () => Promise<number>;
  until: (holds: () => unknown) => Promise<number>;
  timing: Promise<Record<string, number>>;
};

/** Must come before the other functions here. */
export function install(app: App) {
  return app.browser.run(() => {
    const pending: string[] = [];
    const send = window.fetch;
    // Tauri sends each command with `fetch`.
    window.fetch = async (url, options) => {
      const { name } = JSON.parse(String(options?.body));
      pending.push(name);
      const response = await send(url, options);
      await response.clone().arrayBuffer();
      pending.splice(pending.indexOf(name), 1);
      return response;
    };
    // A timer set in an animation frame fires once that frame is painted.
    const frame = () =>
      new Promise<number>((done) =>
        requestAnimationFrame(() => setTimeout(() => done(performance.now()))),
      );
    const until = async (holds: () => unknown) => {
      for (;;) {
        const held = holds();
        const painted = await frame();
        if (held) return painted;
      }
    };
    Object.assign(window, { watch: { pending, frame, until } });
  });
}

/** From the start of the app's process until the workspace is drawn. */
export async function launchTime(app: App): Promise<number> {
  await app.browser.run(async () => {
    await watch.until(() => document.querySelector(".sidebar"));
  });
  const [uptime] = readFileSync("/proc/uptime", "utf8").split(" ");
  const newest = execFileSync("pgrep", ["-nx", "entente-desktop"], { encoding: "utf8" }).trim();
  const startTicks = readFileSync(`/proc/${newest}/stat`, "utf8").split(" ")[21];
  return Number(uptime) * 1000 - Number(startTicks) * 10;
}

/**
 * Times from the next click until the last frame that an answer of the core changes. The check of
 * the whole federation, which runs behind every place, is not waited for.
 */
export async function timeClick(app: App, click: () => Promise<void>) {
  await app.browser.run(() => {
    let isPressed = true;
    addEventListener("pointerup", () => (isPressed = false), { capture: true, once: true });
    const isBusy = () =>
      isPressed ||
      watch.pending.some((name) => name !== "check") ||
      document.querySelector(".viewport .working");
    watch.timing = new Promise((done) => {
      async function time() {
        const start = performance.now();
        let [ready, last, longestFrame] = [0, start, 0];
        // One answer may lead to another question, so the end is five idle frames.
        for (let idle = 0; idle < 5; ) {
          idle = isBusy() ? 0 : idle + 1;
          const painted = await watch.frame();
          [longestFrame, last] = [Math.max(longestFrame, painted - last), painted];
          if (idle === 1) ready = painted - start;
        }
        done({ ready, longestFrame });
      }
      addEventListener("pointerdown", time, { capture: true, once: true });
    });
  });
  await click();
  return app.browser.run(() => watch.timing);
}

/** Times from the end of the next drag until its line is drawn, and until its effect is told. */
export async function timeDrag(app: App, drag: () => Promise<void>) {
  await app.browser.run(() => {
    const lastEdit = () => document.querySelector(".last-edit")?.textContent;
    const isTold = () => document.querySelector(".effect section p:not(.working)");
    watch.timing = new Promise((done) => {
      async function time() {
        const [start, before] = [performance.now(), lastEdit()];
        const isSaved = () => lastEdit() !== before;
        const [drawn, told] = await Promise.all([
          watch.until(
            () => isSaved() && document.querySelector(".inspector [aria-label=Direction]"),
          ),
          watch.until(() => isSaved() && isTold()),
        ]);
        done({ drawn: drawn - start, told: told - start });
      }
      addEventListener("pointerup", time, { capture: true, once: true });
    });
  });
  await drag();
  return app.browser.run(() => watch.timing);
}

/** Times from the next click until the core has answered every command, the check included. */
export async function timeUntilIdle(app: App, click: () => Promise<void>): Promise<number> {
  await app.browser.run(() => {
    watch.timing = new Promise((done) => {
      async function time() {
        const start = performance.now();
        await watch.frame();
        done({ idle: (await watch.until(() => watch.pending.length === 0)) - start });
      }
      addEventListener("click", time, { capture: true, once: true });
    });
  });
  await click();
  return (await app.browser.run(() => watch.timing)).idle;
}

/** The median frame while the tallest list scrolls 100 pixels a frame; null if nothing scrolls. */
export function scrollFrame(app: App): Promise<number | null> {
  return app.browser.run(async () => {
    const [list] = [...document.querySelectorAll("main *")]
      .filter((it) => it.scrollHeight > it.clientHeight + 1000)
      .filter((it) => /auto|scroll/.test(getComputedStyle(it).overflowY))
      .sort((a, b) => b.scrollHeight - a.scrollHeight);
    if (!list) return null;
    const frames: number[] = [];
    for (let step = 0, last = await watch.frame(); step < 20; step++) {
      list.scrollTop += step < 10 ? 100 : -100;
      const painted = await watch.frame();
      frames.push(painted - last);
      last = painted;
    }
    return frames.sort((a, b) => a - b)[10] ?? null;
  });
}
