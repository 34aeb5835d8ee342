import { Pencil, Plus, Trash2 } from "lucide-react";
import type { ReactElement, ReactNode } from "react";
import { IconButton } from "../../kit/Button";
import { DialogButton, showDialog } from "../../kit/Dialog";
import { report } from "../../kit/toast";

interface ListEntryProps {
  noun: string;
  /** The dialog that changes it. */
  form: ReactElement;
  remove: () => unknown;
  current?: boolean;
  children: ReactNode;
}

/** One rule, call or loan in a list. */
export function ListEntry({ noun, form, remove, current, children }: ListEntryProps) {
  return (
    <div className="entry listed" aria-current={current}>
      <div className="row wrap grow">{children}</div>
      <IconButton icon={Pencil} label={`Change the ${noun}`} onClick={() => showDialog(form)} />
      <IconButton icon={Trash2} label={`Delete the ${noun}`} onClick={() => report(remove)} />
    </div>
  );
}

export function NewButton({ noun, form }: { noun: string; form: ReactElement }) {
  return (
    <DialogButton look="quiet" icon={Plus} dialog={form}>
      New {noun}
    </DialogButton>
  );
}
