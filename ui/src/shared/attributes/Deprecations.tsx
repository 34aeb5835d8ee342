import { X } from "lucide-react";
import { useState } from "react";
import { type Deprecation, type Edit, failure, type Id } from "../../backend";
import { IconButton, Link } from "../../kit/Button";
import { showDialog } from "../../kit/Dialog";
import { SelectField, TextField } from "../../kit/inputs";
import { Section } from "../../kit/layout";
import { report } from "../../kit/toast";
import { visible } from "../../kit/visible";
import { apply } from "../../workspace/edits";
import type { Stored } from "../../workspace/federation";
import { useFederation } from "../../workspace/store";
import { EditDialog } from "../records/confirm";
import { dayOf } from "../records/parse";

type Props = { attribute: Stored<"attribute"> };

const termText = (name: string, value: string | null) =>
  value === null ? name : `${name}=${visible(value)}`;

/** What of a federated attribute is being retired. */
export function Deprecations({ attribute }: Props) {
  const federated = useFederation().attributesOf(null);
  const { id, name, deprecated = [] } = attribute;
  const sequel = ({ successor }: Deprecation) => {
    const next = federated.find(({ uri }) => uri === successor?.uri);
    return successor && next ? `, then ${termText(next.name, successor.value)}` : "";
  };
  const reinstate = (value: string | null) =>
    report(() => apply({ edit: "reinstate", term: { attribute: id, value } }));
  return (
    <Section title={deprecated.length > 0 ? "Deprecated" : undefined}>
      {deprecated.map((it) => (
        <div className="row deprecation" key={termText(name, it.value)}>
          <p className="grow">
            {termText(name, it.value)}{" "}
            <span className="muted">
              until {it.until}
              {sequel(it)}
            </span>
          </p>
          <IconButton
            icon={X}
            label={`Keep ${termText(name, it.value)} after all`}
            onClick={() => reinstate(it.value)}
          />
        </div>
      ))}
      <div className="row">
        <Link onClick={() => showDialog(<DeprecateDialog attribute={attribute} />)}>
          Deprecate…
        </Link>
      </div>
    </Section>
  );
}

function DeprecateDialog({ attribute }: Props) {
  const federation = useFederation();
  const [value, setValue] = useState<string | null>(null);
  const [chosen, setNext] = useState<Id | null>(null);
  const [nextValue, setNextValue] = useState("");
  const [day, setDay] = useState("");
  const candidates = federation
    .attributesOf(null)
    .filter(({ id }) => value !== null || id !== attribute.id);
  const next = candidates.find(({ id }) => id === chosen);
  const needsValue = next !== undefined && value !== null;
  const values = federation.valuesOf(attribute.id);
  function edit(): Edit {
    if (needsValue && !nextValue) throw failure("invalid", "Give the value of the successor.");
    if (!day.trim()) throw failure("invalid", "Give the last day to see the effect.");
    return {
      edit: "deprecate",
      term: { attribute: attribute.id, value },
      successor: next ? { attribute: next.id, value: needsValue ? nextValue : null } : null,
      until: dayOf(day),
    };
  }
  return (
    <EditDialog
      edit={edit}
      title={`Deprecate ${termText(attribute.name, value)}`}
      text="The next bundle tells the members, who are offered the new rows."
      label="Deprecate"
      unchanged="It is deprecated like this already."
    >
      <SelectField
        label="What is retired"
        value={value === null ? -1 : values.indexOf(value)}
        options={[
          { value: -1, label: "The whole attribute" },
          ...values.map((it, index) => ({ value: index, label: `The value ${it}` })),
        ]}
        onChange={(index) => setValue(values[index] ?? null)}
      />
      <SelectField<Id | null>
        label="Successor"
        value={next?.id ?? null}
        options={[
          { value: null, label: "None" },
          ...candidates.map(({ id, name }) => ({ value: id, label: name })),
        ]}
        onChange={setNext}
      />
      {needsValue && (
        <TextField
          label="Value of the successor"
          help={next.values && `Such as ${next.values.slice(-5).join(", ")}.`}
          value={nextValue}
          onChange={setNextValue}
        />
      )}
      <TextField
        label="Last day"
        placeholder="2027-12-31"
        help="Included, and read in UTC."
        value={day}
        onChange={setDay}
      />
    </EditDialog>
  );
}
