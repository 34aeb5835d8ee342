import { Command } from "cmdk";
import { ChevronDown } from "lucide-react";
import { Popover } from "radix-ui";
import { type ReactNode, useRef, useState } from "react";
import { Button } from "./Button";
import { count, rank, withTyped } from "./text";
import { visible } from "./visible";

export interface Choice {
  key: string;
  label: string;
  detail?: string;
  mark?: ReactNode;
  /** Made from what was typed, and yet more than that, so it is listed last. */
  isGuess?: boolean;
  choose: () => void;
}

interface ChoicesProps {
  placeholder: string;
  /** Called only while the list shows, so it may be costly. */
  choices: () => Choice[];
  /** Further choices made from what was typed. They come before names that only contain it. */
  fromText?: (text: string) => Choice[];
}

const MOST_SHOWN = 60;

/** A search box over a list, driven by the keyboard. */
export function ChoiceList(props: ChoicesProps & { onChosen: () => void }) {
  const [query, setQuery] = useState("");
  const [all] = useState(props.choices);
  const found = rank(all, query);
  const typed = query.trim() ? (props.fromText?.(query.trim()) ?? []) : [];
  const shown = withTyped(found.slice(0, MOST_SHOWN), typed, query);
  return (
    <Command shouldFilter={false} label={props.placeholder} loop>
      <Command.Input placeholder={props.placeholder} value={query} onValueChange={setQuery} />
      <Command.List>
        {shown.map((choice) => (
          <Command.Item
            key={choice.key}
            value={choice.key}
            onSelect={() => {
              props.onChosen();
              choice.choose();
            }}
          >
            {choice.mark}
            <span className="clip grow">{visible(choice.label)}</span>
            <span className="clip faint">{choice.detail}</span>
          </Command.Item>
        ))}
        {shown.length === 0 && <p className="list-note">Nothing found.</p>}
        {found.length > MOST_SHOWN && (
          <p className="list-note">Type to narrow {count(found.length, "match", "matches")}.</p>
        )}
      </Command.List>
    </Command>
  );
}

/** Opens a `ChoiceList` under its child, a button. */
export function Picker(props: ChoicesProps & { wide?: boolean; children: ReactNode }) {
  const { wide, children, ...list } = props;
  const [open, setOpen] = useState(false);
  // A key may open it from elsewhere, as Enter does on the canvas. The focus goes back there.
  const opener = useRef<Element>(null);
  return (
    <Popover.Root
      open={open}
      onOpenChange={(opens) => {
        if (opens) opener.current = document.activeElement;
        setOpen(opens);
      }}
    >
      <Popover.Trigger asChild>{children}</Popover.Trigger>
      <Popover.Portal>
        <Popover.Content
          className={wide ? "popover wide" : "popover"}
          align="start"
          sideOffset={4}
          collisionPadding={8}
          onCloseAutoFocus={(event) => {
            const { current } = opener;
            if (!(current instanceof HTMLElement) || current === document.body) return;
            event.preventDefault();
            if (document.activeElement === document.body) current.focus({ preventScroll: true });
          }}
        >
          <ChoiceList {...list} onChosen={() => setOpen(false)} />
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}

interface SearchSelectProps<T> {
  label: string;
  placeholder?: string;
  value: T;
  options: (Omit<Choice, "key" | "choose"> & { value: T })[];
  onChange: (value: T) => void;
}

/** A choice among options that may be too many to scroll through. */
export function SearchSelect<T>(props: SearchSelectProps<T>) {
  const { label, value, options, onChange } = props;
  const current = options.find((option) => option.value === value);
  const choices = () =>
    options.map(({ value, ...shown }) => ({
      ...shown,
      key: String(value),
      choose: () => onChange(value),
    }));
  return (
    <Picker placeholder={props.placeholder ?? "Find"} choices={choices}>
      <Button role="combobox" aria-label={label} className="shrinks spread">
        {current?.mark}
        <span className="clip">{visible(current?.label ?? "")}</span>
        <ChevronDown className="faint" />
      </Button>
    </Picker>
  );
}
