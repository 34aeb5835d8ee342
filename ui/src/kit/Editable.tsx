import { X } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { create } from "zustand";
import { Button, IconButton } from "./Button";
import { Capped } from "./Capped";
import { Field, Input, type InputProps } from "./inputs";
import { Notice, Refusal } from "./notices";
import { useAttempt } from "./useAttempt";
import { likeness, visible } from "./visible";

/** How many fields hold text that is not saved. */
export const useDrafts = create(() => ({ count: 0 }));

interface EditableProps extends Omit<InputProps, "onChange"> {
  save: (text: string) => Promise<unknown>;
  /** What is there already and looks like the text. Saving then takes a button. */
  twinOf?: (text: string) => string | undefined;
}

/** Text edited in place: Enter or leaving saves, Escape reverts, a refusal keeps what was typed. */
export function Editable({ value, save, twinOf, ...input }: EditableProps) {
  const [draft, setDraft] = useState<string>();
  const { attempt, busy, failure, dismiss } = useAttempt();
  const [twin, setTwin] = useState<string>();
  const [hasFocus, setHasFocus] = useState(false);
  const dirty = draft !== undefined && draft !== value;

  useEffect(() => {
    if (!dirty) return;
    useDrafts.setState(({ count }) => ({ count: count + 1 }));
    return () => useDrafts.setState(({ count }) => ({ count: count - 1 }));
  }, [dirty]);

  function revert() {
    setDraft(undefined);
    setTwin(undefined);
    dismiss();
  }

  async function commit(keepsBoth = false) {
    if (busy) return;
    if (!dirty) return revert();
    const alike = keepsBoth ? undefined : twinOf?.(draft);
    setTwin(alike);
    if (alike !== undefined) return;
    // Typing may go on while the text is being saved.
    if (await attempt(() => save(draft))) setDraft((now) => (now === draft ? undefined : now));
  }

  return (
    <div className="editable stack tight">
      <Input
        {...input}
        value={draft ?? (hasFocus ? value : visible(value))}
        aria-invalid={!!failure}
        data-saved={!dirty}
        onChange={(text) => {
          setDraft(text);
          setTwin(undefined);
        }}
        onFocus={() => setHasFocus(true)}
        onBlur={() => {
          setHasFocus(false);
          void commit();
        }}
        onKeyDown={(event) => {
          if (event.key === "Escape") revert();
          if (event.key !== "Enter" || event.nativeEvent.isComposing) return;
          // It would also submit a dialog around it.
          event.preventDefault();
          void commit();
        }}
      />
      {twin !== undefined && (
        <Notice
          severity="warning"
          text={`\`${draft}\` looks like \`${twin}\`, which is here already. They would not match.`}
        >
          <div className="row">
            <Button onClick={revert}>Leave it</Button>
            <Button onClick={() => commit(true)}>Keep both</Button>
          </div>
        </Notice>
      )}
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
  /** The whole list, if `items` are only those that a search found. */
  all?: string[];
  mono?: boolean;
  add: (text: string) => Promise<unknown>;
  change: (item: string, text: string) => Promise<unknown>;
  remove: (item: string) => void;
}

export function EditableList({
  noun,
  items,
  all = items,
  mono,
  add,
  change,
  remove,
}: EditableListProps) {
  const font = mono ? "mono" : "";
  const twinOf = (own?: string) => (text: string) => {
    const wanted = likeness(text);
    return all.includes(text) ? undefined : all.find((it) => it !== own && likeness(it) === wanted);
  };
  return (
    <div className="stack tight">
      <Capped
        items={items}
        show={(item) => (
          <div className="list-item" key={item}>
            <Editable
              className={`bare ${font}`}
              label={`Change ${visible(item)}`}
              title={visible(item)}
              value={item}
              save={(text) => change(item, text)}
              twinOf={twinOf(item)}
            />
            <IconButton icon={X} label={`Remove ${visible(item)}`} onClick={() => remove(item)} />
          </div>
        )}
      />
      <Editable
        className={font}
        label={`Add ${noun}`}
        placeholder={`Add ${noun}…`}
        value=""
        save={add}
        twinOf={twinOf()}
      />
    </div>
  );
}
