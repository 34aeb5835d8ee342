/** Everything that counts as a problem: blocks and warnings of promotions, and findings. */
import { useMemo } from "react";
import type { DiagnosticCode, Finding, FindingCode, Problem, Severity } from "../../backend";
import type { Federation } from "../../workspace/federation";
import { useFederation, useStore } from "../../workspace/store";
import { useCheck } from "./findings";

export type AnyProblem = { severity: Severity } & ({ promotion: Problem } | { finding: Finding });

/** Only a `complete` list may be shown as the whole truth. */
export type Checking = "complete" | "running" | "failed";

export function useProblems() {
  const federation = useFederation();
  const check = useCheck();
  const unreadable = useStore((state) => state.unreadable);
  const findings = check.failure ? undefined : check.answer?.findings;
  const problems = useMemo(() => problemsOf(federation, findings ?? []), [federation, findings]);
  const unlisted = (findings ? (check.answer?.unlisted ?? []) : [])
    .filter(isProblem)
    .reduce((sum, { count }) => sum + count, 0);
  const failure = check.failure ?? unreadable;
  const checking: Checking = failure ? "failed" : check.stale || !findings ? "running" : "complete";
  return { problems, unlisted, checking, failure, retry: check.retry };
}

const isProblem = ({ severity, code }: Pick<Finding, "severity" | "code">) =>
  severity !== "note" || code === "incomplete";

/** The code or the severity of the promotion's diagnostic that says the same as a finding. */
const TOLD_BY: Partial<Record<FindingCode, DiagnosticCode | Severity>> = {
  blocked: "error",
  undecided: "credential",
  open: "no-requirement",
};

function problemsOf(federation: Federation, findings: Finding[]): AnyProblem[] {
  const { problems } = federation.snapshot;
  const blocks = new Set(
    problems.flatMap(({ service, diagnostic: { code, remedy } }) =>
      code === "unmapped-claim" && remedy?.kind === "map-claim" ? `${service} ${remedy.uri}` : [],
    ),
  );
  const told = new Set(
    problems.flatMap(({ service, diagnostic: { code, severity } }) => [
      `${service} ${code}`,
      `${service} ${severity}`,
    ]),
  );
  // What both the promotion and the check report is one problem. The promotion has its remedy.
  const isTold = ({ code, key }: Finding) =>
    code === "unmapped"
      ? blocks.has(
          `${key.service} ${key.claim_uri ?? federation.get("attribute", key.claim?.attribute)?.uri}`,
        )
      : told.has(`${key.service} ${TOLD_BY[code]}`);
  const shown = findings.filter((finding) => isProblem(finding) && !isTold(finding));
  const closed = new Set(shown.flatMap(({ code, key }) => (code === "closed" ? key.service : [])));
  return [
    ...problems
      .filter(
        ({ service, diagnostic }) => !(diagnostic.code === "credential" && closed.has(service)),
      )
      .map((promotion) => ({ severity: promotion.diagnostic.severity, promotion })),
    ...shown.map((finding) => ({ severity: finding.severity, finding })),
  ].sort((a, b) => Number(b.severity === "error") - Number(a.severity === "error"));
}
