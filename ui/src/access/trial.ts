/** The call being tried, which Access and Graphs share. */
import type { Caller, Claim, Expectation, Id, Trial } from "../backend";
import { navigate, useNavigation } from "../frame/navigation";
import type { Federation } from "../workspace/federation";
import type { Aim } from "../workspace/RecordPicker";
import { useFederation } from "../workspace/store";

export interface Draft {
  caller?: Caller;
  aim?: Aim;
  with?: Claim[];
  /** As typed; empty for now. */
  at?: string;
}

/** Without what has been deleted since it was chosen. */
export function useDraft(): Draft {
  const federation = useFederation();
  const { caller, aim, at, with: request } = useNavigation((state) => state.draft);
  const actions = aim && federation.viewOf(aim.service)?.actions;
  return {
    caller: caller && homeOf(federation, caller) !== undefined ? caller : undefined,
    aim: aim && actions && (aim.action === null || actions.includes(aim.action)) ? aim : undefined,
    with: request?.filter(({ attribute }) => federation.record(attribute)),
    at,
  };
}

export function changeDraft(change: Draft) {
  useNavigation.setState(({ draft }) => ({ draft: { ...draft, ...change }, finding: undefined }));
}

export const tryCall = (draft: Draft) => navigate({ place: "access", accessTab: "try", draft });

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
