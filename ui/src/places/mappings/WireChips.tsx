import { ArrowLeft, ArrowLeftRight, ArrowRight } from "lucide-react";
import type { Direction } from "../../backend";
import { Conjunction } from "../../shared/records/chips";
import type { Wire } from "./wires";

const ARROWS = { outbound: ArrowRight, inbound: ArrowLeft, both: ArrowLeftRight };

export function DirectionArrow({ direction }: { direction: Direction }) {
  const Arrow = ARROWS[direction];
  return <Arrow className="muted" role="img" aria-label={direction} />;
}

export function WireChips({ wire }: { wire: Wire }) {
  return (
    <span className="row wrap">
      <Conjunction when={wire.conditions.local} />
      <DirectionArrow direction={wire.direction} />
      <Conjunction when={wire.conditions.other} />
    </span>
  );
}
