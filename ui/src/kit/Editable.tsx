import { X } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { create } from "zustand";
import { IconButton } from "./Button";
import { Capped } from "./Capped";
import { Field, Input, type InputProps } from "./inputs";
import { Refusal } from "./notices";
import { useAttempt } from "./useAttempt";

/** How many fields hold text that is not saved. */
export const useDrafts = create(() => ({ count: 0 }));

interface EditableProps extends Omit<InputProps, "onChange"> {
  save: (text: string) => Promise<unknown>;
}

/** Text edited in place: Enter or leaving saves, Escape reverts, a refusal keeps what was typed. */
export function Editable({ value, save, ...input }: EditableProps) {
  const [draft, setDraft] = useState<string>();
  const { attempt, busy, failure, dismiss } = useAttempt();
  const dirty = draft !== undefined && draft !== value;

  useEffect(() => {
    if (!dirty) return;
    useDrafts.setState(({ count }) => ({ count: count + 1 }));
    return () => useDrafts.setState(({ count }) => ({ count: count - 1 }));
  }, [dirty]);

  function revert() {
    setDraft(undefined);
    dismiss();
  }

  async function commit() {
    if (busy) return;
    if (!dirty) return revert();
    // Typing may go on while the text is being saved.
    if (await attempt(() => save(draft))) setDraft((now) => (now === draft ? undefined : now));
  }

  return (
    <div className="editable stack tight">
      <Input
        {...input}
        value={draft ?? value}
        aria-invalid={!!failure}
        data-saved={!dirty}
        onChange={setDraft}
        onBlur={commit}
        onKeyDown={(event) => {
          if (event.key === "Escape") revert();
          if (event.key !== "Enter" || event.nativeEvent.isComposing) return;
          // It would also submit a dialog around it.
          event.preventDefault();
          void commit();
        }}
      />
      <Refusal failure={failure} />
    </div>
  );
}

export function EditableField({ help, ...editable }: EditableProps & { help?: ReactNode }) {
  return (
    <Field label={editable.label} help={help}>
      <Editable {...editable} />
    </Field>
  );
}

interface EditableListProps {
  /** What one item is, with its article: "a value". */
  noun: string;
  items: string[];
  mono?: boolean;
  add: (text: string) => Promise<unknown>;
  change: (item: string, text: string) => Promise<unknown>;
  remove: (item: string) => void;
}

export function EditableList({ noun, items, mono, add, change, remove }: EditableListProps) {
  const font = mono ? "mono" : "";
  return (
    <div className="stack tight">
      <Capped
        items={items}
        show={(item) => (
          <div className="list-item" key={item}>
            <Editable
              className={`bare ${font}`}
              label={`Change ${item}`}
              title={item}
              value={item}
              save={(text) => change(item, text)}
            />
            <IconButton icon={X} label={`Remove ${item}`} onClick={() => remove(item)} />
          </div>
        )}
      />
      <Editable
        className={font}
        label={`Add ${noun}`}
        placeholder={`Add ${noun}…`}
        value=""
        save={add}
      />
    </div>
  );
}
