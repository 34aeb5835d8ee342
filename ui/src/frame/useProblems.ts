/** Everything that counts as a problem: blocks and warnings of promotions, and findings. */
import { useMemo } from "react";
import { useCheck } from "../access/findings";
import type { Finding, Problem, Severity } from "../backend";
import type { Federation } from "../workspace/federation";
import { useFederation, useStore } from "../workspace/store";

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

function problemsOf(federation: Federation, findings: Finding[]): AnyProblem[] {
  const { problems } = federation.snapshot;
  const blocks = new Set(
    problems.flatMap(({ service, diagnostic: { code, remedy } }) =>
      code === "unmapped-claim" && remedy?.kind === "map-claim" ? `${service} ${remedy.uri}` : [],
    ),
  );
  // A claim that blocks a promotion is one problem, though both checks report it.
  const isBlock = ({ code, key }: Finding) =>
    code === "unmapped" &&
    blocks.has(
      `${key.service} ${key.claim_uri ?? federation.get("attribute", key.claim?.attribute)?.uri}`,
    );
  return [
    ...problems.map((promotion) => ({ severity: promotion.diagnostic.severity, promotion })),
    ...findings
      .filter((finding) => isProblem(finding) && !isBlock(finding))
      .map((finding) => ({ severity: finding.severity, finding })),
  ].sort((a, b) => Number(b.severity === "error") - Number(a.severity === "error"));
}
