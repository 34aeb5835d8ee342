import { ChevronDown } from "lucide-react";
import type { Id } from "../../backend";
import { Button } from "../../kit/Button";
import { Picker } from "../../kit/Picker";
import { useFederation } from "../../workspace/store";
import { DomainMark, DomainName } from "./DomainMark";

interface DomainPickerProps<T> {
  label: string;
  /** `null` stands for the federation. */
  among: T[];
  value: T;
  onChange: (id: T) => void;
}

export function DomainPicker<T extends Id | null>({
  label,
  among,
  value,
  onChange,
}: DomainPickerProps<T>) {
  const federation = useFederation();
  const choices = () =>
    among.map((id) => ({
      key: String(id),
      label: federation.nameOf(id),
      detail: id === null ? "the federation" : undefined,
      mark: <DomainMark id={id} />,
      choose: () => onChange(id),
    }));
  return (
    <Picker placeholder="Find a domain" choices={choices}>
      <Button role="combobox" aria-label={label} className="shrinks">
        <DomainName id={value} />
        <ChevronDown className="faint" />
      </Button>
    </Picker>
  );
}
