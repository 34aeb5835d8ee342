// biome-ignore-all lint/a11y/noStaticElementInteractions: the keyboard reaches lines through the inspector and the table.
import { count } from "../../kit/text";
import type { Side } from "./columns";
import { type Curve, curvePath, type End } from "./geometry";
import type { MappingLine } from "./lines";

const ARROW = 8;

interface CurvesProps {
  curves: Curve[];
  width: number;
  /** The lines to bring out; the others recede while there are any. */
  highlighted: ReadonlySet<MappingLine>;
  escalates: (line: MappingLine) => boolean;
  onPick: (lines: MappingLine[]) => void;
}

export function Curves({ curves, width, highlighted, escalates, onPick }: CurvesProps) {
  const isHighlighted = (curve: Curve) => curve.lines.some((line) => highlighted.has(line));
  // What is drawn last lies on top.
  const ordered = [
    ...curves.filter((curve) => !isHighlighted(curve)),
    ...curves.filter(isHighlighted),
  ];
  return ordered.map((curve) => {
    const { lines, local, other } = curve;
    const [first] = lines;
    if (!first) return null;
    const alarming = lines.some(escalates);
    const look = isHighlighted(curve)
      ? "highlighted"
      : highlighted.size > 0
        ? "dim"
        : [...local, ...other].every((end) => end.inView)
          ? ""
          : "away";
    return (
      <g
        key={first.key}
        className={`curve ${look} ${alarming ? "escalates" : lines.some((line) => line.is_not_agreed) ? "not-agreed" : ""}`}
        data-line={lines.length === 1 ? first.key : undefined}
        onMouseDown={() => onPick(lines)}
      >
        <title>{lines.length === 1 ? first.text : count(lines.length, "line")}</title>
        <Shape
          curve={curve}
          first={first}
          width={width}
          alarming={alarming}
          highlighted={look === "highlighted"}
        />
      </g>
    );
  });
}

function Shape(props: {
  curve: Curve;
  first: MappingLine;
  width: number;
  alarming: boolean;
  highlighted: boolean;
}) {
  const { curve, first, width, alarming, highlighted } = props;
  const { lines, local, other, junction } = curve;
  const points = {
    local: lines.some(({ direction }) => direction !== "outbound"),
    other: lines.some(({ direction }) => direction !== "inbound"),
  };
  const x = { local: ARROW, other: width - ARROW };
  const [from, to] = [local[0]?.y ?? 0, other[0]?.y ?? 0];
  const path =
    junction === undefined
      ? curvePath(x.local, from, x.other, to)
      : [
          ...local.map((end) => curvePath(x.local, end.y, width / 2, junction)),
          ...other.map((end) => curvePath(width / 2, junction, x.other, end.y)),
        ].join("");
  const tips = (side: Side, ends: End[]) =>
    ends.map(({ y }) => {
      const edge = side === "local" ? 0 : width;
      return points[side]
        ? `M${edge},${y}L${x[side]},${y - 4}v8z`
        : `M${edge},${y - 0.75}H${x[side]}v1.5H${edge}z`;
    });
  const bundled =
    lines.length > 1 && (junction !== undefined || (local[0]?.inView && other[0]?.inView));
  const plain = bundled ? count(lines.length, first.joined ? "row" : "line") : first.label;
  const label = alarming && highlighted ? [plain, "escalation"].filter(Boolean).join(" · ") : plain;
  const labelWidth = 16 + 6.2 * label.length;
  return (
    <>
      <path className="reach" d={path} />
      <path className="line" d={path} />
      <path className="tip" d={[...tips("local", local), ...tips("other", other)].join("")} />
      {alarming && <EscalationMark x={x.other - 14} y={to} />}
      {label && (
        <g className="node" transform={`translate(${width / 2} ${junction ?? (from + to) / 2})`}>
          <rect x={-labelWidth / 2} y={-10} width={labelWidth} height={20} rx={10} />
          <text y={4}>{label}</text>
        </g>
      )}
    </>
  );
}

export function EscalationMark({ x, y }: { x: number; y: number }) {
  return (
    <g transform={`translate(${x} ${y})`}>
      <circle r={8} />
      <text y={4}>!</text>
    </g>
  );
}
