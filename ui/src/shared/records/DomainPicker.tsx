import type { Id } from "../../backend";
import { Field } from "../../kit/inputs";
import { SearchSelect } from "../../kit/Picker";
import { useFederation } from "../../workspace/store";
import { DomainMark } from "./DomainMark";

interface DomainPickerProps<T> {
  label: string;
  /** `null` stands for the federation. */
  among: T[];
  value: T;
  onChange: (id: T) => void;
}

export function DomainPicker<T extends Id | null>({ among, ...select }: DomainPickerProps<T>) {
  const federation = useFederation();
  const options = among.map((id) => ({
    value: id,
    label: federation.nameOf(id),
    detail: id === null ? "the federation" : undefined,
    mark: <DomainMark id={id} />,
  }));
  return <SearchSelect {...select} placeholder="Find a domain" options={options} />;
}

export function DomainField(props: DomainPickerProps<Id>) {
  return (
    <Field label={props.label}>
      <div className="row">
        <DomainPicker {...props} />
      </div>
    </Field>
  );
}
