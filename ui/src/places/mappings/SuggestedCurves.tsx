// biome-ignore-all lint/a11y/noStaticElementInteractions: the keyboard reaches suggestions through the inspector and the table.

import { useMemo } from "react";
import { EscalationMark } from "./Curves";
import type { Column, Side } from "./columns";
import { curvePath, curvesInView, place } from "./geometry";
import type { Editor } from "./useEditor";

interface SuggestedCurvesProps {
  editor: Editor;
  columns: Record<Side, Column>;
  scroll: Record<Side, number>;
  width: number;
  height: number;
}

/** Each attribute's best suggestion, and the one in hand, as dashed lines. */
export function SuggestedCurves({ editor, columns, scroll, width, height }: SuggestedCurvesProps) {
  const { suggestions, offered } = editor;
  const { local, other } = columns;
  const placed = useMemo(() => {
    const shown = new Set([...suggestions.best, ...(offered ? [offered] : [])]);
    const lines = [...shown].flatMap(({ drawn, whole }) => (drawn.length > 0 ? drawn : [whole]));
    return place(lines, { local, other });
  }, [suggestions.best, offered, local, other]);
  return curvesInView(placed, scroll, height).map(({ lines, local: [from], other: [to] }) => {
    const line = lines.find(({ key }) => key === offered?.whole.key) ?? lines[0];
    const suggestion = line && suggestions.find(line.key);
    if (!line || !suggestion || !from || !to) return null;
    const isAway = offered || editor.highlighted.size > 0 || !from.inView || !to.inView;
    const look = suggestion === offered ? "highlighted" : isAway ? "dim" : "";
    const escalates = suggestion.escalations.length > 0;
    const path = curvePath(0, from.y, width, to.y);
    return (
      <g
        key={`${from.y} ${to.y}`}
        className={`suggested ${look} ${escalates ? "escalates" : ""}`}
        onMouseDown={() => editor.select({ line: line.key })}
      >
        <title>{`Suggested: ${lines.length > 1 ? suggestion.whole.text : line.text}`}</title>
        <path className="reach" d={path} />
        <path className="line" d={path} />
        {escalates && <EscalationMark x={14} y={from.y} />}
      </g>
    );
  });
}
