import { type PointerEvent as ReactPointerEvent, useEffect, useEffectEvent, useState } from "react";
import type { Term } from "../../backend";
import type { Side } from "./columns";

/** An attribute or a value on one side, at which a line can start or end. */
export interface Handle {
  side: Side;
  term: Term;
}

/** An item of the other column, or the line with this key. */
export type DropTarget = Handle | { line: string };

export interface Drag {
  from: Handle;
  /** Both in the window's coordinates. */
  startY: number;
  at: { x: number; y: number };
  over?: DropTarget;
}

const SLOP = 5;

/**
 * A line being drawn with the pointer. Escape, or letting go over nothing, drops it. Once let go
 * over a target it is `landing`, until `onDrop` has ended and the canvas `isCurrent`.
 */
export function useLineDrag(
  onDrop: (from: Handle, to: DropTarget) => Promise<unknown>,
  isCurrent: boolean,
) {
  const [pressed, setPressed] = useState<Drag>();
  const [drag, setDrag] = useState<Drag>();
  const [landing, setLanding] = useState<Drag & { isDone?: boolean }>();
  if (landing?.isDone && isCurrent) setLanding(undefined);
  const drop = useEffectEvent(async (dropped: Drag, target: DropTarget) => {
    setLanding(dropped);
    await onDrop(dropped.from, target);
    setLanding((latest) => (latest === dropped ? { ...dropped, isDone: true } : latest));
  });

  useEffect(() => {
    if (!pressed) return;
    const listening = new AbortController();
    const end = () => {
      setPressed(undefined);
      setDrag(undefined);
    };
    const move = ({ clientX: x, clientY: y }: PointerEvent) => {
      if (Math.hypot(x - pressed.at.x, y - pressed.at.y) < SLOP) return;
      setDrag({ ...pressed, at: { x, y }, over: targetAt(x, y, pressed.from.side) });
    };
    const release = ({ clientX, clientY }: PointerEvent) => {
      const target = targetAt(clientX, clientY, pressed.from.side);
      end();
      if (target) void drop({ ...pressed, at: { x: clientX, y: clientY } }, target);
    };
    addEventListener("pointermove", move, listening);
    addEventListener("pointerup", release, listening);
    addEventListener("pointercancel", end, listening);
    addEventListener("keydown", (event) => event.key === "Escape" && end(), listening);
    return () => listening.abort();
  }, [pressed]);

  function press(from: Handle, event: ReactPointerEvent) {
    if (event.button !== 0) return;
    const { top, height } = event.currentTarget.getBoundingClientRect();
    setPressed({ from, startY: top + height / 2, at: { x: event.clientX, y: event.clientY } });
  }

  return { drag, landing, isPressed: !!pressed, press };
}

function targetAt(x: number, y: number, from: Side): DropTarget | undefined {
  const element = document.elementFromPoint(x, y);
  const line = element?.closest(".node")?.closest<SVGElement>("[data-line]")?.dataset.line;
  if (line) return { line };
  const { side, attribute, value } = element?.closest<HTMLElement>("[data-side]")?.dataset ?? {};
  if (!side || side === from) return undefined;
  return { side: side as Side, term: { attribute: Number(attribute), value: value ?? null } };
}
