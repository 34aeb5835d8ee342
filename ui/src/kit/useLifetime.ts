import { useEffect, useRef } from "react";

/** Gives a signal that aborts when the component goes, so that closing a dialog ends its work. */
export function useLifetime(): () => AbortSignal | undefined {
  const controller = useRef<AbortController>(undefined);
  useEffect(() => {
    const own = new AbortController();
    controller.current = own;
    return () => own.abort();
  }, []);
  return () => controller.current?.signal;
}
