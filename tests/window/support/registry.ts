/** Steps in the Hello example. */
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { place } from "./access";
import type { App } from "./app";
import { term } from "./canvas";
import { entente, HELLO_WSDL } from "./sandbox";

/** Adds a promoted service whose contract is HelloService's, with one text replaced. */
export function addVariant(workspace: string, name: string, from: string | RegExp, to: string) {
  const file = join(dirname(workspace), `${name}.wsdl`);
  const hello = readFileSync(HELLO_WSDL, "utf8");
  writeFileSync(file, hello.replaceAll("HelloService", name).replace(from, to));
  entente("add", workspace, "IUG", file, "--promoted");
}

export async function selectHello(app: App) {
  await app.click(place("Registry"));
  await app.click([".table .clip", "IUG/HelloService"]);
}

/** Adds a condition to an inbound row, so that the promoted contract asks for one value. */
export async function narrowCountryRow(app: App) {
  await app.click(place("Mappings"));
  await app.click(term("local", "country"));
  await app.click(".inspector .entry");
  await app.pick(
    [".inspector .section:last-child button", "Add a condition"],
    "subject-status=active",
  );
}
