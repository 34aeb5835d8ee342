/** The check of the whole federation, and how its findings are named, found and replayed. */

import { skipToken } from "@tanstack/react-query";
import type {
  Acceptance,
  CappedReport,
  Cause,
  Causes,
  Finding,
  FindingCode,
  Id,
  Severity,
} from "../../backend";
import { count } from "../../kit/text";
import type { CallDraft } from "../../workspace/addresses";
import type { Federation } from "../../workspace/federation";
import { navigate, reveal } from "../../workspace/location";
import { useFederation, useStore } from "../../workspace/store";
import { type Asked, useAsk } from "../../workspace/useAsk";
import { draftOfTest } from "../access/callDraft";
import { remove } from "../records/removal";

const EVERY_MINUTE = 60_000;

/** How often to ask again, if at all: terms and loans run out with no edit being made. */
export function useRecheckInterval() {
  const federation = useFederation();
  const ages =
    federation.all("loan").length > 0 ||
    federation.all("agreement").some(({ terms }) => terms.until || terms.days || terms.hours);
  return ages ? EVERY_MINUTE : undefined;
}

/** It counts every finding, but lists only the first of each kind; `useFindings` reaches all. */
export const useCheck = () => useAsk("check", null, useRecheckInterval());

/** They come after the check, so cancelling that cancels these too. */
export function useCauses(): Asked<Causes> {
  const check = useCheck();
  const asked = useAsk("causes", check.failure ? skipToken : null, useRecheckInterval());
  return check.failure ? { ...check, answer: undefined } : asked;
}

/** Only a count that was tried says what ends. */
export function reachText({ findings, change }: Cause): string {
  return change ? `ends ${findings.toLocaleString("en")}` : count(findings, "finding");
}

const withdrawing = new Set<Id>();

/** The button stays until the next check has ended, and a second press must do nothing. */
export async function withdraw(acceptance: Id) {
  const isThere = useStore.getState().workspace?.federation.record(acceptance);
  if (!isThere || withdrawing.has(acceptance)) return;
  withdrawing.add(acceptance);
  await remove(acceptance, "the acceptance");
  withdrawing.delete(acceptance);
}

/** How many findings there are, listed or not. */
export function tally({ findings, unlisted }: CappedReport, severity?: Severity): number {
  const counts = (found: { severity: Severity }) => !severity || found.severity === severity;
  const listed = findings.filter(counts).length;
  return unlisted.filter(counts).reduce((sum, { count }) => sum + count, listed);
}

export const FINDING_TITLES: Record<FindingCode, string> = {
  incomplete: "Incomplete check",
  escalation: "Escalation",
  "duty-conflict": "Duty conflict",
  unmapped: "Unmapped claim",
  expectation: "Failing test",
  "indirect-denial": "Indirect denial",
  unreachable: "Unreachable",
  "call-cycle": "Call cycle",
  "delegation-cycle": "Delegation cycle",
  unseen: "Not seen",
  blocked: "Blocked promotion",
  closed: "Closed to partners",
  open: "No credential needed",
  undecided: "Credential undecided",
  withdrawn: "Withdrawn, yet promoted",
  ended: "Ended",
  ending: "Ends soon",
  "certificate-ending": "Certificate ends soon",
  "certificate-ended": "Certificate ended",
  deprecated: "Deprecated",
  "pointless-condition": "Pointless condition",
  "dead-row": "Dead row",
  "not-agreed": "Not agreed",
  "stale-summary": "Stale border summary",
  "near-miss": "Near miss",
  "foreign-scope": "Foreign scope",
};

/** Tells a finding from the others, also across checks. */
export function findingKey({ key, message, records }: Finding): string {
  return JSON.stringify([key, records, message]);
}

/** The keys within a `findingKey`. */
export function keysOf(key: string): Acceptance {
  return (JSON.parse(key) as [Acceptance])[0];
}

export function showFinding(finding: Finding) {
  navigate({ place: "access", tab: "findings", finding: findingKey(finding) });
}

const ABOUT_CONTRACTS: FindingCode[] = [
  "unmapped",
  "blocked",
  "incomplete",
  "closed",
  "undecided",
  "open",
];

/** A fault of one contract is mended on its promotion, so its cause leads straight there. */
export function showCause(federation: Federation, { key, code, records }: Cause) {
  const only = records.length === 1 ? federation.get("service", records[0]?.id) : undefined;
  if (only && only.contract !== null && ABOUT_CONTRACTS.includes(code))
    showRecord(federation, only.id, code);
  else navigate({ place: "access", tab: "causes", cause: key });
}

/** Goes to where a finding of this code is mended. */
export function showRecord(federation: Federation, id: Id, code: FindingCode) {
  const service = federation.get("service", id);
  if (!service) return reveal(id);
  if (service.contract === null || !ABOUT_CONTRACTS.includes(code))
    return navigate({ place: "services", tab: "details", selected: id });
  const isBlock = ["unmapped", "blocked", "incomplete"].includes(code);
  const { diagnostic } =
    federation.snapshot.problems.find(
      ({ service, diagnostic }) =>
        service === id &&
        (diagnostic.severity === "error") === isBlock &&
        (diagnostic.code === "unmapped-claim") === (code === "unmapped"),
    ) ?? {};
  navigate({ place: "services", tab: "promotion", selected: id, diagnostic });
}

/** The call that shows it, for a finding about one. */
export function replayOf(federation: Federation, finding: Finding): CallDraft | undefined {
  const test = federation.get("expectation", finding.records[0]);
  if (test) return draftOfTest(test);
  const { service, action } = finding.key;
  const caller = finding.witness?.caller;
  return caller && service !== null && finding.paths.length === 0
    ? { caller, target: { service, action } }
    : undefined;
}
