import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { App, button, option } from "./support/app";
import { expectLines } from "./support/canvas";
import { HELLO_WSDL, temporaryHome, workspaceOf } from "./support/sandbox";

const MARKUP = "<img class=injected onerror=alert(1)>";

test("markup in names and contracts stays text", async () => {
  const contract = join(temporaryHome(), "marked.wsdl");
  const hello = readFileSync(HELLO_WSDL, "utf8");
  writeFileSync(
    contract,
    hello
      .replace("<sp:Issuer>", `<sp:Issuer><!-- ${MARKUP} -->`)
      .replace("iugSTS", MARKUP.replace("<", "&lt;")),
  );
  const workspace = workspaceOf({
    description: `format = 1
      [federation]
      name = "${MARKUP}"
      token_service = "urn:sts"
      attributes = [{ name = "shared", values = ["${MARKUP}"] }]
      [[domains]]
      name = "${MARKUP}"
      attributes = [{ name = "own", values = ["${MARKUP}"] }]
      outbound = [{ when = ["own=${MARKUP}"], grant = "shared=${MARKUP}" }]
      services = [{ name = "${MARKUP}", contract = "${contract}", promoted = true }]`,
  });
  const app = await App.open(workspace);
  const expectText = async (selector: string) => {
    await app.find(selector);
    expect((await app.texts(selector)).join()).toContain(MARKUP);
    expect(await app.texts(".injected")).toEqual([]);
  };

  await expectText(".contract-grid .sheet");
  await app.click(button("Services"));
  await app.click(".table .link");
  await expectText(".notice.error");
  await app.click(".notice.error .link");
  await expectText(".code-line");
  await app.click(".problems-toggle");
  await expectText(".problems .entry");
  await app.click(button("Attributes"));
  await expectText(".table .chip");
  await app.click(button("Mappings"));
  await expectLines(app, [`own=${MARKUP} → shared=${MARKUP}`]);
  await expectText(".term");
  await app.click(button("Graphs"));
  await app.find([".graph-node text", MARKUP]);
  app.press("ctrl+k");
  await app.find(option(MARKUP));
  await expectText("[cmdk-item]");
});

test("the page runs no inline script, and has no native command but its own", async () => {
  const app = await App.launch(temporaryHome());
  const ran = await app.browser.run(() => {
    const script = document.createElement("script");
    script.text = "document.body.dataset.ran = 'yes'";
    document.head.append(script);
    return "ran" in document.body.dataset;
  });
  expect(ran).toBe(false);

  const answers = await app.browser.run(
    (commands) =>
      Promise.all(
        commands.map((command) =>
          Reflect.get(window, "__TAURI_INTERNALS__").invoke(command).catch(String),
        ),
      ),
    ["plugin:dialog|open", "plugin:event|emit", "plugin:window|title"],
  );
  expect(answers).toEqual(Array(3).fill(expect.stringContaining("not allowed")));
});
