import { ChevronDown, Search } from "lucide-react";
import { ToggleGroup } from "radix-ui";
import type { ComponentProps, ReactNode } from "react";
import { nonEmptyLines } from "./text";
import { visible } from "./visible";

/** A caption over a control. The control names itself, with the same words, for screen readers. */
export function Field(props: { label: string; help?: ReactNode; children: ReactNode }) {
  return (
    <div className="field">
      <span className="field-label">{props.label}</span>
      {props.children}
      {props.help && <span className="help">{props.help}</span>}
    </div>
  );
}

export interface InputProps extends Omit<ComponentProps<"input">, "onChange" | "value"> {
  label: string;
  value: string;
  onChange: (value: string) => void;
}

export function Input({ label, onChange, className = "", ...rest }: InputProps) {
  return (
    <input
      className={`input ${className}`}
      aria-label={label}
      spellCheck={false}
      autoComplete="off"
      autoCapitalize="off"
      onChange={(event) => onChange(event.target.value)}
      {...rest}
    />
  );
}

/** Says what a box holds that cannot be seen in it. */
function Hidden({ texts }: { texts: string[] }) {
  const odd = texts.filter((text) => visible(text) !== text).map(visible);
  if (odd.length === 0) return null;
  return (
    <span className="help hidden-characters">
      With spaces or characters that do not show: {odd.slice(0, 3).join(", ")}
      {odd.length > 3 && ` and ${odd.length - 3} more`}
    </span>
  );
}

export function TextField({ help, ...input }: InputProps & { help?: ReactNode }) {
  return (
    <Field label={input.label} help={help}>
      <Input {...input} />
      {/* A space at the end is there between any two words that are typed. */}
      {input.type !== "password" && <Hidden texts={[input.value.replace(/ $/, "")]} />}
    </Field>
  );
}

export function LinesField(
  props: Pick<InputProps, "label" | "value" | "onChange" | "placeholder" | "autoFocus"> & {
    help?: ReactNode;
    /** Its lines are no names or values, so their spacing does not count. */
    isFreeText?: boolean;
  },
) {
  return (
    <Field label={props.label} help={props.help}>
      <textarea
        className="input"
        rows={4}
        // biome-ignore lint/a11y/noAutofocus: only where the user has just asked for this field.
        autoFocus={props.autoFocus}
        aria-label={props.label}
        placeholder={props.placeholder}
        spellCheck={false}
        value={props.value}
        onChange={(event) => props.onChange(event.target.value)}
      />
      {!props.isFreeText && <Hidden texts={nonEmptyLines(props.value)} />}
    </Field>
  );
}

/** Searches as one types. Escape empties it, and Enter never submits a form around it. */
export function SearchBox({ onKeyDown, ...props }: InputProps) {
  return (
    <span className="adorned search">
      <Search />
      <Input
        placeholder="Search"
        onKeyDown={(event) => {
          if (event.key === "Escape") props.onChange("");
          if (event.key === "Enter") event.preventDefault();
          onKeyDown?.(event);
        }}
        {...props}
      />
    </span>
  );
}

interface OneOf<T> {
  label: string;
  value: T;
  options: readonly { value: T; label: string }[];
  onChange: (value: T) => void;
}

export function Select<T>({ label, value, options, onChange }: OneOf<T>) {
  return (
    <span className="adorned select">
      <select
        className="input"
        aria-label={label}
        value={String(value)}
        onChange={(event) => {
          const chosen = options[event.target.selectedIndex];
          if (chosen) onChange(chosen.value);
        }}
      >
        {options.map((option) => (
          <option key={String(option.value)} value={String(option.value)}>
            {visible(option.label)}
          </option>
        ))}
      </select>
      <ChevronDown />
    </span>
  );
}

export function SelectField<T>({ help, ...select }: OneOf<T> & { help?: ReactNode }) {
  return (
    <Field label={select.label} help={help}>
      <Select {...select} />
    </Field>
  );
}

export function Segmented<T extends string>({ label, value, options, onChange }: OneOf<T>) {
  return (
    <ToggleGroup.Root
      type="single"
      className="segmented"
      aria-label={label}
      value={value}
      onValueChange={(chosen) => chosen && onChange(chosen as T)}
    >
      {options.map((option) => (
        <ToggleGroup.Item key={option.value} value={option.value}>
          {option.label}
        </ToggleGroup.Item>
      ))}
    </ToggleGroup.Root>
  );
}

export function SegmentedField<T extends string>(props: OneOf<T> & { help?: ReactNode }) {
  return (
    <Field label={props.label} help={props.help}>
      <Segmented {...props} />
    </Field>
  );
}

interface CheckProps {
  checked: boolean;
  onChange: (checked: boolean) => void;
  children: ReactNode;
}

export function Check({ checked, onChange, children }: CheckProps) {
  return (
    <label className="check">
      <input type="checkbox" checked={checked} onChange={(e) => onChange(e.target.checked)} />
      {children}
    </label>
  );
}
