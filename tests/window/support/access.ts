import type { App, Target } from "./app";
import { button } from "./app";

export const tab = (name: string): Target => ["[role=tab] span", name];
export const place = (name: string): Target => [".sidebar-item", name];
export const domain = (name: string): Target => [".sidebar-item .clip", name];

export async function chooseCall(app: App, caller: string, service: string) {
  await app.pick(button("Caller"), caller);
  await app.pick(button("Service"), service);
}

/** Waits until the check is complete, and the count in the status bar reads so. */
export const expectProblems = (app: App, text: string) =>
  app.expectTexts(".problems-toggle", [text]);
