import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { place } from "./support/access";
import { App, button, containing, field, option } from "./support/app";
import { answerDialog, dropFile } from "./support/desktop";
import { holdBack } from "./support/holding";
import {
  inChange,
  inDialog,
  keyOf,
  openFile,
  proposeRow,
  signAndSave,
  submit,
} from "./support/negotiation";
import { descriptionOf, entente, temporaryHome, workspaceOf } from "./support/sandbox";

const HEAD = `format = 1
  [federation]
  name = "Grants"
  token_service = "urn:sts"
  attributes = [{ name = "function", uri = "urn:function", values = ["director", "assistant"] }]`;

const UNIVERSITY = `${HEAD}
  [[domains]]
  name = "Uni"
  attributes = [{ name = "role", uri = "urn:role", values = ["chief", "officer", "clerk", "private-value"] }]
  inbound = [{ when = ["function=director"], grant = "role=private-value" }]
  users = [{ name = "private-user", holds = ["role=officer"] }]`;

const HOST = `${HEAD}
  [[domains]]
  name = "Bank"
  attributes = [{ name = "level", values = ["private-level"] }]
  inbound = [{ when = ["function=director"], grant = "level=private-level" }]
  services = [{ name = "pay", promoted = true, permit = [{ when = ["level=private-level"] }] }]`;

const rowsOf = (workspace: string) =>
  [...descriptionOf(workspace).matchAll(/when = \["(role=.*?)"\], grant = "(function=.*?)"/g)]
    .map(([, when, grant]) => `${when} → ${grant}`)
    .sort();

async function switchTo(app: App, workspace: string) {
  app.press("ctrl+o");
  await answerDialog(/Open a federation/, workspace);
  await app.find(`.status [title="${workspace}"]`);
}

async function confirmAndTakeIn(app: App, fingerprint: string) {
  await app.expectTexts(".dialog .fingerprint span", fingerprint.match(/\w\w(:\w\w){3}/g) ?? []);
  await app.expectTexts(".dialog button:disabled", ["Import"]);
  await app.click(".dialog .check");
  await submit(app, "Import");
}

test("two workspaces propose, counter and accept, and refuse a changed or replayed file", async () => {
  const uni = workspaceOf({ description: UNIVERSITY });
  const host = workspaceOf({ description: HOST });
  const mail = temporaryHome();
  const file = (name: string) => join(mail, `${name}.xml`);
  const app = await App.open(uni);

  await app.click(place("Negotiation"));
  await app.click(button("New proposal"));
  await app.fill(field("Title"), "Our roles");
  await submit(app, "Start drafting");
  await proposeRow(app, "role=chief", "function=director");
  await proposeRow(app, "role=officer", "function=director");
  await proposeRow(app, "role=clerk", "function=director");
  await app.click(button("Comment on change 2"));
  await app.type("Officers sign too");
  app.press("Return");
  await app.expectTexts(".remark p", ["Uni Officers sign too · not sent yet"]);
  await app.click(button("Send…"));
  await app.expectTexts(".dialog [role=alert]", [containing("come home with role=private-value")]);
  await app.click(button("Make a key…"));
  await answerDialog(/Keep the new key in/, temporaryHome());
  await app.find(".signing-key .fingerprint");
  const uniFingerprint = (await app.texts(".fingerprint span")).join(":");
  const shown = await app.browser.run(() => document.querySelector("textarea")?.value ?? "");
  await signAndSave(app, file("1"));
  const sent = readFileSync(file("1"), "utf8");
  expect(sent.replace(/ *<ds:Signature .*<\/ds:Signature>\n/s, "")).toBe(shown);
  expect(rowsOf(uni)).toEqual([]);

  await switchTo(app, host);
  writeFileSync(file("changed"), sent.replaceAll("clerk", "guest"));
  await openFile(app, file("changed"));
  await app.expectTexts(".dialog [role=alert]", [containing("changed after it was signed")]);
  await submit(app, "Close");
  // As Notepad's "Unicode" saves it.
  writeFileSync(file("resaved"), `\ufeff${sent.replaceAll("\n", "\r\n")}`, "utf16le");
  await dropFile(file("resaved"), async () =>
    expect(await app.texts(".drop-target")).toHaveLength(1),
  );
  await app.expectTexts(".dialog .notice.warning", [
    containing("First contact"),
    containing("Uni is not a domain here yet"),
  ]);
  await confirmAndTakeIn(app, uniFingerprint);
  await app.expectTexts(".access-summary", [containing("Bank/pay")]);
  await app.expectTexts(".remark p", ["Uni Officers sign too"]);
  await app.click(inChange(1, "Accept"));
  await app.find(".change.agreed");
  await app.click(inChange(2, "Counter…"));
  await app.pick(inDialog("Change"), "function=assistant");
  await submit(app, "Counter");
  await app.expectTexts(".change .badge", ["Agreed", "Proposed by you", "To answer"]);
  await app.expectTexts(".access-summary", [containing("Bank/pay")]);
  await app.click(inChange(1, "Reject"));
  await app.expectTexts(".change.rejected .change-number", ["1"]);
  await app.click(inChange(3, "Reject"));
  await app.expectTexts(".access-summary", [
    containing("Other members now get function=assistant from someone in Uni with role=officer."),
  ]);
  await app.click(inChange(1, "Accept"));
  await app.expectTexts(".change .badge", ["Agreed", "Proposed by you", "Rejected by you"]);

  const hostKey = keyOf("Grants");
  // A store with a second key, so that a certificate must choose.
  for (const line of [
    "openssl pkcs12 -export -inkey key.pem -in cert.pem -name grants -out key.p12 -passout pass:sesame",
    "keytool -genkeypair -keystore key.p12 -storepass sesame -alias another -keyalg EC -dname CN=Another",
  ]) {
    execFileSync("sh", ["-c", line], { cwd: hostKey.folder, stdio: "ignore" });
  }
  await app.click(button("Send your answer…"));
  await app.expectTexts(".dialog .working", []);
  await app.click(button("Choose a key…"));
  await answerDialog(/Choose your key/, join(hostKey.folder, "key.p12"));
  await app.fill(field("The key's password"), "sesame");
  app.press("Return");
  await app.find(button("Choose its certificate…"));
  await app.click(button("Choose its certificate…"));
  await answerDialog(/Choose the key's certificate/, join(hostKey.folder, "cert.pem"));
  await signAndSave(app, file("2"));

  await switchTo(app, uni);
  await app.click(".open-proposals .entry");
  await app.click(button("Open their answer…"));
  await answerDialog(/Open a partner's file/, file("2"));
  await confirmAndTakeIn(app, hostKey.fingerprint);
  await app.expectTexts(".change .badge", ["Agreed", "To answer", "Rejected by them"]);
  // What is taken back before sending is in no file.
  await proposeRow(app, "role=private-value", "function=director");
  await app.click(inChange(4, "Withdraw"));
  await app.expectTexts(".change-number", ["1", "2", "3"]);
  await app.fill(field("Comment on the whole"), "private remark");
  app.press("Return");
  await app.click(button("Delete this comment"));
  await app.expectTexts(".remark .faint", []);
  await app.click(button("Accept the rest"));
  await app.click(button("Send your answer…"));
  await app.expectTexts(".dialog h2", ["Accept the offer of Grants"]);
  await signAndSave(app, file("3"));
  await app.expectTexts(".bar .badge", ["In force"]);

  await switchTo(app, host);
  await openFile(app, file("3"));
  await app.expectTexts(".dialog .access-summary", [containing("Bank/pay")]);
  expect(rowsOf(host)).toEqual([]);
  await submit(app, "Put in force");
  await app.expectTexts(".bar .badge", ["In force"]);
  const agreed = ["role=chief → function=director", "role=officer → function=assistant"];
  expect([rowsOf(uni), rowsOf(host)]).toEqual([agreed, agreed]);

  await openFile(app, file("1"));
  await app.expectTexts(".dialog [role=alert]", [containing("was taken in already")]);
  await submit(app, "Close");
  for (const name of ["1", "2", "3"])
    expect(readFileSync(file(name), "utf8")).not.toContain("private");
  for (const workspace of [uni, host])
    expect(readFileSync(workspace, "latin1")).not.toContain("PRIVATE KEY");
}, 300_000);

test("a collision is shown and cannot be accepted, and another signer is refused", async () => {
  const outbound = `\n outbound = [{ when = ["role=clerk"], grant = "function=assistant" }]`;
  const uni = workspaceOf({ description: UNIVERSITY + outbound });
  const host = workspaceOf({ description: UNIVERSITY + outbound });
  const [key, stranger] = [keyOf("Uni"), keyOf("Uni")];
  const propose = ({ folder, key }: typeof stranger, row: string) => {
    const out = join(folder, "proposal.xml");
    entente("propose", uni, "--outbound", "Uni", "--add", row, "--key", key, "--out", out);
    return out;
  };
  const app = await App.open(host);
  await openFile(app, propose(key, "role=chief -> function=director"));
  await confirmAndTakeIn(app, key.fingerprint);

  await app.click(place("Mappings"));
  await app.find(".term-column");
  await app.click(button("New row"));
  await app.pick(button("Add a condition"), "role=chief");
  await app.pick(button("Choose a claim"), "function=assistant");
  await submit(app, "Add row");
  app.press("ctrl+k");
  await app.type("proposal with");
  await app.click(option("Changes to Uni's outbound table"));
  await app.expectTexts(".change [role=alert]", [containing("role=chief → function=assistant")]);
  await app.click(button("Accept all"));
  await app.click(button("Send your answer…"));
  await app.expectTexts(".dialog h2", ["This cannot be sent as it is"]);
  await submit(app, "Close");

  await openFile(app, propose(stranger, "role=officer -> function=director"));
  await app.expectTexts(".dialog [role=alert]", [containing("their certificate on record")]);
  await app.expectTexts(".dialog-foot button", ["Close"]);
});

test("attributes and agreements are drafted without touching what is in force", async () => {
  const workspace = workspaceOf({ description: UNIVERSITY + HOST.slice(HEAD.length) });
  const before = descriptionOf(workspace);
  const app = await App.open(workspace);
  const start = async (subject: string) => {
    await app.click(place("Negotiation"));
    await app.click(button("New proposal"));
    await app.click(inDialog(subject));
    await submit(app, "Start drafting");
  };
  await start("Attributes");
  await app.click(button("Add an attribute…"));
  await app.fill(field("Name"), "grade");
  await submit(app, "Add to the proposal");
  await app.pick(button("Change an attribute"), "function");
  await app.fill(field("Values"), "director\nassistant\nauditor");
  await submit(app, "Add to the proposal");
  await app.expectTexts(".change-text", [
    containing("Add the attribute grade"),
    "Change the attribute function: it gains auditor",
  ]);
  await app.click(button("Delete change 1"));
  await app.expectTexts(".change-number", ["2"]);

  await start("Agreement");
  await proposeRow(app, "role=officer", "level=private-level");
  await app.expectTexts(".access-summary", [containing("Bank/pay")]);
  await app.pick(button("Entrust"), "Entrust pay");
  await app.expectTexts(".change-number", ["1", "2"]);
  await app.click(button("Terms…"));
  await app.fill(field("Last day"), "2099-12-31");
  await submit(app, "Add to the proposal");
  await app.expectTexts(".change-text > p", ["Entrust pay", containing("2099-12-31")]);
  expect(descriptionOf(workspace)).toBe(before);
});

test("a row in force that the other side rejects is shown to end, and ends", async () => {
  const row = (role: string) => `{ when = ["role=${role}"], grant = "function=director" }`;
  const uni = workspaceOf({
    description: `${UNIVERSITY}\noutbound = [${row("chief")}, ${row("clerk")}]`,
  });
  const host = workspaceOf({ description: HOST });
  const [ours, theirs, mail] = [keyOf("Uni"), keyOf("Grants"), temporaryHome()];
  const [offer, answer] = [join(mail, "1.xml"), join(mail, "2.xml")];
  entente("propose", uni, "--outbound", "Uni", "--in-force", "--key", ours.key, "--out", offer);
  const signing = ["--trust", ours.fingerprint, "--key", theirs.key, "--out", answer];
  entente("accept", host, offer, "--reject", "2", ...signing);

  const app = await App.open(uni);
  await openFile(app, answer);
  await confirmAndTakeIn(app, theirs.fingerprint);
  await app.expectTexts(".change .notice", [
    containing("ends with this proposal: the row role=clerk"),
  ]);
  await app.expectTexts(".inspector .access-summary", [
    containing("Other members no longer get function=director from someone in Uni"),
  ]);
  await app.expectTexts(".inspector details[open] .notice", [
    containing("no longer [role=clerk → function=director]"),
  ]);
  await app.click(button("Send your answer…"));
  await app.find([".dialog .notice .prose", "the row role=clerk → function=director"]);
  await app.click(button("Choose a key…"));
  await answerDialog(/key/i, ours.key);
  await app.find(".signing-key .fingerprint");
  await signAndSave(app, join(mail, "3.xml"));
  entente("accept", host, join(mail, "3.xml"));
  expect([rowsOf(uni), rowsOf(host)]).toEqual(Array(2).fill(["role=chief → function=director"]));
});

test("a summary is signed after its check and stays sent, and token services and a next key follow", async () => {
  const outbound = `\noutbound = [{ when = ["role=private-value"], grant = "function=assistant" }]`;
  const uni = workspaceOf({ description: UNIVERSITY + outbound });
  const host = workspaceOf({ description: HOST });
  const [ours, next, theirs, mail] = [
    keyOf("Uni"),
    keyOf("Next"),
    keyOf("Grants"),
    temporaryHome(),
  ];
  const file = (name: string) => join(mail, `${name}.xml`);
  const accept = (name: string) => {
    const signing = ["--trust", ours.fingerprint, "--key", theirs.key, "--out", file(`re-${name}`)];
    entente("accept", host, file(name), ...signing);
  };
  const app = await App.open(uni);
  const start = async (subject: string) => {
    await app.click(place("Negotiation"));
    await app.click(button("New proposal"));
    await app.click(inDialog(subject));
    await submit(app, "Start drafting");
  };
  const chooseCertificate = async () => {
    await app.click(button("Choose a certificate…"));
    await answerDialog(/Choose the certificate/, join(next.folder, "cert.pem"));
    await app.expectTexts(".dialog .certificate strong", ["CN=Next"]);
  };
  const send = async (name: string) => {
    await app.click(button("Send…"));
    await app.find(".signing-key .fingerprint");
    await signAndSave(app, file(name));
    accept(name);
  };

  const release = await holdBack(app, "proposal_effect");
  await start("Border summary");
  await app.find([".summary-line", "Relays function=director → function=assistant"]);
  await app.click(button("Send…"));
  await app.click(button("Choose a key…"));
  await answerDialog(/key/i, ours.key);
  await app.find(".signing-key .fingerprint");
  await app.find(button("Choose a key…"));
  await app.expectTexts(".dialog .working", [containing("Checking")]);
  await app.expectTexts(".dialog button:disabled", ["Sign and save…"]);
  await release();
  await app.find(".dialog .access-summary");
  await signAndSave(app, file("summary"));
  await app.expectTexts("[aria-label=Undo]:disabled", [""]);
  accept("summary");
  await openFile(app, file("re-summary"));
  await app.click(".dialog .check");
  await submit(app, "Put in force");
  await app.click(button("Save the file of round 2"));
  await answerDialog(/Save the signed file as/, file("again"), "Save");
  await app.click(button("Dismiss"));
  expect(readFileSync(file("again"))).toEqual(readFileSync(file("re-summary")));

  await start("Token services");
  await app.click(button("Add a token service…"));
  await app.fill(field("Address"), "urn:uni:sts");
  app.press("Return");
  await app.expectTexts(".change-text", ["Add the token service urn:uni:sts"]);
  await app.click(button("Add a certificate…"));
  await chooseCertificate();
  await submit(app, "Add to the proposal");
  await app.expectTexts(".change-number", ["1", "2"]);
  await send("issuer");
  expect(descriptionOf(host)).toContain("urn:uni:sts");

  await app.click(place("Negotiation"));
  await app.click(button("Keys…"));
  await app.click(button("Announce your next key…"));
  const made = temporaryHome();
  await app.click(button("Make a key…"));
  await answerDialog(/Keep the next key in/, made);
  await app.expectTexts(".dialog .certificate strong", ["CN=Uni"]);
  await app.fill(field("Last day of the present key"), "2999-01-01");
  await submit(app, "Start drafting");
  await app.expectTexts(".change-text", [containing("counts until 2999-01-01")]);
  await send("key");
  const signing = ["--key", join(made, "key.pem"), "--out", file("rows")];
  entente("propose", uni, "--outbound", "Uni", "--in-force", ...signing);
  expect(entente("review", host, file("rows"))).toContain("CN=Uni, on record");
}, 300_000);
