import type { App } from "./app";

/** Keeps a command from reaching the shell, as if it were slow, until what this gives is called. */
export async function holdBack(app: App, command: string) {
  await app.browser.run((command) => {
    const send = window.fetch;
    const released = new Promise((resolve) => addEventListener("release", resolve));
    window.fetch = async (address, request) => {
      if (String(request?.body).includes(`"name":"${command}"`)) await released;
      return send(address, request);
    };
  }, command);
  return () => app.browser.run(() => dispatchEvent(new Event("release")));
}
