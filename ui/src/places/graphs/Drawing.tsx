// biome-ignore-all lint/a11y/useSemanticElements: SVG has no buttons.

import type { ElkPoint } from "elkjs/lib/elk-api";
import { memo, type Ref } from "react";
import { useDomainColour } from "../../shared/records/DomainMark";
import type { Layout, PlacedLink, PlacedNode } from "./geometry";
import { fitted, LINE_HEIGHT, PADDING, TITLE_HEIGHT } from "./measure";

/** So many lines are drawn faintly, until one of their ends is selected. */
const CROWD = 100;

interface NodeEvents {
  onSelect: (id: string) => void;
  /** Enter or a double click. */
  onOpen: (id: string) => void;
}

interface DrawingProps extends NodeEvents {
  layout: Layout;
  label: string;
  selected: string | undefined;
  ref: Ref<SVGSVGElement>;
}

/** Only rectangles, paths and text, in one system of coordinates: picture.ts relies on that. */
export const Drawing = memo(({ layout, label, selected, ref, ...events }: DrawingProps) => {
  const { width, height, nodes, isTiled } = layout;
  const touches = ({ from, to }: PlacedLink) => from === selected || to === selected;
  const links = isTiled ? layout.links.filter((link) => link.tone || touches(link)) : layout.links;
  const ends = new Set(isTiled ? links.flatMap(({ from, to }) => [from, to]) : []);
  const rank = (link: PlacedLink) => Number(touches(link)) + 2 * Number(!!link.tone);
  const recedes = links.length > CROWD || nodes.some(({ tone }) => tone) || links.some(touches);
  const shape = (node: PlacedNode) => (
    <NodeShape
      key={node.id}
      node={node}
      selected={node.id === selected}
      isAside={ends.size > 0 && !ends.has(node.id)}
      {...events}
    />
  );
  return (
    <svg
      ref={ref}
      role="group"
      className={`drawing-sheet ${recedes ? "recedes" : ""} ${isTiled ? "tiled" : ""}`}
      aria-label={label}
      viewBox={`0 0 ${width} ${height}`}
    >
      {nodes.filter(({ isOpen }) => isOpen || isTiled).map(shape)}
      {links
        .toSorted((a, b) => rank(a) - rank(b))
        .map((link, index) => (
          <LinkShape key={index} link={link} near={touches(link)} />
        ))}
      {nodes.filter(({ isOpen }) => !isOpen && !isTiled).map(shape)}
    </svg>
  );
});

function NodeShape(props: NodeEvents & { node: PlacedNode; selected: boolean; isAside: boolean }) {
  const { id, kind, owner, label, lines, tone, isOpen, x, y, width, height } = props.node;
  const notes = isOpen ? [] : lines;
  return (
    <g
      role="button"
      tabIndex={0}
      className={`graph-node is-${isOpen ? "open" : kind} ${tone ?? (props.isAside ? "aside" : "")}`}
      aria-pressed={props.selected}
      {...useDomainColour(owner)}
      onFocus={() => props.onSelect(id)}
      onDoubleClick={() => props.onOpen(id)}
      onKeyDown={({ key }) => key === "Enter" && props.onOpen(id)}
    >
      <title>{[label, ...notes].join("\n")}</title>
      <rect {...{ x, y, width, height }} rx={kind === "junction" ? height / 2 : 7} />
      <text className="name" x={x + PADDING} y={y + 20}>
        {fitted(label)}
      </text>
      {notes.map((line, index) => (
        <text key={index} x={x + PADDING} y={y + TITLE_HEIGHT + 8 + index * LINE_HEIGHT}>
          {fitted(line)}
        </text>
      ))}
    </g>
  );
}

function LinkShape({ link, near }: { link: PlacedLink; near: boolean }) {
  const { points, labelBox, label, tone, dashed } = link;
  const [before, end] = points.slice(-2);
  return (
    <g className={`graph-link ${tone ?? (near ? "near" : "")} ${dashed ? "dashed" : ""}`}>
      {label && <title>{label}</title>}
      <path className="course" d={`M${points.map(({ x, y }) => `${x},${y}`).join("L")}`} />
      {before && end && <path className="head" d={arrowhead(before, end)} />}
      {labelBox && (
        <text x={labelBox.x + PADDING / 2} y={labelBox.y + 13}>
          {fitted(label)}
        </text>
      )}
    </g>
  );
}

function arrowhead(from: ElkPoint, tip: ElkPoint): string {
  const angle = Math.atan2(tip.y - from.y, tip.x - from.x);
  const barb = (turn: number) =>
    `${tip.x - 9 * Math.cos(angle + turn)},${tip.y - 9 * Math.sin(angle + turn)}`;
  return `M${tip.x},${tip.y}L${barb(0.45)}L${barb(-0.45)}z`;
}
