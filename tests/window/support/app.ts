/** The real app in a real window, used as a person would: by what shows, the pointer and the keys. */
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { dirname, join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { activeTitle, eventually, focusOn, photographScreen, xdotool } from "./desktop";
import { BINARIES } from "./sandbox";
import { Browser } from "./webdriver";

/** A CSS selector, and optionally the text that the element shows or its label. */
export type Target = string | [selector: string, text: string];

export const button = (text: string): Target => ["button", text];
export const field = (label: string): Target => ["input, textarea", label];
export const option = (text: string): Target => ["[cmdk-item] .grow", text];

export const containing = (text: string) => expect.stringContaining(text);

const DOUBLE_PRESS = 600;

export class App {
  private lastClick = { x: 0, y: 0, at: 0 };
  private lastKey = { key: "", at: 0 };

  private constructor(
    readonly browser: Browser,
    private readonly driver: ChildProcess,
  ) {}

  /** Starts the app, until the test ends, with `home` for all that it remembers. */
  static async launch(home: string, args: string[] = [], variables: Record<string, string> = {}) {
    const [port, nativePort] = await freePorts(2);
    const folders = {
      HOME: home,
      XDG_CONFIG_HOME: join(home, ".config"),
      XDG_DATA_HOME: join(home, ".local/share"),
      XDG_CACHE_HOME: join(home, ".cache"),
    };
    const driver = spawn("tauri-driver", ["--port", `${port}`, "--native-port", `${nativePort}`], {
      env: { ...process.env, ...folders, ...variables },
      cwd: home,
      stdio: "ignore",
      // A process group of its own, so that all that it starts can be ended with it.
      detached: true,
    });
    onTestFinished(async ({ task }) => {
      if (task.result?.state === "fail") photographScreen(task.name);
      await stop(driver);
    });
    await eventually(() => fetch(`http://127.0.0.1:${port}/status`));
    const app = new App(await Browser.start(port, join(BINARIES, "entente-desktop"), args), driver);
    await app.find("main, [role=dialog]");
    await focusOn(/Entente$/);
    return app;
  }

  /** Starts the app on a workspace, and waits until that is open. */
  static async open(workspace: string, variables?: Record<string, string>) {
    const app = await App.launch(dirname(workspace), [workspace], variables);
    await app.find(".sidebar");
    return app;
  }

  /** Quits as a user would, which is when the window's size is remembered. */
  async quit() {
    this.press("ctrl+q");
    await eventually(() => expect(activeTitle()).toBe(""));
    await stop(this.driver);
  }

  /** Waits until the elements that match show exactly these texts. */
  async expectTexts(selector: string, expected: unknown[]) {
    await eventually(async () => expect(await this.texts(selector), selector).toEqual(expected));
  }

  /** The text of each element that matches, with white space folded. */
  texts(selector: string): Promise<string[]> {
    return this.browser.run(
      (selector) =>
        [...document.querySelectorAll<HTMLElement>(selector)].map((element) =>
          // biome-ignore lint/performance/useDomNodeTextContent: only what shows counts.
          (element instanceof HTMLInputElement ? element.value : element.innerText)
            .replace(/\s+/g, " ")
            .trim(),
        ),
      selector,
    );
  }

  /** Waits until a target is there, enabled and uncovered, and gives its middle. */
  find(target: Target): Promise<{ x: number; y: number }> {
    const [selector, text] = typeof target === "string" ? [target, null] : target;
    return eventually(async () => {
      const middle = await this.browser.run(middleOf, selector, text);
      if (!middle) throw new Error(`Not on screen: ${target}\n${await this.texts("body")}`);
      return middle;
    });
  }

  async click(target: Target) {
    // An answer that arrives meanwhile may move the target from under the pointer.
    const point = await eventually(async () => {
      const middle = await this.find(target);
      const { x, y, at } = this.lastClick;
      const isNear = Math.hypot(middle.x - x, middle.y - y) < 16;
      if (isNear && Date.now() < at + DOUBLE_PRESS) throw new Error("That would be a double click");
      await this.browser.pointer(moveTo(middle));
      expect(await this.find(target)).toEqual(middle);
      return middle;
    });
    await this.browser.pointer(PRESS, RELEASE);
    this.lastClick = { ...point, at: Date.now() };
  }

  /** Both clicks land on the same spot, whatever has come to lie there. */
  async doubleClick(target: Target) {
    const { x, y } = await this.find(target);
    // WebDriver's pointer is not the X server's, whose window also holds the menu bar.
    const id = xdotool("getactivewindow");
    const height = Number(/HEIGHT=(\d+)/.exec(xdotool("getwindowgeometry", "--shell", id))?.[1]);
    const menuBar = height - (await this.browser.run(() => innerHeight));
    xdotool("mousemove", "--window", id, `${x}`, `${y + menuBar}`);
    xdotool("click", "--repeat", "2", "--delay", "150", "1");
  }

  /** As if by Tab. */
  async focus(target: Target) {
    await this.browser.run(
      ({ x, y }) =>
        document.elementFromPoint(x, y)?.closest<HTMLElement>("button, input, [tabindex]")?.focus(),
      await this.find(target),
    );
  }

  async drag(from: Target, to: Target) {
    const [start, end] = [await this.find(from), await this.find(to)];
    const halfway = { x: (start.x + end.x) >> 1, y: (start.y + end.y) >> 1 };
    await this.browser.pointer(moveTo(start), PRESS, moveTo(halfway));
    await this.find(".canvas.drawing");
    await this.browser.pointer(moveTo(end), RELEASE);
  }

  /** Replaces what a field holds. */
  async fill(target: Target, text: string) {
    await this.click(target);
    await this.browser.run(() => (document.activeElement as HTMLInputElement).select());
    await this.type(text);
  }

  /** Types into the field that has the focus. */
  async type(text: string) {
    await focusOn(/Entente$/);
    await this.find("input:focus, textarea:focus");
    xdotool("type", "--delay", "2", "--", text.replaceAll("\n", "\r"));
    await eventually(async () => {
      const typed = await this.browser.run(
        () => (document.activeElement as HTMLInputElement).value,
      );
      if (typed !== text) throw new Error(`Typed ${text}, but the field holds ${typed}`);
    });
  }

  /** Moves down a native list with the keyboard, since its popup is no part of the page. */
  async moveDown(selector: string, steps: number) {
    await this.find(selector);
    await this.browser.run((own) => document.querySelector<HTMLElement>(own)?.focus(), selector);
    this.press(...Array<string>(steps).fill("Down"));
    const position = (own: string) => document.querySelector<HTMLSelectElement>(own)?.selectedIndex;
    await eventually(async () => expect(await this.browser.run(position, selector)).toBe(steps));
  }

  /** Opens a picker, types into it and takes the choice with that text. */
  async pick(opener: Target, text: string) {
    await this.click(opener);
    await this.find("[cmdk-input]:focus");
    await this.type(text);
    await this.click(option(text));
  }

  /** Keys go through the X server, so that they reach the native menu too. */
  press(...keys: string[]) {
    for (const key of keys) {
      // The app takes two presses in quick succession as one.
      const wait = key === this.lastKey.key ? this.lastKey.at + DOUBLE_PRESS - Date.now() : 0;
      const pause =
        wait > 0 && ["Return", "space"].includes(key) ? ["sleep", `${wait / 1000}`] : [];
      xdotool(...pause, "key", key);
      this.lastKey = { key, at: Date.now() };
    }
  }
}

const PRESS = { type: "pointerDown", button: 0 };
const RELEASE = { type: "pointerUp", button: 0 };
const moveTo = (point: { x: number; y: number }) => ({
  type: "pointerMove",
  duration: 0,
  ...point,
});

/** Runs in the page. */
function middleOf(selector: string, text: string | null) {
  for (const element of document.querySelectorAll<HTMLElement>(selector)) {
    const names = [element.textContent?.trim(), element.getAttribute("aria-label")];
    if (
      (text !== null && !names.includes(text)) ||
      element.matches(":disabled, button[aria-busy=true]")
    )
      continue;
    element.scrollIntoView({ block: "nearest" });
    // Wrapped text has a box on each line.
    const box = element.getClientRects()[0] ?? new DOMRect();
    const [x, y] = [Math.round(box.x + box.width / 2), Math.round(box.y + box.height / 2)];
    if (element.contains(document.elementFromPoint(x, y))) return { x, y };
  }
  return null;
}

async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

async function stop(driver: ChildProcess) {
  if (driver.pid === undefined || driver.exitCode !== null || driver.signalCode !== null) return;
  process.kill(-driver.pid, "SIGKILL");
  await once(driver, "exit");
}
