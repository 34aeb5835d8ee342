import { ChevronDown } from "lucide-react";
import type { Id } from "../../backend";
import { Button } from "../../kit/Button";
import { Select } from "../../kit/inputs";
import { type Choice, Picker } from "../../kit/Picker";
import type { ServiceAction } from "../../workspace/addresses";
import type { Federation, Stored } from "../../workspace/federation";
import { useFederation } from "../../workspace/store";
import { DomainMark } from "./DomainMark";

type UserOrService = Stored<"user" | "service">;

export function recordChoice(record: UserOrService, federation: Federation, choose: () => void) {
  return {
    key: String(record.id),
    label: record.name,
    detail: federation.nameOf(record.domain),
    mark: <DomainMark id={record.domain} />,
    choose,
  } satisfies Choice;
}

interface ChooserProps {
  label: string;
  /** What is chosen so far. */
  chosen: { domain: Id | null; text: string } | undefined;
  choices: () => Choice[];
}

/** A button that names something of a domain, and opens a search for another. */
export function Chooser({ label, chosen, choices }: ChooserProps) {
  return (
    <Picker placeholder="Search" choices={choices}>
      <Button role="combobox" aria-label={label} className="shrinks chooser">
        {chosen && <DomainMark id={chosen.domain} />}
        <span className={chosen ? "clip grow" : "clip grow faint"}>
          {chosen?.text ?? `${label}…`}
        </span>
        <ChevronDown className="faint" />
      </Button>
    </Picker>
  );
}

interface RecordPickerProps {
  label: string;
  among: UserOrService[];
  value: Id | undefined;
  onChange: (id: Id) => void;
}

export function RecordPicker({ label, among, value, onChange }: RecordPickerProps) {
  const federation = useFederation();
  const chosen = among.find(({ id }) => id === value);
  return (
    <Chooser
      label={label}
      chosen={chosen && { domain: chosen.domain, text: federation.nameOf(chosen.id) }}
      choices={() => among.map((one) => recordChoice(one, federation, () => onChange(one.id)))}
    />
  );
}

interface ActionPickerProps {
  among?: Stored<"service">[];
  value: ServiceAction | undefined;
  onChange: (target: ServiceAction) => void;
}

export function ActionPicker({ among, value, onChange }: ActionPickerProps) {
  const federation = useFederation();
  const actionsOf = (service: Id) => federation.viewOf(service)?.actions ?? [];
  const shared = (value && federation.viewOf(value.service)?.shared_names) ?? [];
  // What was saved may be a name that several actions share, or a longer form of one.
  const action = value && (value.action ?? shared[0] ?? actionsOf(value.service)[0] ?? null);
  return (
    <div className="row wrap">
      <RecordPicker
        label="Service"
        among={among ?? federation.all("service")}
        value={value?.service}
        onChange={(service) => onChange({ service, action: actionsOf(service)[0] ?? null })}
      />
      {value && (
        <Select
          label="Action"
          value={action ?? null}
          options={[...new Set([...actionsOf(value.service), action ?? ""])].map((name) => ({
            value: name,
            label: shared.includes(name) ? `Every ${name}` : name,
          }))}
          onChange={(action) => onChange({ service: value.service, action })}
        />
      )}
    </div>
  );
}
