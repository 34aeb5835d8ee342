import { create } from "zustand";
import { asFailure, type Failure } from "../backend/failures";

type Toast = { failure: Failure } | { text: string; path?: string };

export const useToast = create<{ toast?: Toast }>(() => ({}));

export const showToast = (toast: Toast | undefined) => useToast.setState({ toast });

/** Runs what has no form of its own, so that a refusal shows in the corner. */
export async function report(work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (thrown) {
    const failure = asFailure(thrown);
    if (failure.code !== "cancelled") showToast({ failure });
  }
}
