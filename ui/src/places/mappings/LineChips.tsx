import { ArrowLeft, ArrowLeftRight, ArrowRight } from "lucide-react";
import type { Direction } from "../../backend";
import { Conjunction, GrantChip } from "../../shared/records/chips";
import { useFederation } from "../../workspace/store";
import type { Side } from "./columns";
import type { MappingLine } from "./lines";

const ARROWS = { outbound: ArrowRight, inbound: ArrowLeft, both: ArrowLeftRight };

export function DirectionArrow({ direction }: { direction: Direction }) {
  const Arrow = ARROWS[direction];
  return <Arrow className="muted" role="img" aria-label={direction} />;
}

export function LineChips({ line }: { line: MappingLine }) {
  const row = useFederation().get("row", line.rows[0] ?? -1);
  const granted = line.direction === "inbound" ? "local" : "other";
  const chips = (side: Side) =>
    row?.value && side === granted ? (
      <GrantChip row={row} />
    ) : (
      <Conjunction when={line.conditions[side]} />
    );
  return (
    <span className="row wrap">
      {chips("local")}
      <DirectionArrow direction={line.direction} />
      {chips("other")}
    </span>
  );
}
