import { FileOutput, Lightbulb, Spline } from "lucide-react";
import { useState } from "react";
import { DialogButton } from "../../kit/Dialog";
import { SearchBox } from "../../kit/inputs";
import { Empty, Spacer } from "../../kit/layout";
import { Badge } from "../../kit/notices";
import { type Column, Table } from "../../kit/Table";
import { count, matches } from "../../kit/text";
import { ROWS } from "../../shared/importing/defaults";
import { ExportTablesDialog } from "../../shared/importing/ExportTablesDialog";
import { ImportButton } from "../../shared/importing/startImport";
import { Conjunction } from "../../shared/records/chips";
import { useFederation } from "../../workspace/store";
import type { Side } from "./columns";
import { DirectionArrow } from "./LineChips";
import type { MappingLine } from "./lines";
import { SuggestionsToggle } from "./Suggestions";
import type { Editor } from "./useEditor";

/** The same lines as on the canvas, one to a row. */
export function LineTable({ editor }: { editor: Editor }) {
  const federation = useFederation();
  const [query, setQuery] = useState("");
  const { best, find } = editor.suggestions;
  const importButton = editor.owners.other === null && (
    <ImportButton owner={editor.owners.local} readings={ROWS} />
  );
  if (editor.lines.length + best.length === 0) {
    return (
      <Empty icon={Spline} title="No lines yet" text="Draw one on the canvas, or add a row.">
        {importButton}
      </Empty>
    );
  }
  const isFound = (line: MappingLine) => matches(query, line.text);
  const shown = editor.lines.filter(isFound);
  const suggested = best.map(({ whole }) => whole).filter(isFound);
  const side = (side: Side): Column<MappingLine> => ({
    title: `In ${federation.nameOf(editor.owners[side])}${editor.owners[side] === null ? ", the federation" : ""}`,
    width: "1fr",
    cell: (line) => <Conjunction when={line.conditions[side]} />,
  });
  const direction: Column<MappingLine> = {
    title: "Direction",
    width: editor.notAgreed.length > 0 ? "280px" : "190px",
    cell: (line) => (
      <>
        {find(line.key) ? (
          <Badge icon={Lightbulb} title={find(line.key)?.reasons.join(" ")}>
            suggested
          </Badge>
        ) : (
          <>
            <DirectionArrow direction={line.direction} />
            <span className="muted" aria-hidden>
              {line.direction}
            </span>
          </>
        )}
        {line.is_not_agreed && <Badge tone="warning">not agreed</Badge>}
        {(editor.escalations.opens(line) || !!find(line.key)?.escalations.length) && (
          <Badge tone="error">escalation</Badge>
        )}
      </>
    ),
  };
  return (
    <>
      <div className="bar secondary">
        <span className="muted">
          {count(shown.length, "line")}
          {suggested.length > 0 && ` · ${count(suggested.length, "suggestion")}`}
        </span>
        <Spacer />
        <SuggestionsToggle editor={editor} />
        {importButton}
        {importButton && (
          <DialogButton icon={FileOutput} dialog={<ExportTablesDialog of={editor.owners.local} />}>
            Export…
          </DialogButton>
        )}
        <SearchBox label="Search lines" value={query} onChange={setQuery} />
      </div>
      <Table
        label="Lines"
        items={[...shown, ...suggested]}
        columns={[side("local"), direction, side("other")]}
        keyOf={({ key }) => key}
        selected={editor.line ?? editor.suggestion?.whole}
        onSelect={({ key }) => editor.select({ line: key })}
        onDelete={(line) => line.rows.length > 0 && editor.erase(line)}
      />
    </>
  );
}
