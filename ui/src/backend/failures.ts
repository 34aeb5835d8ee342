/** What went wrong, in the one shape that screens show, and its way into the app's log. */
import { invoke } from "@tauri-apps/api/core";
import type { Commands, Failure } from "./generated";

export type { Failure };

export function failure(code: Failure["code"], message: string): Failure {
  return { code, message, hint: null, place: null, uses: [] };
}

/** Anything but a refusal is a fault of the app's own. */
export function asFailure(thrown: unknown): Failure {
  if (typeof thrown === "object" && thrown && "code" in thrown && "hint" in thrown)
    return thrown as Failure;
  const hint = "Try again. If it fails again, Help › Open the Log has the details for a report.";
  return { ...failure("internal", `Something went wrong: ${String(thrown)}`), hint };
}

/**
 * A fault's message and stack, without what the user gave. Messages quote the data that they cite,
 * so one ends at its first quote, and one that holds a password box's value is left out.
 */
export function logText(thrown: unknown, passwords = typedPasswords()): string {
  const { message } = asFailure(thrown);
  const said = passwords.some((typed) => typed && message.includes(typed))
    ? "The message is left out, since it holds a password."
    : message.replace(/["'`“/].*/s, "…");
  // Some web views begin a stack with the message.
  const stack = thrown instanceof Error && thrown.stack?.replace(`${thrown}`, "").trim();
  return stack ? `${said}\n${stack}` : said;
}

const typedPasswords = () =>
  [...document.querySelectorAll<HTMLInputElement>("[type=password]")].map(({ value }) => value);

let lastLogged = "";

/** Logs a `logText` under the place that shows. A part that keeps failing is logged once. */
export function logFailure(part: string, message: string) {
  const place = `${document.querySelector("main")?.getAttribute("aria-label") ?? "Window"}: ${part}`;
  if (lastLogged === place + message) return;
  lastLogged = place + message;
  const request: Commands["log_failure"]["request"] = { place, message };
  // A rejection here would be reported as a failure in its turn.
  invoke("call", { job: 0, name: "log_failure", request }).catch(console.error);
}

/** What to show for something that an action threw; nothing if the user cancelled it. */
export function failureOfAction(thrown: unknown): Failure | undefined {
  const failure = asFailure(thrown);
  if (failure.code === "internal") logFailure("an action", logText(thrown));
  return failure.code === "cancelled" ? undefined : failure;
}
