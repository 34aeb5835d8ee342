import { useEffect } from "react";
import { isDialogShown } from "../../kit/Dialog";
import type { Editor } from "./useEditor";

/** A accepts the suggestion in hand, wherever the focus is, unless it would open an escalation. */
export function useAcceptKey({ offered, suggestions, accept }: Editor) {
  useEffect(() => {
    if (!offered || offered.escalations.length > 0 || !suggestions.mayAccept(offered)) return;
    const onKeyDown = ({ key, repeat, ctrlKey, metaKey, altKey, target }: KeyboardEvent) => {
      const isTyping = target instanceof Element && target.matches("input, textarea, select");
      const isPlain = !(repeat || ctrlKey || metaKey || altKey || isTyping || isDialogShown());
      if (isPlain && key.toLowerCase() === "a") void accept(offered);
    };
    document.addEventListener("keydown", onKeyDown);
    return () => document.removeEventListener("keydown", onKeyDown);
  });
}
