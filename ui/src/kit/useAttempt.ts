import { useRef, useState } from "react";
import type { Failure } from "../backend/failures";
import { failureOfAction } from "../backend/failures";

/** Runs something that the core may refuse, and keeps the refusal for showing beside its cause. */
export function useAttempt() {
  const [failure, setFailure] = useState<Failure>();
  const [busy, setBusy] = useState(false);
  const isAtWork = useRef(false);

  /** Whether it was done. It is not begun while the last attempt still runs. */
  async function attempt(work: () => unknown): Promise<boolean> {
    if (isAtWork.current) return false;
    isAtWork.current = true;
    setBusy(true);
    try {
      await work();
      setFailure(undefined);
      return true;
    } catch (thrown) {
      setFailure(failureOfAction(thrown));
      return false;
    } finally {
      isAtWork.current = false;
      setBusy(false);
    }
  }

  return { attempt, busy, failure, dismiss: () => setFailure(undefined) };
}
