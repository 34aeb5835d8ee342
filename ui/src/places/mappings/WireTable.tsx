import { FileOutput, Lightbulb, Spline } from "lucide-react";
import { useState } from "react";
import { Button } from "../../kit/Button";
import { showDialog } from "../../kit/Dialog";
import { SearchBox } from "../../kit/inputs";
import { Empty, Spacer } from "../../kit/layout";
import { Badge } from "../../kit/notices";
import { type Column, Table } from "../../kit/Table";
import { count, matches } from "../../kit/text";
import { ROWS } from "../../shared/importing/aim";
import { ExportTablesDialog } from "../../shared/importing/ExportTablesDialog";
import { ImportButton } from "../../shared/importing/starting";
import { Conjunction } from "../../shared/records/chips";
import { useFederation } from "../../workspace/store";
import type { Side } from "./columns";
import { SuggestionsToggle } from "./Suggestions";
import type { Board } from "./useBoard";
import { DirectionArrow } from "./WireChips";
import type { Wire } from "./wires";

/** The same lines as on the canvas, one to a row. */
export function WireTable({ board }: { board: Board }) {
  const federation = useFederation();
  const [query, setQuery] = useState("");
  const { best, find } = board.suggestions;
  const importButton = board.owners.other === null && (
    <ImportButton owner={board.owners.local} readings={ROWS} />
  );
  if (board.wires.length + best.length === 0) {
    return (
      <Empty icon={Spline} title="No lines yet" text="Draw one on the canvas, or add a row.">
        {importButton}
      </Empty>
    );
  }
  const isFound = (wire: Wire) => matches(query, wire.text);
  const shown = board.wires.filter(isFound);
  const suggested = best.map(({ whole }) => whole).filter(isFound);
  const side = (side: Side): Column<Wire> => ({
    title: `In ${federation.nameOf(board.owners[side])}${board.owners[side] === null ? ", the federation" : ""}`,
    width: "1fr",
    cell: (wire) => <Conjunction when={wire.conditions[side]} />,
  });
  const direction: Column<Wire> = {
    title: "Direction",
    width: "190px",
    cell: (wire) => (
      <>
        {find(wire.key) ? (
          <Badge icon={Lightbulb} title={find(wire.key)?.reasons.join(" ")}>
            suggested
          </Badge>
        ) : (
          <>
            <DirectionArrow direction={wire.direction} />
            <span className="muted" aria-hidden>
              {wire.direction}
            </span>
          </>
        )}
        {(board.escalations.opens(wire) || !!find(wire.key)?.escalations.length) && (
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
        <SuggestionsToggle board={board} />
        {importButton}
        {importButton && (
          <Button
            icon={FileOutput}
            onClick={() => showDialog(<ExportTablesDialog of={board.owners.local} />)}
          >
            Export…
          </Button>
        )}
        <SearchBox label="Search lines" value={query} onChange={setQuery} />
      </div>
      <Table
        label="Lines"
        items={[...shown, ...suggested]}
        columns={[side("local"), direction, side("other")]}
        keyOf={({ key }) => key}
        selected={board.wire ?? board.suggestion?.whole}
        onSelect={({ key }) => board.select({ wire: key })}
        onDelete={(wire) => wire.rows.length > 0 && board.erase(wire)}
      />
    </>
  );
}
