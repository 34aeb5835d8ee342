import { Pencil, Plus } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Id, Row } from "../../backend";
import { Button } from "../../kit/Button";
import { Dialog } from "../../kit/Dialog";
import { Field, TextField } from "../../kit/inputs";
import { Notice } from "../../kit/notices";
import { add, update } from "../../workspace/edits";
import type { Stored } from "../../workspace/federation";
import { select } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { termOf } from "../../workspace/terms";
import { ConditionList, ConditionPicker } from "./ConditionPicker";
import { TermChip } from "./chips";

interface RowDialogProps {
  table: Row["table"];
  /** The row to change; without it, one is added. */
  row?: Stored<"row">;
  /** Shown above the row, such as a choice of table. */
  children?: ReactNode;
}

export function RowDialog({ table, row, children }: RowDialogProps) {
  const federation = useFederation();
  const [from, to] = federation.vocabularies(table);
  const [when, setWhen] = useState(row?.when ?? []);
  const [grant, setGrant] = useState(row?.grant);
  const [template, setTemplate] = useState(row?.value ?? "");
  const copiesText =
    grant?.value === null && federation.get("attribute", grant.attribute)?.type === "text";
  const value = (copiesText && template) || undefined;
  const name = (owner: Id | null) => federation.nameOf(owner);

  async function save() {
    if (!grant) return;
    if (row) await update(row, { when, grant, value });
    else select(await add({ kind: "row", table, when, grant, value }));
  }

  return (
    <Dialog
      title={row ? "Change the row" : "New row"}
      text="A row grants its claim to whoever meets all of its conditions."
      action={{ label: row ? "Change row" : "Add row", disabled: !grant, run: save }}
    >
      {children}
      <Field label={`When, in ${name(from)}`}>
        <ConditionList owner={from} conditions={when} onChange={setWhen} />
      </Field>
      <Field
        label={`Grant, in ${name(to)}`}
        help={grant?.value === null && "Every value that meets the first condition is copied."}
      >
        <div className="row">
          {grant && <TermChip term={grant} />}
          <ConditionPicker owner={to} shape="term" onPick={(picked) => setGrant(termOf(picked))}>
            <Button look="quiet" icon={grant ? Pencil : Plus}>
              {grant ? "Change" : "Choose a claim"}
            </Button>
          </ConditionPicker>
        </div>
      </Field>
      {copiesText && (
        <TextField
          label="Copy as"
          className="mono"
          placeholder="Optional, such as {}@north.example"
          help="{} stands for the value, and {*} for what the star of its pattern matched."
          value={template}
          onChange={setTemplate}
        />
      )}
      {grant && when.length === 0 && (
        <Notice severity="warning">With no condition, everyone is granted this claim.</Notice>
      )}
    </Dialog>
  );
}
