// biome-ignore-all lint/a11y/noStaticElementInteractions: the keyboard reaches suggestions through the inspector and the table.
import { useMemo } from "react";
import type { Column, Side } from "./columns";
import { curve, place, strokesInView } from "./geometry";
import type { Board } from "./useBoard";

interface SuggestedStrokesProps {
  board: Board;
  columns: Record<Side, Column>;
  scroll: Record<Side, number>;
  width: number;
  height: number;
}

/** Each attribute's best suggestion, and the one in hand, as dashed lines. */
export function SuggestedStrokes({ board, columns, scroll, width, height }: SuggestedStrokesProps) {
  const { suggestions, offered } = board;
  const { local, other } = columns;
  const placed = useMemo(() => {
    const shown = new Set([...suggestions.best, ...(offered ? [offered] : [])]);
    const wires = [...shown].flatMap(({ wires, whole }) => (wires.length > 0 ? wires : [whole]));
    return place(wires, { local, other });
  }, [suggestions.best, offered, local, other]);
  return strokesInView(placed, scroll, height).map(({ wires, local: [from], other: [to] }) => {
    const wire = wires.find(({ key }) => key === offered?.whole.key) ?? wires[0];
    const suggestion = wire && suggestions.find(wire.key);
    if (!wire || !suggestion || !from || !to) return null;
    const isAway = offered || board.lit.size > 0 || !from.inView || !to.inView;
    const look = suggestion === offered ? "lit" : isAway ? "dim" : "";
    const escalates = suggestion.escalations.length > 0;
    const path = curve(0, from.y, width, to.y);
    return (
      <g
        key={`${from.y} ${to.y}`}
        className={`suggested ${look} ${escalates ? "escalates" : ""}`}
        onMouseDown={() => board.select({ wire: wire.key })}
      >
        <title>{`Suggested: ${wires.length > 1 ? suggestion.whole.text : wire.text}`}</title>
        <path className="reach" d={path} />
        <path className="line" d={path} />
        {escalates && (
          <g transform={`translate(14 ${from.y})`}>
            <circle r={8} />
            <text y={4}>!</text>
          </g>
        )}
      </g>
    );
  });
}
