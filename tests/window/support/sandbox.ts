/** A test's own home folder, and the command line. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { onTestFinished } from "vitest";

export const ROOT = resolve(import.meta.dirname, "../../..");
export const BINARIES = join(ROOT, "target/debug");
export const HELLO_WSDL = join(ROOT, "fixtures/examples/hello/HelloService.wsdl");

export function temporaryHome(): string {
  const home = mkdtempSync(join(tmpdir(), "entente-"));
  onTestFinished(() => rmSync(home, { recursive: true, force: true, maxRetries: 5 }));
  return home;
}

export function entente(...args: string[]): string {
  return execFileSync(join(BINARIES, "entente"), args, { encoding: "utf8", stdio: "pipe" });
}
