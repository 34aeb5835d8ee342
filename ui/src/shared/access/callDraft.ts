/** The call being tried, which Access, Graphs and Gateway share. */

import type { Caller, Expectation, Id, Trial } from "../../backend";
import type { CallDraft } from "../../workspace/addresses";
import type { Federation } from "../../workspace/federation";
import { navigate, remembered, useLocation } from "../../workspace/location";
import { useFederation } from "../../workspace/store";

const useChosen = remembered<CallDraft>({}, (to, draft) => ("draft" in to && to.draft) || draft);

/** Without what has been deleted since it was chosen. */
export function useDraft(): CallDraft {
  const federation = useFederation();
  const { caller, target, at, with: request } = useChosen();
  const actions = target && federation.viewOf(target.service)?.actions;
  return {
    caller: caller && homeOf(federation, caller) !== undefined ? caller : undefined,
    target:
      target && actions && (target.action === null || actions.includes(target.action))
        ? target
        : undefined,
    with: request?.filter(({ attribute }) => federation.record(attribute)),
    at,
  };
}

export function changeDraft(change: CallDraft) {
  useChosen.setState(change);
  // The call takes the place of a finding whose path was shown.
  useLocation.setState({ finding: undefined });
}

export const tryCall = (draft: CallDraft) => navigate({ place: "access", tab: "try", draft });

export function trialOf({ caller, target, with: request = [], at }: CallDraft): Trial | undefined {
  if (!caller || !target) return undefined;
  const question = { caller, service: target.service, action: target.action, with: request };
  return { question, at: at?.trim() || null };
}

export function draftOfTest(test: Expectation): CallDraft {
  const { caller, service, action, at } = test;
  return { caller, target: { service, action }, with: test.with, at: at ?? undefined };
}

/** `null` for any member, and `undefined` if the caller has been deleted. */
export function homeOf(federation: Federation, caller: Caller): Id | null | undefined {
  if (caller.kind === "federated") return null;
  return caller.kind === "user"
    ? federation.get("user", caller.user)?.domain
    : federation.get("domain", caller.domain)?.id;
}

export function callerText(federation: Federation, caller: Caller): string {
  if (caller.kind === "user") return federation.nameOf(caller.user);
  if (caller.kind === "federated") return "Any member";
  return `Someone in ${federation.nameOf(caller.domain)}`;
}

export function testText(federation: Federation, test: Expectation): string {
  return `${callerText(federation, test.caller)} calls ${federation.actionText(test)}`;
}
