import { type ReactElement, useState } from "react";
import type {
  AttributeDefinition,
  ItemReview,
  PortableTerm,
  ProposalReview,
  Terms,
} from "../../backend";
import { LinesField, SegmentedField, TextField } from "../../kit/inputs";
import { nonEmptyLines } from "../../kit/text";
import { TYPES } from "../../shared/attributes/options";
import { useTermsForm } from "../../shared/records/useTermsForm";
import { templateText, testText } from "../../workspace/terms";
import { ChangeDialog, type Slot } from "./ChangeDialog";
import { RowForm } from "./RowForm";

/** The form that puts another change in this one's place. Entrusting and offering are yes or no. */
export function counterForm(review: ProposalReview, item: ItemReview): ReactElement | undefined {
  const { change, number } = item;
  const slot = { review, number };
  switch (change.kind) {
    case "row": {
      const text = ({ attribute, test }: PortableTerm) => attribute.name + testText(test);
      const row = change.after ?? change.before;
      const start = row
        ? { when: row.when.map(text), grant: text(row.grant) + templateText(row.value) }
        : undefined;
      return <RowForm {...slot} start={start} />;
    }
    case "attribute": {
      const start = change.after ?? change.before ?? undefined;
      return <AttributeForm {...slot} before={change.before?.name} start={start} />;
    }
    case "terms":
      return <TermsForm {...slot} start={change.after} />;
    case "entrust":
    case "contract":
    case "border":
    case "token-service":
    case "scope":
    case "certificate":
    case "rollover":
      return undefined;
  }
}

export function TermsForm({ start, ...slot }: Slot & { start: Terms | undefined }) {
  const { fields, read } = useTermsForm(start);
  return (
    <ChangeDialog {...slot} title="Propose terms" read={() => ({ kind: "terms", terms: read() })}>
      {fields}
    </ChangeDialog>
  );
}

interface AttributeFormProps extends Slot {
  /** The name of the attribute in force that it changes. */
  before?: string;
  start?: AttributeDefinition;
}

export function AttributeForm({ before, start, ...slot }: AttributeFormProps) {
  const [type, setType] = useState(start?.type ?? "text");
  const [typed, setTyped] = useState({
    name: start?.name ?? "",
    uri: start?.uri ?? "",
    values: start?.values?.join("\n") ?? "",
    label: start?.label ?? "",
    description: start?.description ?? "",
  });
  const bind = (key: keyof typeof typed) => ({
    value: typed[key],
    onChange: (text: string) => setTyped({ ...typed, [key]: text }),
  });
  // An attribute that lists no value yet must not open up because its label was changed.
  const noValues = start?.values?.length === 0 ? [] : null;
  const after: AttributeDefinition = {
    ...start,
    ...typed,
    type,
    values: typed.values.trim() ? nonEmptyLines(typed.values) : noValues,
    label: typed.label || null,
    description: typed.description || null,
  };
  return (
    <ChangeDialog
      {...slot}
      title={before ? `Propose to change ${before}` : "Propose an attribute"}
      read={() => ({ kind: "attribute", before: before ?? null, after })}
    >
      <div className="row fields">
        <TextField label="Name" {...bind("name")} />
        <SegmentedField label="Type" options={TYPES} value={type} onChange={setType} />
      </div>
      <TextField label="URI" className="mono" placeholder="Made from the name" {...bind("uri")} />
      <LinesField
        label="Values"
        placeholder="One on each line"
        help={!noValues && "Left empty, it takes any value."}
        {...bind("values")}
      />
      <div className="row fields">
        <TextField label="Label" placeholder="Optional" {...bind("label")} />
        <TextField label="Description" placeholder="Optional" {...bind("description")} />
      </div>
    </ChangeDialog>
  );
}
