// biome-ignore-all lint/a11y/useSemanticElements: SVG has no buttons.

import type { ElkPoint } from "elkjs/lib/elk-api";
import { memo, type Ref } from "react";
import type { Weight } from "../../backend";
import { useDomainColour } from "../../shared/records/DomainMark";
import type { Layout, PlacedLink, PlacedNode } from "./geometry";
import { Key, lookOf, type PlacedKey } from "./Key";
import { fitted, LINE_HEIGHT, PADDING, TITLE_HEIGHT } from "./measure";

interface NodeEvents {
  onSelect: (id: string) => void;
  /** Enter or a double click. */
  onOpen: (id: string) => void;
}

interface DrawingProps extends NodeEvents {
  layout: Layout & { key: PlacedKey };
  weights: Weight[];
  label: string;
  selected: string | undefined;
  ref: Ref<SVGSVGElement>;
}

/** Only rectangles, paths and text, in one system of coordinates: picture.ts relies on that. */
export const Drawing = memo((props: DrawingProps) => {
  const { layout, weights, label, selected, ref, ...events } = props;
  const { width, height, nodes, links, key, isSpokes } = layout;
  // Spokes do not cross, so nothing needs to recede; and all of them touch their centre.
  const touches = ({ from, to }: PlacedLink) => !isSpokes && (from === selected || to === selected);
  const rank = (link: PlacedLink) => Number(touches(link)) + 2 * Number(!!link.tone);
  const recedes = nodes.some(({ tone }) => tone) || links.some(touches);
  const shape = (node: PlacedNode, index: number) => (
    <NodeShape key={index} node={node} selected={node.id === selected} {...events} />
  );
  return (
    <svg
      ref={ref}
      role="group"
      className={`drawing-sheet ${recedes ? "recedes" : ""} ${isSpokes ? "spokes" : ""}`}
      aria-label={label}
      viewBox={`0 ${-key.height} ${width} ${height}`}
    >
      <Key {...key} />
      {nodes.filter(({ isOpen }) => isOpen).map(shape)}
      {links
        .toSorted((a, b) => rank(a) - rank(b))
        .map((link, index) => (
          <LinkShape key={index} link={link} look={lookOf(link, weights)} near={touches(link)} />
        ))}
      {nodes.filter(({ isOpen }) => !isOpen).map(shape)}
    </svg>
  );
});

function NodeShape(props: NodeEvents & { node: PlacedNode; selected: boolean }) {
  const { id, kind, owner, label, lines, tone, isOpen, x, y, width, height } = props.node;
  const notes = isOpen ? [] : lines;
  return (
    <g
      role="button"
      tabIndex={0}
      className={`graph-node is-${isOpen ? "open" : kind} ${tone ?? ""}`}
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

function LinkShape({ link, look, near }: { link: PlacedLink; look: string; near: boolean }) {
  const { points, labelBox, label, tone } = link;
  const [before, end] = points.slice(-2);
  return (
    <g className={`graph-link ${tone ?? (near ? "near" : "")} ${look}`}>
      {label && <title>{label}</title>}
      <path className="course" d={`M${points.map(({ x, y }) => `${x},${y}`).join("L")}`} />
      {before && end && (
        <path className="head" d={arrowhead(before, end, link.isSummed ? 13 : 9)} />
      )}
      {labelBox && (
        <text x={labelBox.x + PADDING / 2} y={labelBox.y + 13}>
          {fitted(label)}
        </text>
      )}
    </g>
  );
}

function arrowhead(from: ElkPoint, tip: ElkPoint, size: number): string {
  const angle = Math.atan2(tip.y - from.y, tip.x - from.x);
  const barb = (turn: number) =>
    `${tip.x - size * Math.cos(angle + turn)},${tip.y - size * Math.sin(angle + turn)}`;
  return `M${tip.x},${tip.y}L${barb(0.45)}L${barb(-0.45)}z`;
}
