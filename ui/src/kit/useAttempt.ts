import { useState } from "react";
import type { Failure } from "../backend/failures";
import { failureOfAction } from "../backend/failures";

/** Runs something that the core may refuse, and keeps the refusal for showing beside its cause. */
export function useAttempt() {
  const [failure, setFailure] = useState<Failure>();
  const [busy, setBusy] = useState(false);

  async function attempt(work: () => unknown): Promise<boolean> {
    setBusy(true);
    try {
      await work();
      setFailure(undefined);
      return true;
    } catch (thrown) {
      setFailure(failureOfAction(thrown));
      return false;
    } finally {
      setBusy(false);
    }
  }

  return { attempt, busy, failure, dismiss: () => setFailure(undefined) };
}
