import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { type App, button, type Target } from "./app";
import { answerDialog } from "./desktop";
import { entente, temporaryHome } from "./sandbox";

export const inDialog = (text: string): Target => ["[role=dialog] button", text];
export const inChange = (number: number, text: string): Target => [
  `[aria-label="Change ${number}"] button`,
  text,
];

export async function submit(app: App, label: string) {
  await app.click(inDialog(label));
  await app.expectTexts(".dialog", []);
}

export async function proposeRow(app: App, when: string, grant: string) {
  const { length: known } = await app.texts(".change");
  await app.click(button("Add a row…"));
  await app.pick(button("Add a condition"), when);
  await app.pick(button("Choose a claim"), grant);
  await submit(app, "Add to the proposal");
  // The new card moves the buttons below it.
  await app.expectTexts(".change", Array(known + 1).fill(expect.any(String)));
}

export async function openFile(app: App, path: string) {
  app.press("ctrl+shift+o");
  await answerDialog(/Open a partner's file/, path);
}

/** In the dialog that sends. */
export async function signAndSave(app: App, path: string) {
  await app.expectTexts(".dialog .working", []);
  await app.click(button("Sign and save…"));
  await answerDialog(/Save the signed file as/, path, "Save");
  await app.expectTexts(".dialog", []);
  await app.click(button("Dismiss"));
}

/** A key made by the command line, in a folder of its own. */
export function keyOf(name: string) {
  const folder = join(temporaryHome(), "keys");
  mkdirSync(folder);
  const made = JSON.parse(entente("keygen", "--out", folder, "--name", name, "--json"));
  return { folder, key: join(folder, "key.pem"), fingerprint: made.fingerprint as string };
}
