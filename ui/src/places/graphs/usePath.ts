/** The call or the finding whose path is highlighted. */

import { skipToken } from "@tanstack/react-query";
import { useMemo } from "react";
import type { Finding } from "../../backend";
import { callerText, trialOf, useDraft } from "../../shared/access/callDraft";
import { replayOf, useCheck } from "../../shared/findings/findings";
import { useFinding } from "../../shared/findings/search";
import type { GraphKind } from "../../workspace/addresses";
import { remembered, useAddress } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { useAsk } from "../../workspace/useAsk";
import type { Graph } from "./graph";
import { highlightCalls, highlightDelegations, highlightFinding } from "./highlight";

export type Path = ReturnType<typeof usePath>;

/** Unset for whichever shows the selected finding best. */
export const useGraphKind = remembered<GraphKind | undefined>(undefined, (to, kind) =>
  "graph" in to ? to.graph : kind,
);

export function usePath() {
  const federation = useFederation();
  const draft = useDraft();
  const check = useCheck();
  const chosen = useAddress("graphs")?.finding;
  const sought = useFinding(chosen);
  const finding = sought.answer;
  const trial = trialOf(finding ? (replayOf(federation, finding) ?? {}) : draft);
  const decided = useAsk("decide", trial ?? skipToken);
  // A path from before the last edit must not be drawn over the graph from after it.
  const decision = decided.stale || decided.failure ? undefined : decided.answer;
  const current = sought.stale || sought.failure ? undefined : finding;
  const caller = trial && callerText(federation, trial.question.caller);
  const isAbout = (found: Finding) => found.key.service !== null && found.paths.length === 0;
  const usual: GraphKind = (finding ? isAbout(finding) : federation.all("service").length > 0)
    ? "calls"
    : "delegations";
  const kind = useGraphKind() ?? usual;
  const highlight = useMemo(() => {
    if (decision && caller) {
      const mark = kind === "calls" ? highlightCalls : highlightDelegations;
      return (graph: Graph) => mark(graph, decision, caller);
    }
    return current && !caller ? (graph: Graph) => highlightFinding(graph, current) : undefined;
  }, [decision, caller, current, kind]);
  return { kind, check, finding, trial, highlight };
}
