/** A test's own home folder, and the command line. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { onTestFinished } from "vitest";

export const ROOT = resolve(import.meta.dirname, "../../..");
export const BINARIES = process.env.INSTALLED ?? join(ROOT, "target/debug");
export const HELLO_WSDL = join(ROOT, "fixtures/examples/hello/HelloService.wsdl");

export function temporaryHome(): string {
  const home = mkdtempSync(join(tmpdir(), "entente-"));
  onTestFinished(() => rmSync(home, { recursive: true, force: true, maxRetries: 5 }));
  return home;
}

/** A workspace in a new home, made from an example or from the text of a description. */
export function workspaceOf(source: { example: string } | { description: string }): string {
  const home = temporaryHome();
  const [workspace, description] = [
    join(home, "federation.entente"),
    join(home, "federation.toml"),
  ];
  if ("description" in source) writeFileSync(description, source.description);
  entente(
    "init",
    workspace,
    ...("example" in source ? ["--example", source.example] : ["--from", description]),
  );
  return workspace;
}

/** The workspace as the command line writes it out: what is really on disk. */
export function descriptionOf(workspace: string): string {
  const folder = temporaryHome();
  entente("export", workspace, "--format", "toml", "--out", folder);
  return readFileSync(join(folder, "federation.toml"), "utf8");
}

export function entente(...args: string[]): string {
  return execFileSync(join(BINARIES, "entente"), args, { encoding: "utf8", stdio: "pipe" });
}
