import { Pencil, Plus, Trash2 } from "lucide-react";
import type { Direction } from "../../backend";
import { Button, IconButton } from "../../kit/Button";
import { showDialog } from "../../kit/Dialog";
import { Segmented } from "../../kit/inputs";
import { Inspector, Section } from "../../kit/layout";
import { Notice } from "../../kit/notices";
import { ConditionPicker } from "../../shared/records/ConditionPicker";
import { RowChips } from "../../shared/records/chips";
import { RowDialog } from "../../shared/records/RowDialog";
import { update } from "../../workspace/edits";
import type { Stored } from "../../workspace/federation";
import { select } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { Effect, Escalations } from "./Effect";
import type { MappingLine } from "./lines";
import { NotAgreed } from "./NotAgreed";
import { PatternTrial } from "./PatternTrial";
import type { Editor } from "./useEditor";

const DIRECTIONS: { value: Direction; label: string }[] = [
  { value: "inbound", label: "← Inbound" },
  { value: "both", label: "Both" },
  { value: "outbound", label: "Outbound →" },
];

export function LineInspector({ editor, line }: { editor: Editor; line: MappingLine }) {
  const federation = useFederation();
  const { ends, note } = line;
  const rows = line.rows.flatMap((id) => federation.get("row", id) ?? []);
  return (
    <Inspector
      title={line.text}
      footer={<Effect editor={editor} />}
      tools={
        <IconButton icon={Trash2} label="Delete the line" onClick={() => editor.erase(line)} />
      }
    >
      {(ends || note) && (
        <Section>
          {ends && (
            <Segmented
              label="Direction"
              options={DIRECTIONS}
              value={line.direction}
              onChange={(direction) => editor.redirect(ends, direction)}
            />
          )}
          {note && <Notice severity="warning">{note}</Notice>}
        </Section>
      )}
      <Escalations editor={editor} />
      <NotAgreed editor={editor} />
      {rows.map((row) => (
        <RowSection key={row.id} row={row} />
      ))}
    </Inspector>
  );
}

function RowSection({ row }: { row: Stored<"row"> }) {
  const federation = useFederation();
  const [from, to] = federation.vocabularies(row.table);
  const change = () => {
    select(row.id);
    showDialog(<RowDialog table={row.table} row={row} />);
  };
  return (
    <Section
      title={`From ${federation.nameOf(from)} to ${federation.nameOf(to)}`}
      tools={<IconButton icon={Pencil} label="Change the row" onClick={change} />}
    >
      <RowChips row={row} />
      {row.grant.value === null && !row.value && (
        <p className="help">Every value that meets the first condition is copied as it is.</p>
      )}
      {row.when.map(
        ({ attribute, test }, index) =>
          (test.op === "like" || (index === 0 && row.value)) && (
            <PatternTrial key={index} row={row} condition={index} attribute={attribute} />
          ),
      )}
      <div className="row">
        <ConditionPicker
          owner={from}
          shape="condition"
          onPick={async (condition) => {
            await update(row, { when: [...row.when, condition] });
            select(row.id);
          }}
        >
          <Button icon={Plus}>Add a condition</Button>
        </ConditionPicker>
      </div>
    </Section>
  );
}
