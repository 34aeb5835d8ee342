/** The outcome of what has no form of its own. It shows in the status bar, and covers nothing. */
import { create } from "zustand";
import type { Failure } from "../backend/failures";
import { failureOfAction } from "../backend/failures";

export interface Toast {
  /** A sentence. Names may be in backticks, as the core writes them. */
  text: string;
  path?: string;
  /** It was done, and has an effect that the user may not want. */
  warns?: boolean;
  /** Buttons beside it, such as Undo. They go with it at the workspace's next change. */
  actions?: { label: string; run: () => unknown }[];
}

interface Outcomes {
  toast?: Toast;
  /** Tells a toast from the last one with the same words. */
  serial: number;
  failure?: Failure;
  /** Failures that nobody has dismissed, folded away behind a count. The newest is last. */
  earlier: Failure[];
}

export const useToast = create<Outcomes>(() => ({ serial: 0, earlier: [] }));

/** What has appeared since the user last did something, and so belongs to what they did. */
const fresh = new Set<Toast | Failure>();

export const noteUserActed = () => fresh.clear();

const MOST_EARLIER = 20;

function replaceFailure(next: Failure | undefined) {
  useToast.setState(({ failure, earlier }) => {
    const others = [...earlier, ...(failure ? [failure] : [])];
    const kept = others.filter(({ message }) => message !== next?.message);
    return { failure: next, earlier: kept.slice(-MOST_EARLIER) };
  });
}

function foldOldFailure() {
  const { failure } = useToast.getState();
  if (failure && !fresh.has(failure)) replaceFailure(undefined);
}

export function showToast(toast: Toast | undefined) {
  if (toast) fresh.add(toast);
  foldOldFailure();
  useToast.setState(({ serial }) => ({ toast, serial: serial + 1 }));
}

export function showFailure(thrown: unknown) {
  const failure = failureOfAction(thrown);
  if (!failure) return;
  fresh.add(failure);
  replaceFailure(failure);
  dropOldToast();
}

export const dismissToast = () => useToast.setState({ toast: undefined });

export const dismissFailure = () => useToast.setState({ failure: undefined });

export const unfoldFailure = () => replaceFailure(useToast.getState().earlier.at(-1));

function dropOldToast() {
  const { toast } = useToast.getState();
  if (toast && !fresh.has(toast)) dismissToast();
}

/** Another screen shows. Only the outcome of the action that led there goes along. */
export function noteScreenLeft() {
  dropOldToast();
  foldOldFailure();
}

/** The workspace has changed, so an Undo would undo something else. */
export function noteWorkspaceChanged() {
  if (useToast.getState().toast?.actions) dismissToast();
  else dropOldToast();
}

/** Runs what has no form of its own, so that a refusal shows in the status bar. */
export async function report(work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (thrown) {
    showFailure(thrown);
  }
}
