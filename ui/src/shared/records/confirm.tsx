/** Confirming a change: with the core's answer about it in view, and never before. */
import { type ReactNode, useState } from "react";
import type { Applied, Edit, EditEffect } from "../../backend";
import { Dialog, showDialog } from "../../kit/Dialog";
import { commit } from "../../workspace/edits";
import { useWorkspace } from "../../workspace/store";
import { type Asked, useAsk } from "../../workspace/useAsk";
import { EffectView } from "./EffectView";

interface EffectDialogProps {
  title: string;
  text?: ReactNode;
  /** The effect of what `action` does. */
  asked: Asked<EditEffect>;
  action: {
    label: string;
    /** `seen` is the revision to write at, so that the core refuses if the workspace moved on. */
    run: (seen: number) => unknown;
    danger?: boolean;
    disabled?: boolean;
  };
  /** Said in place of the effect if no record would change. */
  unchanged?: string;
  /** The dialog's own choices, above the effect. */
  children?: ReactNode;
}

/** For a change with a command of its own, such as an import. An `Edit` needs only `confirmEdit`. */
export function EffectDialog(props: EffectDialogProps) {
  const { title, text, asked, action, unchanged = "Nothing would change.", children } = props;
  const { revision } = useWorkspace();
  const [seen, setSeen] = useState(revision);
  const effect = asked.stale || asked.failure ? undefined : asked.answer;

  // An answer that changed under the user's eyes is refused once, with a request to look again.
  async function run() {
    setSeen(revision);
    await action.run(seen);
  }

  return (
    <Dialog
      wide
      title={title}
      text={text}
      action={{
        label: action.label,
        danger: action.danger || !!effect?.opened.errors,
        disabled: action.disabled || !effect?.records.length,
        run,
      }}
    >
      {children}
      {effect?.records.length === 0 ? (
        <p className="muted">{unchanged}</p>
      ) : (
        <div className="card">
          <EffectView asked={asked} />
        </div>
      )}
    </Dialog>
  );
}

export interface Confirmation {
  edit: Edit;
  /** A question, such as "Delete la?". */
  title: string;
  text?: ReactNode;
  /** The main button's. */
  label: string;
  danger?: boolean;
  onDone?: (applied: Applied) => unknown;
  children?: ReactNode;
}

/** For a dialog whose own choices decide the edit. */
export function EditDialog({ edit, label, danger, onDone, ...dialog }: Confirmation) {
  async function run(seen: number) {
    const applied = await commit("apply_as_seen", [edit, seen]);
    await onDone?.(applied);
  }
  return (
    <EffectDialog {...dialog} asked={useAsk("try_edit", edit)} action={{ label, danger, run }} />
  );
}

/** Shows all that an edit would do, and makes it if the user agrees. */
export function confirmEdit(confirmation: Confirmation) {
  showDialog(<EditDialog {...confirmation} />);
}
