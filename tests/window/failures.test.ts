/** Faults are made by breaking the web view's own functions from outside: the app has no switch. */
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { expectProblems, place, tab } from "./support/access";
import { App, button, containing, field } from "./support/app";
import { eventually } from "./support/desktop";
import { entente, workspaceOf } from "./support/sandbox";

/** Makes a method throw where its receiver or first argument has `when`. Gives the way to undo it. */
async function breakMethod(app: App, method: string, when = "", message = "broken on purpose") {
  await app.browser.run(
    (method, when, message) => {
      const path = method.split(".");
      const [name] = path.splice(-1);
      const owner = path.reduce((object, key) => object[key], window);
      const sound = owner[name];
      owner[name] = function (...args) {
        if ([this, args[0]].some((it) => (typeof it === "string" ? it : "").includes(when)))
          throw new Error(message);
        return sound.apply(this, args);
      };
      addEventListener(method, () => Reflect.set(owner, name, sound), { once: true });
    },
    method,
    when,
    message,
  );
  return () => app.browser.run((method) => dispatchEvent(new Event(method)), method);
}

async function open() {
  const workspace = workspaceOf({ example: "hello" });
  entente("publish", workspace, "--all");
  const file = join(dirname(workspace), ".local/share/org.entente.desktop/logs/entente.log");
  const log = () => readFileSync(file, "utf8");
  const logged = (text: string) => eventually(() => expect(log()).toContain(text));
  return { app: await App.open(workspace), workspace, log, logged };
}

const expectFault = (app: App, within: string, name: string) =>
  app.expectTexts(`${within} .fault strong`, [`${name} could not be shown.`]);

test("a place that fails says so, is logged, leaves the others working, and can be tried again", async () => {
  const { app, logged } = await open();
  const repair = await breakMethod(app, "Array.prototype.findLastIndex");
  await app.click(place("Attributes"));
  await expectFault(app, "main", "This view");
  await app.click(".fault summary");
  await app.expectTexts(".fault code", [containing("broken on purpose")]);
  await logged(
    'place="Attributes: This view" cause=Something went wrong: Error: broken on purpose',
  );
  await app.click(button("Try again"));
  await expectFault(app, "main", "This view");

  await app.click(place("Mappings"));
  await app.find(".curve");
  await app.expectTexts(".fault", []);
  await app.click(place("Attributes"));
  await expectFault(app, "main", "This view");
  await repair();
  await app.click(button("Try again"));
  await app.find(".table .uri");
});

test("an inspector fails alone, and recovers with the next selection or a change of the workspace", async () => {
  const { app, workspace, logged } = await open();
  await app.click(place("Gateway"));
  let repair = await breakMethod(app, "Array.prototype.findLastIndex");
  await app.click(tab("Addresses"));
  await expectFault(app, ".inspector", "The inspector");
  await logged("Gateway: The inspector");
  await repair();
  await app.click('.table-row[aria-rowindex="3"]');
  await app.find(".inspector .uri");

  repair = await breakMethod(app, "Array.prototype.findLastIndex");
  await app.click('.table-row[aria-rowindex="2"]');
  await expectFault(app, ".inspector", "The inspector");
  await repair();
  entente("withdraw", workspace, "IUG/HelloService");
  await app.find(".inspector .uri");
});

test("a count of problems that fails reads as not checked, and a tab that fails can be left", async () => {
  const app = await App.open(workspaceOf({ example: "clinic" }));
  await app.click(place("Registry"));
  await expectProblems(app, expect.stringMatching(/^\d+ problems$/));
  const repair = await breakMethod(app, "Number.prototype.toLocaleString");
  await app.click(tab("Bundles"));
  await expectFault(app, "main", "This tab");
  await expectProblems(app, "Not checked");
  await app.click(tab("Search"));
  await app.find(".search-filters");
  await app.click(place("Overview"));
  await expectFault(app, "main", "Overview");
  await repair();
  await app.click(place("Overview"));
  await app.find(".overview .entry");
  await expectProblems(app, expect.stringMatching(/^\d+ problems$/));
});

test("a dialog or the palette that fails can be closed, and a typed password is not logged", async () => {
  const { app, log, logged } = await open();
  await app.click(place("Registry"));
  await app.click(button("Push to Apicurio…"));
  await app.click(button("Token"));
  await app.fill(field("Bearer token"), "hunter2");
  const repair = await breakMethod(app, "Storage.prototype.getItem", "", "not with hunter2");
  await app.click(button("User and password"));
  await expectFault(app, ".dialog", "This dialog");
  await logged("Registry: This dialog");
  expect(log()).not.toContain("hunter2");
  await repair();
  await app.click(button("Try again"));
  await app.find(field("Group"));
  await app.click(button("Cancel"));

  await breakMethod(app, "encodeURIComponent", "HelloService");
  app.press("ctrl+k");
  await expectFault(app, ".dialog", "This dialog");
  await app.click(button("Close"));
  await app.click(place("Attributes"));
  await app.find(".table .uri");
});

test("what a handler throws, and a promise that nobody awaits, show in the status bar and are logged", async () => {
  const { app, logged } = await open();
  await app.click(place("Gateway"));
  await app.click(tab("Addresses"));
  await breakMethod(app, "navigator.clipboard.writeText", "", "thrown at once");
  await app.click(button("Copy"));
  await app.expectTexts(".toast .notice", [containing("thrown at once")]);
  await logged("thrown at once");

  await app.browser.run(() => {
    navigator.clipboard.writeText = () => Promise.reject(new DOMException("rejected later"));
  });
  await app.click(button("Copy"));
  await app.expectTexts(".toast .notice", [containing("rejected later")]);
  await logged("rejected later");
});
