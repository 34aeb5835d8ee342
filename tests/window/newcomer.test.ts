import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { App, button, field } from "./support/app";
import { expectLines, term } from "./support/canvas";
import { answerDialog, dropFile, eventually, xdotool } from "./support/desktop";
import { submit } from "./support/negotiation";
import { entente, HELLO_WSDL, temporaryHome } from "./support/sandbox";

const FEDERATION_STS = "https://icv.example/sts";
const LINES = [
  "role=teacher ↔ subject-function=faculty",
  "role=student ↔ subject-function=learner",
  "country ↔ subject-country",
  "status ↔ subject-status",
];

// docs/tutorial.md takes the same steps.
test("a newcomer promotes a contract, and finds everything after a restart", async () => {
  const home = temporaryHome();
  const workspace = join(home, "ICV.entente");
  let app = await App.launch(home);

  await app.click([".roles strong", "Run a federation"]);
  await app.fill(field("Name"), "ICV");
  await app.fill(field("Token service"), FEDERATION_STS);
  await app.click(button("Create…"));
  await answerDialog(/Keep the federation in/, workspace, "Save");

  await app.find(["h2", "An empty federation"]);
  await dropFile(HELLO_WSDL, async () => expect(await app.texts(".drop-target")).toHaveLength(1));
  await app.fill(field("Name of the domain"), "IUG");
  await app.expectTexts(".found-list .uri-tail", ["/country", "/role", "/status", "/iugSTS"]);
  await app.click(button("Add contract"));

  // Blocked, it still previews, and cannot be saved.
  await app.expectTexts(".bar .badge", ["Blocked"]);
  await app.expectTexts(".notice.error .link", ["Line 25", "Line 26", "Line 27"]);
  await app.find(".code-line.after mark");
  await app.expectTexts(".bar .button:disabled", ["Save promoted contract…"]);

  await app.click(button("Attributes"));
  for (const [name, values] of [["subject-function", "faculty\nlearner"], ["subject-country"]]) {
    await app.click(button("New attribute"));
    await app.fill(["[role=dialog] input", "Name"], name);
    if (values) await app.fill(field("Values"), values);
    await app.click(button("Add attribute"));
    await app.expectTexts(".inspector h2", [name]);
  }

  await app.click(button("Mappings"));
  await app.expectTexts(".term .badge", ["needed", "needed", "needed"]);
  await app.drag(term("local", "country"), term("other", "subject-country"));
  await expectLines(app, ["country ↔ subject-country"]);
  await app.click(term("local", "role"));
  await app.click(button("List its values…"));
  await app.fill(field("Values"), "teacher\nstudent");
  await app.click(button("Add values"));
  await app.drag(term("local", "teacher"), term("other", "faculty"));
  await expectLines(app, [LINES[0], LINES[2]]);
  await app.drag(term("other", "learner"), term("local", "student"));
  await expectLines(app, LINES.slice(0, 3));

  // The last problem leads to its cause, and is mended there.
  await app.click(".problems-toggle");
  await app.click(".problems .entry");
  await app.click(button("Hide problems"));
  await app.find(".code-line[data-flag=error]");
  await app.pick(button("Map this claim to…"), "subject-status");
  await submit(app, "Map");
  await app.expectTexts(".bar .badge", ["Ready"]);
  await app.expectTexts(".demands td", [
    "A token from http://iug.net/ss-services/sts/iugSTS with country, role, status",
    `A token from ${FEDERATION_STS} with subject-country, subject-function, subject-status`,
  ]);
  await app.click([".code-line.after mark.value", '"urn:entente:ICV:subject-function"']);
  await app.expectTexts(".change-details .chip", [
    "subject-function=faculty",
    "role=teacher",
    "subject-function=learner",
    "role=student",
  ]);

  const out = temporaryHome();
  await app.click(button("Save promoted contract…"));
  await answerDialog(/Save the promoted contract in/, out);
  await app.find([".toast .uri-tail", "/HelloService.wsdl"]);
  const saved = readFileSync(join(out, "IUG/HelloService/HelloService.wsdl"), "utf8");
  expect(saved).toContain('Uri="urn:entente:ICV:subject-function"');
  expect(saved).toContain(`>${FEDERATION_STS}<`);
  expect(saved).not.toContain("schemas.iug.net");
  entente("promote", workspace, "--all", "--out", join(home, "by-command"));
  expect(readFileSync(join(home, "by-command/IUG/HelloService/HelloService.wsdl"), "utf8")).toBe(
    saved,
  );

  const expectWidth = (width: number) =>
    eventually(async () => expect(await app.browser.run(() => innerWidth)).toBe(width));
  xdotool("getactivewindow", "windowsize", "1200", "760");
  await expectWidth(1200);
  await app.quit();
  app = await App.launch(home);
  await expectWidth(1200);
  await app.click([".recent strong", "ICV"]);
  await app.click(button("Services"));
  await app.expectTexts(".table .badge", ["Ready"]);
  await app.click(button("Mappings"));
  await expectLines(app, LINES);

  // Undo and redo survive too, and the native menu's keys reach them.
  app.press("ctrl+z");
  await expectLines(app, LINES.slice(0, 3));
  await app.expectTexts(".term .badge", ["needed"]);
  app.press("ctrl+shift+z");
  await expectLines(app, LINES);
});
