/** The call being tried, which Access, Graphs and Gateway share. */

import type { Caller, Expectation, Id, Trial } from "../../backend";
import type { Draft } from "../../workspace/addresses";
import type { Federation } from "../../workspace/federation";
import { navigate, remembered, useLocation } from "../../workspace/location";
import { useFederation } from "../../workspace/store";

const useChosen = remembered<Draft>({}, (to, draft) => ("draft" in to && to.draft) || draft);

/** Without what has been deleted since it was chosen. */
export function useDraft(): Draft {
  const federation = useFederation();
  const { caller, aim, at, with: request } = useChosen();
  const actions = aim && federation.viewOf(aim.service)?.actions;
  return {
    caller: caller && homeOf(federation, caller) !== undefined ? caller : undefined,
    aim: aim && actions && (aim.action === null || actions.includes(aim.action)) ? aim : undefined,
    with: request?.filter(({ attribute }) => federation.record(attribute)),
    at,
  };
}

export function changeDraft(change: Draft) {
  useChosen.setState(change);
  // The call takes the place of a finding whose path was shown.
  useLocation.setState({ finding: undefined });
}

export const tryCall = (draft: Draft) => navigate({ place: "access", tab: "try", draft });

export function trialOf({ caller, aim, with: request = [], at }: Draft): Trial | undefined {
  if (!caller || !aim) return undefined;
  const question = { caller, service: aim.service, action: aim.action, with: request };
  return { question, at: at?.trim() || null };
}

export function draftOfTest(test: Expectation): Draft {
  const { caller, service, action, at } = test;
  return { caller, aim: { service, action }, with: test.with, at: at ?? undefined };
}

export function homeOf(federation: Federation, caller: Caller): Id | undefined {
  return caller.kind === "user"
    ? federation.get("user", caller.user)?.domain
    : federation.get("domain", caller.domain)?.id;
}

export function callerText(federation: Federation, caller: Caller): string {
  if (caller.kind === "user") return federation.nameOf(caller.user);
  return `Someone in ${federation.nameOf(caller.domain)}`;
}

export function testText(federation: Federation, test: Expectation): string {
  return `${callerText(federation, test.caller)} calls ${federation.aimText(test)}`;
}
