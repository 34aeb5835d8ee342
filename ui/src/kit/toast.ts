import { create } from "zustand";
import type { Failure } from "../backend/failures";
import { failureOfAction } from "../backend/failures";

type Toast = { failure: Failure } | { text: string; path?: string };

export const useToast = create<{ toast?: Toast }>(() => ({}));

export const showToast = (toast: Toast | undefined) => useToast.setState({ toast });

export function showFailure(thrown: unknown) {
  const failure = failureOfAction(thrown);
  if (failure) showToast({ failure });
}

/** Runs what has no form of its own, so that a refusal shows in the corner. */
export async function report(work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (thrown) {
    showFailure(thrown);
  }
}
