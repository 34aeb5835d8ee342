import { CircleCheck, FileDown, X } from "lucide-react";
import { useEffect } from "react";
import { create } from "zustand";
import { useJobs } from "../backend";
import { Button, IconButton } from "../kit/Button";
import { Empty } from "../kit/layout";
import { Refusal } from "../kit/notices";
import { showToast, useToast } from "../kit/toast";
import { Uri } from "../kit/Uri";

const TOAST_MILLISECONDS = 5000;

/** The corner that shows slow work, and the outcome of what has no form of its own. */
export function Notifications() {
  const running = useJobs((state) => state.running);
  return (
    <div className="floating stack" aria-live="polite">
      {[...running].map(
        ([id, { progress, cancel }]) =>
          progress && (
            <div className="row" key={id}>
              <div className="stack tight grow">
                {progress.doing}…
                <progress
                  aria-label={progress.doing}
                  max={progress.total || undefined}
                  value={progress.total ? progress.done : undefined}
                />
              </div>
              {progress.cancellable && <Button onClick={cancel}>Cancel</Button>}
            </div>
          ),
      )}
      <Toast />
    </div>
  );
}

function Toast() {
  const { toast } = useToast();
  useEffect(() => {
    // A refusal stays until it has been read.
    if (!toast || "failure" in toast) return;
    const timer = setTimeout(() => showToast(undefined), TOAST_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [toast]);
  if (!toast) return null;
  return (
    <div className="row toast">
      {"failure" in toast ? (
        <Refusal failure={toast.failure} />
      ) : (
        <div className="notice">
          <CircleCheck className="good" />
          <div className="stack tight grow">
            {toast.text}
            {toast.path && <Uri text={toast.path} copyable />}
          </div>
        </div>
      )}
      <IconButton icon={X} label="Dismiss" onClick={() => showToast(undefined)} />
    </div>
  );
}

export const useDragging = create(() => ({ over: false }));

export function DropTarget() {
  return (
    useDragging((state) => state.over) && (
      <div className="drop-target">
        <Empty
          icon={FileDown}
          title="Drop here"
          text="Contracts, a folder or a zip of them, metadata, a schema, a token, a table, a partner's proposal, a workspace or a description."
        />
      </div>
    )
  );
}
