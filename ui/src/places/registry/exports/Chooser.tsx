import { ChevronDown } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "../../../kit/Button";
import { Picker } from "../../../kit/Picker";

interface ChooserProps<T> {
  label: string;
  value: T;
  options: { value: T; label: string; mark?: ReactNode }[];
  onChange: (value: T) => void;
}

/** A choice among options that may be too many to scroll through. */
export function Chooser<T>({ label, value, options, onChange }: ChooserProps<T>) {
  const current = options.find((option) => option.value === value);
  const choices = () =>
    options.map(({ value, ...shown }) => ({
      ...shown,
      key: String(value),
      choose: () => onChange(value),
    }));
  return (
    <Picker placeholder="Find" choices={choices}>
      <Button role="combobox" aria-label={label} className="shrinks spread">
        {current?.mark}
        <span className="clip">{current?.label}</span>
        <ChevronDown className="faint" />
      </Button>
    </Picker>
  );
}
