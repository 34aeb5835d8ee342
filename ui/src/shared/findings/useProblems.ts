/** Everything that counts as a problem: the check's causes, and what only a promotion warns of. */
import { useMemo } from "react";
import type { Cause, Causes, DiagnosticCode, FindingCode, Problem, Severity } from "../../backend";
import { useFederation, useStore } from "../../workspace/store";
import { useCauses } from "./findings";

export type AnyProblem = { severity: Severity } & ({ promotion: Problem } | { cause: Cause });

/** Only a `complete` list may be shown as the whole truth. */
export type Checking = "complete" | "running" | "failed";

export function useProblems() {
  const promotions = useFederation().snapshot.problems;
  const asked = useCauses();
  const unreadable = useStore((state) => state.unreadable);
  const found = asked.failure ? undefined : asked.answer;
  const problems = useMemo(() => problemsOf(promotions, found), [promotions, found]);
  const failure = asked.failure ?? unreadable;
  const checking: Checking = failure ? "failed" : asked.stale || !found ? "running" : "complete";
  return { problems, checking, failure, retry: asked.retry };
}

/** The findings that say what a promotion's warning does. */
const TOLD_BY: Partial<Record<DiagnosticCode, FindingCode[]>> = {
  credential: ["undecided", "closed"],
  "no-requirement": ["open"],
};

const BLOCKS: FindingCode[] = ["blocked", "unmapped", "incomplete"];

function problemsOf(promotions: Problem[], found: Causes | undefined): AnyProblem[] {
  const told = new Set(found?.about_contracts.map(([service, code]) => `${service} ${code}`));
  const isTold = ({ service, diagnostic: { code, severity } }: Problem) =>
    (severity === "error" ? BLOCKS : TOLD_BY[code])?.some((one) => told.has(`${service} ${one}`));
  return [
    ...(found?.causes ?? []).map((cause) => ({ severity: cause.severity, cause })),
    ...promotions
      .filter((promotion) => !isTold(promotion))
      .map((promotion) => ({ severity: promotion.diagnostic.severity, promotion })),
  ].sort((a, b) => Number(b.severity === "error") - Number(a.severity === "error"));
}
