import { Spline } from "lucide-react";
import { useState } from "react";
import { SearchBox } from "../kit/inputs";
import { Empty, Spacer } from "../kit/layout";
import { Badge } from "../kit/notices";
import { type Column, Table } from "../kit/Table";
import { count, matches } from "../kit/text";
import { Conjunction } from "../workspace/chips";
import { useFederation } from "../workspace/store";
import type { Side } from "./columns";
import type { Board } from "./useBoard";
import { DirectionArrow } from "./WireChips";
import type { Wire } from "./wires";

/** The same lines as on the canvas, one to a row. */
export function WireTable({ board }: { board: Board }) {
  const federation = useFederation();
  const [query, setQuery] = useState("");
  if (board.wires.length === 0) {
    return (
      <Empty icon={Spline} title="No lines yet" text="Draw one on the canvas, or add a row." />
    );
  }
  const shown = board.wires.filter((wire) => matches(query, wire.text));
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
        <DirectionArrow direction={wire.direction} />
        <span className="muted" aria-hidden>
          {wire.direction}
        </span>
        {board.escalations.opens(wire) && <Badge tone="error">escalation</Badge>}
      </>
    ),
  };
  return (
    <>
      <div className="bar secondary">
        <span className="muted">{count(shown.length, "line")}</span>
        <Spacer />
        <SearchBox label="Search lines" value={query} onChange={setQuery} />
      </div>
      <Table
        label="Lines"
        items={shown}
        columns={[side("local"), direction, side("other")]}
        keyOf={({ key }) => key}
        selected={board.wire}
        onSelect={({ key }) => board.select({ wire: key })}
        onDelete={board.erase}
      />
    </>
  );
}
