import { Pencil, Plus } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { AttributeDefinition, Id, RowDraft } from "../../backend";
import { Button } from "../../kit/Button";
import { Field } from "../../kit/inputs";
import { Notice } from "../../kit/notices";
import { type Choice, Picker } from "../../kit/Picker";
import { NamedChip } from "../../shared/records/chips";
import { useFederation } from "../../workspace/store";
import { OPERATOR } from "../../workspace/terms";
import { ChangeDialog, type Slot } from "./ChangeDialog";

interface RowFormProps extends Slot {
  /** The row in force that it replaces. */
  before?: RowDraft;
  start?: RowDraft;
}

/** Rows are text here, since they may use attributes that only the proposal brings along. */
export function RowForm({ before, start, ...slot }: RowFormProps) {
  const { subject, conditions, grants } = slot.review;
  const federation = useFederation();
  const [when, setWhen] = useState(start?.when ?? []);
  const [grant, setGrant] = useState(start?.grant);
  const without = (gone: string) => when.filter((other) => other !== gone);
  return (
    <ChangeDialog
      {...slot}
      title={before ? "Propose to change a row" : "Propose a row"}
      read={
        grant === undefined
          ? undefined
          : () => ({ kind: "row", before: before ?? null, after: { when, grant } })
      }
    >
      <Field label={`When, in ${federation.nameOf(subject.domain)}`}>
        <div className="row wrap">
          {when.map((text) => (
            <TextChip
              key={text}
              owner={subject.domain}
              text={text}
              onRemove={() => setWhen(without(text))}
            />
          ))}
          <ClaimPicker among={conditions} onPick={(text) => setWhen([...without(text), text])}>
            <Button look="quiet" icon={Plus}>
              Add a condition
            </Button>
          </ClaimPicker>
        </div>
      </Field>
      <Field
        label={`Grant, in ${federation.nameOf(subject.provider)}`}
        help={
          grant?.includes("=") === false && "Every value that meets the first condition is copied."
        }
      >
        <div className="row">
          {grant && <TextChip owner={subject.provider} text={grant} />}
          <ClaimPicker among={grants} onPick={setGrant}>
            <Button look="quiet" icon={grant ? Pencil : Plus}>
              {grant ? "Change" : "Choose a claim"}
            </Button>
          </ClaimPicker>
        </div>
      </Field>
      {grant && when.length === 0 && (
        <Notice severity="warning">With no condition, everyone is granted this claim.</Notice>
      )}
    </ChangeDialog>
  );
}

function TextChip({ text, ...chip }: { text: string; owner: Id | null; onRemove?: () => void }) {
  const [name = ""] = text.split(/[=<>]| like | as (?=.*\{\*?\})/);
  return <NamedChip {...chip} name={name} rest={text.slice(name.length)} />;
}

interface ClaimPickerProps {
  among: AttributeDefinition[];
  onPick: (text: string) => void;
  children: ReactNode;
}

function ClaimPicker({ among, onPick, children }: ClaimPickerProps) {
  const choice = (label: string, detail?: string): Choice => ({
    key: encodeURIComponent(label),
    label,
    detail,
    choose: () => onPick(label),
  });
  const listed = () =>
    among.flatMap(({ name, values }) => [
      choice(name, "every value"),
      ...(values ?? []).map((value) => choice(`${name}=${value}`)),
    ]);
  const fromText = (typed: string) =>
    (OPERATOR.test(typed) || typed.includes(" as ")) &&
    !listed().some(({ label }) => label === typed)
      ? [choice(typed, "as typed")]
      : [];
  return (
    <Picker placeholder="Search, or type name=value" choices={listed} fromText={fromText}>
      {children}
    </Picker>
  );
}
