import { CircleCheck, FileDown, X } from "lucide-react";
import { create } from "zustand";
import { useJobs } from "../backend";
import { BareButton, Button, IconButton } from "../kit/Button";
import { Empty } from "../kit/layout";
import { Prose, Refusal, SeverityIcon } from "../kit/notices";
import { count } from "../kit/text";
import {
  dismissFailure,
  dismissToast,
  report,
  type Toast,
  unfoldFailure,
  useToast,
} from "../kit/toast";
import { Uri } from "../kit/Uri";

/** The middle of the status bar: slow work, and the outcome of what has no form of its own. */
export function Notifications() {
  const running = useJobs((state) => state.running);
  const { toast, serial, failure, earlier } = useToast();
  return (
    <div className="notifications" aria-live="polite">
      {toast && <Done key={serial} {...toast} />}
      {failure && (
        <div className="row toast failed" key={failure.message}>
          <Refusal failure={failure} />
          <IconButton icon={X} label="Dismiss" onClick={dismissFailure} />
        </div>
      )}
      {earlier.length > 0 && (
        <BareButton className="row earlier" onClick={unfoldFailure}>
          <SeverityIcon severity="error" />
          {count(earlier.length, "earlier error")}
        </BareButton>
      )}
      {[...running].map(
        ([id, { progress, cancel }]) =>
          progress && (
            <div className="row job" key={id} title={progress.doing}>
              <span className="clip">{progress.doing}…</span>
              <progress
                aria-label={progress.doing}
                max={progress.total || undefined}
                value={progress.total ? progress.done : undefined}
              />
              {progress.cancellable && (
                <Button look="quiet" onClick={cancel}>
                  Cancel
                </Button>
              )}
            </div>
          ),
      )}
    </div>
  );
}

function Done({ text, path, warns, actions }: Toast) {
  return (
    <div className="row toast">
      <div className="notice">
        {warns ? <SeverityIcon severity="warning" /> : <CircleCheck className="good" />}
        <div className="row wrap grow">
          <Prose text={text} />
          {path && <Uri text={path} copyable />}
        </div>
      </div>
      {actions?.map(({ label, run }) => (
        <Button key={label} onClick={() => report(run)}>
          {label}
        </Button>
      ))}
      <IconButton icon={X} label="Dismiss" onClick={dismissToast} />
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
