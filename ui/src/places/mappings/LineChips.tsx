import { ArrowLeft, ArrowLeftRight, ArrowRight } from "lucide-react";
import type { Direction } from "../../backend";
import { Conjunction } from "../../shared/records/chips";
import type { MappingLine } from "./lines";

const ARROWS = { outbound: ArrowRight, inbound: ArrowLeft, both: ArrowLeftRight };

export function DirectionArrow({ direction }: { direction: Direction }) {
  const Arrow = ARROWS[direction];
  return <Arrow className="muted" role="img" aria-label={direction} />;
}

export function LineChips({ line }: { line: MappingLine }) {
  return (
    <span className="row wrap">
      <Conjunction when={line.conditions.local} />
      <DirectionArrow direction={line.direction} />
      <Conjunction when={line.conditions.other} />
    </span>
  );
}
