/** Confirming a change: with the core's answer about it in view, and never before. */
import { skipToken } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { type Applied, asFailure, call, type Edit, type EditEffect } from "../../backend";
import { Dialog, showDialog } from "../../kit/Dialog";
import { Prose, Refusal } from "../../kit/notices";
import { commit, withEffectSeen } from "../../workspace/edits";
import { useStore, useWorkspace } from "../../workspace/store";
import { type Asked, isAnswered, useAsk } from "../../workspace/useAsk";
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
  /** Said in place of the effect while a form lacks something. */
  lacking?: string;
  /** The dialog's own choices, above the effect. */
  children?: ReactNode;
}

/** For a change with a command of its own, such as an import. An `Edit` needs only `confirmEdit`. */
export function EffectDialog(props: EffectDialogProps) {
  const {
    title,
    text,
    asked,
    action,
    lacking,
    unchanged = "Nothing would change.",
    children,
  } = props;
  const { revision } = useWorkspace();
  const [seen, setSeen] = useState(revision);
  const effect = isAnswered(asked) ? asked.answer : undefined;
  // The last answer stays, marked as out of date, so that a choice does not shake the dialog.
  const [last, setLast] = useState<EditEffect>();
  if (effect && effect !== last) setLast(effect);
  const isRefused = asked.failure && !["cancelled", "internal"].includes(asked.failure.code);

  // An answer that changed under the user's eyes is refused once, with a request to look again.
  async function run() {
    setSeen(revision);
    await withEffectSeen(() => action.run(seen));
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
      {lacking ? (
        <p className="muted">
          <Prose text={lacking} />
        </p>
      ) : isRefused ? (
        <Refusal failure={asked.failure} />
      ) : effect?.records.length === 0 ? (
        <p className="muted">{unchanged}</p>
      ) : (
        <div className="card">
          <EffectView asked={{ ...asked, answer: effect ?? last, stale: !effect }} />
        </div>
      )}
    </Dialog>
  );
}

export interface Confirmation {
  /** A form gives a function, which throws a refusal for what cannot be read yet. */
  edit: Edit | (() => Edit);
  /** A question, such as "Delete la?". */
  title: string;
  text?: ReactNode;
  /** The main button's. */
  label: string;
  danger?: boolean;
  onDone?: (applied: Applied) => unknown;
  unchanged?: string;
  children?: ReactNode;
}

/** For a dialog whose own choices decide the edit. */
export function EditDialog({ edit: given, label, danger, onDone, ...dialog }: Confirmation) {
  const { edit, lacking } = read(given);
  const asked = useAsk("try_edit", edit ?? skipToken);
  async function run(seen: number) {
    if (!edit) return;
    const applied = await commit("apply_as_seen", [edit, seen]);
    await onDone?.(applied);
  }
  return <EffectDialog {...dialog} {...{ asked, lacking }} action={{ label, danger, run }} />;
}

function read(edit: Confirmation["edit"]): { edit?: Edit; lacking?: string } {
  try {
    return { edit: typeof edit === "function" ? edit() : edit };
  } catch (thrown) {
    return { lacking: asFailure(thrown).message };
  }
}

/** Shows all that an edit would do, and makes it if the user agrees. */
export function confirmEdit(confirmation: Confirmation) {
  showDialog(<EditDialog {...confirmation} />);
}

/** For an edit that is mostly harmless: made at once, unless the core finds that it is not. */
export async function confirmIfNeeded(confirmation: Confirmation & { edit: Edit }) {
  const { edit, onDone } = confirmation;
  const seen = useStore.getState().workspace?.revision ?? 0;
  if ((await call("try_edit", edit)).needs_confirming) return confirmEdit(confirmation);
  const applied = await commit("apply_as_seen", [edit, seen]);
  await onDone?.(applied);
}
