// biome-ignore-all lint/a11y/noStaticElementInteractions: the keyboard reaches lines through the inspector and the table.
import { count } from "../../kit/text";
import type { Side } from "./columns";
import { curve, type End, type Stroke } from "./geometry";
import type { Wire } from "./wires";

const ARROW = 8;

interface StrokesProps {
  strokes: Stroke[];
  width: number;
  /** The wires to bring out; the others recede while there are any. */
  lit: ReadonlySet<Wire>;
  escalates: (wire: Wire) => boolean;
  onPick: (wires: Wire[]) => void;
}

export function Strokes({ strokes, width, lit, escalates, onPick }: StrokesProps) {
  const isLit = (stroke: Stroke) => stroke.wires.some((wire) => lit.has(wire));
  // What is drawn last lies on top.
  const ordered = [...strokes.filter((stroke) => !isLit(stroke)), ...strokes.filter(isLit)];
  return ordered.map((stroke) => {
    const { wires, local, other } = stroke;
    const [first] = wires;
    if (!first) return null;
    const alarming = wires.some(escalates);
    const look = isLit(stroke)
      ? "lit"
      : lit.size > 0
        ? "dim"
        : [...local, ...other].every((end) => end.inView)
          ? ""
          : "away";
    return (
      <g
        key={first.key}
        className={`stroke ${look} ${alarming ? "escalates" : ""}`}
        data-wire={wires.length === 1 ? first.key : undefined}
        onMouseDown={() => onPick(wires)}
      >
        <title>{wires.length === 1 ? first.text : count(wires.length, "line")}</title>
        <Shape
          stroke={stroke}
          first={first}
          width={width}
          alarming={alarming}
          lit={look === "lit"}
        />
      </g>
    );
  });
}

function Shape(props: {
  stroke: Stroke;
  first: Wire;
  width: number;
  alarming: boolean;
  lit: boolean;
}) {
  const { stroke, first, width, alarming, lit } = props;
  const { wires, local, other, junction } = stroke;
  const points = {
    local: wires.some(({ direction }) => direction !== "outbound"),
    other: wires.some(({ direction }) => direction !== "inbound"),
  };
  const x = { local: ARROW, other: width - ARROW };
  const [from, to] = [local[0]?.y ?? 0, other[0]?.y ?? 0];
  const path =
    junction === undefined
      ? curve(x.local, from, x.other, to)
      : [
          ...local.map((end) => curve(x.local, end.y, width / 2, junction)),
          ...other.map((end) => curve(width / 2, junction, x.other, end.y)),
        ].join("");
  const tips = (side: Side, ends: End[]) =>
    ends.map(({ y }) => {
      const edge = side === "local" ? 0 : width;
      return points[side]
        ? `M${edge},${y}L${x[side]},${y - 4}v8z`
        : `M${edge},${y - 0.75}H${x[side]}v1.5H${edge}z`;
    });
  const bundled =
    wires.length > 1 && (junction !== undefined || (local[0]?.inView && other[0]?.inView));
  const plain = bundled ? count(wires.length, first.joined ? "row" : "line") : first.label;
  const label = alarming && lit ? [plain, "escalation"].filter(Boolean).join(" · ") : plain;
  const labelWidth = 16 + 6.2 * label.length;
  return (
    <>
      <path className="reach" d={path} />
      <path className="line" d={path} />
      <path className="tip" d={[...tips("local", local), ...tips("other", other)].join("")} />
      {alarming && (
        <g transform={`translate(${x.other - 14} ${to})`}>
          <circle r={8} />
          <text y={4}>!</text>
        </g>
      )}
      {label && (
        <g className="node" transform={`translate(${width / 2} ${junction ?? (from + to) / 2})`}>
          <rect x={-labelWidth / 2} y={-10} width={labelWidth} height={20} rx={10} />
          <text y={4}>{label}</text>
        </g>
      )}
    </>
  );
}
