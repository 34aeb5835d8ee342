// biome-ignore-all lint/a11y/useSemanticElements: SVG has no lists.
// biome-ignore-all lint/a11y/useFocusableInteractive: the matrix holds the focus for its cells.
// biome-ignore-all lint/a11y/noStaticElementInteractions: Focus on… does from the keyboard what a heading does.
// biome-ignore-all lint/a11y/noNoninteractiveElementToInteractiveRole: the picture is the list.
import { type KeyboardEvent, memo, type Ref, useEffect, useRef } from "react";
import type { DomainLink, GraphMatrix, MatrixCell, MatrixHeading } from "../../backend";
import { useDomainColour } from "../../shared/records/DomainMark";
import { domainKey, pairKey, strongest, type Tone } from "./graph";
import { fitted, labelWidth } from "./measure";
import {
  CAPTION_LINE,
  cellText,
  LONGEST_HEADING,
  MARGIN,
  MARK,
  type MatrixLayout,
  type Panel,
} from "./panels";

interface Sheet {
  matrix: GraphMatrix;
  /** Those that the cells refer to. */
  links: DomainLink[];
  /** Of a lit path, by pair of domains. */
  tones: Record<string, Tone | undefined>;
  layout: MatrixLayout;
  onSelect: (node: string) => void;
  /** A double click on a heading, or Enter on a cell of its row. */
  onOpen: (node: string) => void;
  onSelectLinks: (links: DomainLink[]) => void;
}

interface Props extends Sheet {
  label: string;
  selected: DomainLink | undefined;
  ref: Ref<SVGSVGElement>;
}

const SELECTED = "selected-pair";

/** The line that an arrow key keeps to, and the way along it. */
const MOVES: Record<string, ["row" | "column", 1 | -1]> = {
  ArrowRight: ["row", 1],
  ArrowLeft: ["row", -1],
  ArrowDown: ["column", 1],
  ArrowUp: ["column", -1],
};

const linksOf = (cell: MatrixCell, links: DomainLink[]) =>
  cell.links.flatMap((index) => links[index] ?? []);

/** Domains against domains. Arrow keys go from one filled cell to the next. */
export function MatrixDrawing({ label, selected, ref, ...sheet }: Props) {
  const { matrix, links, layout } = sheet;
  const index = selected ? links.indexOf(selected) : -1;
  const chosen = matrix.cells.find((cell) => cell.links.includes(index));
  const outline = useRef<SVGGElement>(null);
  useEffect(() => {
    if (chosen) outline.current?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }, [chosen]);

  function onKeyDown(event: KeyboardEvent) {
    const domain = chosen && matrix.rows[chosen.row]?.domain;
    if (event.key === "Enter" && typeof domain === "number") return sheet.onOpen(domainKey(domain));
    const [axis, way = 1] = MOVES[event.key] ?? [];
    if (!axis) return;
    event.preventDefault();
    const line = matrix.cells.filter((cell) => cell[axis] === chosen?.[axis]);
    // Past the end of a line it goes on in reading order, so that every cell can be reached.
    const after = (cells: MatrixCell[]) => chosen && cells[cells.indexOf(chosen) + way];
    const next = after(line) ?? after(matrix.cells) ?? chosen ?? matrix.cells[0];
    if (next) sheet.onSelectLinks(linksOf(next, links));
  }

  return (
    <svg
      ref={ref}
      role="listbox"
      tabIndex={0}
      className="drawing-sheet graph-matrix"
      aria-label={`${label}. ${matrix.caption.join(" ")}`}
      aria-activedescendant={chosen && SELECTED}
      viewBox={`0 0 ${layout.width} ${layout.height}`}
      onKeyDown={onKeyDown}
    >
      <Cells {...sheet} />
      {chosen && (
        <g
          ref={outline}
          role="option"
          id={SELECTED}
          aria-selected
          aria-label={titleOf(chosen, sheet)}
        >
          <rect className="chosen" {...layout.placeOf(chosen)} {...layout.cell} rx={3} />
        </g>
      )}
    </svg>
  );
}

function titleOf(cell: MatrixCell, { matrix, links }: Sheet) {
  const [only, another] = linksOf(cell, links);
  const ends = `${matrix.rows[cell.row]?.label} → ${matrix.columns[cell.column]?.label}`;
  return `${ends}: ${another ? cell.count : only?.text}`;
}

/** There may be thousands, which a change of the selection must not draw again. */
const Cells = memo((sheet: Sheet) => {
  const { matrix, links, tones, layout } = sheet;
  const { width, height } = layout.cell;
  return (
    <>
      <g aria-hidden>
        <MatrixKey matrix={matrix} tones={tones} />
        {layout.panels.map((panel) => (
          <Frame key={`${panel.x} ${panel.y}`} panel={panel} sheet={sheet} />
        ))}
      </g>
      {matrix.cells.map((cell) => {
        const [{ x, y }, own] = [layout.placeOf(cell), linksOf(cell, links)];
        const tone = strongest(own.map((link) => tones[pairKey(link)])) ?? "";
        return (
          <g
            role="option"
            aria-selected={false}
            key={`${cell.row} ${cell.column}`}
            className={`graph-cell weight-${cell.weight} ${cell.is_broken ? "broken" : ""} ${tone}`}
            onPointerDown={() => sheet.onSelectLinks(own)}
          >
            <title>{titleOf(cell, sheet)}</title>
            <rect x={x + 1.5} y={y + 1.5} width={width - 3} height={height - 3} rx={2} />
            <text x={x + width / 2} y={y + height / 2 + 4}>
              {cellText(cell)}
            </text>
          </g>
        );
      })}
    </>
  );
});

function Frame({ panel: { x, y, rows, columns }, sheet }: { panel: Panel; sheet: Sheet }) {
  const { width, height } = sheet.layout.cell;
  const rules = (count: number, rule: (index: number) => string) =>
    Array.from({ length: count + 1 }, (_, index) => rule(index)).join("");
  const level = rules(rows.length, (row) => `M${x},${y + row * height}h${columns.length * width}`);
  const upright = rules(columns.length, (it) => `M${x + it * width},${y}v${rows.length * height}`);
  return (
    <>
      <path className="rules" d={level + upright} />
      {rows.map((heading, index) => (
        <Heading
          key={index}
          {...{ heading, sheet }}
          mark={{ x: x - 7, y: y + index * height + 3, width: 4, height: height - 6 }}
          at={{ x: x - MARK, y: y + (index + 0.5) * height + 4 }}
        />
      ))}
      {columns.map((heading, index) => (
        <Heading
          key={index}
          isTurned
          {...{ heading, sheet }}
          mark={{ x: x + index * width + 3, y: y - 7, width: width - 6, height: 4 }}
          at={{ x: x + (index + 0.5) * width + 4, y: y - MARK }}
        />
      ))}
    </>
  );
}

interface HeadingProps {
  heading: MatrixHeading;
  sheet: Sheet;
  mark: { x: number; y: number; width: number; height: number };
  at: { x: number; y: number };
  isTurned?: boolean;
}

function Heading({ heading: { domain, label }, sheet, mark, at, isTurned }: HeadingProps) {
  const onDomain = (act: (node: string) => void) =>
    domain === null ? undefined : () => act(domainKey(domain));
  return (
    <g
      className={`graph-heading ${isTurned ? "is-column" : "is-row"}`}
      {...useDomainColour(domain)}
      onPointerDown={onDomain(sheet.onSelect)}
      onDoubleClick={onDomain(sheet.onOpen)}
    >
      <title>{label}</title>
      {domain !== null && <rect {...mark} />}
      <text {...at} transform={isTurned ? `rotate(-90 ${at.x} ${at.y})` : undefined}>
        {fitted(label, LONGEST_HEADING)}
      </text>
    </g>
  );
}

function MatrixKey({
  matrix: { caption, weights, cells },
  tones,
}: Pick<Sheet, "matrix" | "tones">) {
  const lit = Object.values(tones);
  const entries = [
    ...weights.map(({ text }, index) => ({ text, look: `weight-${index}` })),
    ...(cells.some((it) => it.is_broken) ? [{ text: "! no route", look: "broken" }] : []),
    ...(lit.includes("highlighted") ? [{ text: "the path", look: "highlighted" }] : []),
    ...(lit.includes("failed") ? [{ text: "where it fails", look: "failed" }] : []),
  ];
  const y = MARGIN + caption.length * CAPTION_LINE;
  let next = MARGIN;
  return (
    <>
      {caption.map((sentence, index) => (
        <text key={sentence} x={MARGIN} y={MARGIN + 10 + index * CAPTION_LINE}>
          {sentence}
        </text>
      ))}
      {entries.map(({ text, look }) => {
        const x = next;
        next += labelWidth(text) + 24;
        return (
          <g key={look} className={`graph-swatch ${look}`}>
            <rect x={x} y={y} width={14} height={14} rx={2} />
            <text x={x + 19} y={y + 11}>
              {text}
            </text>
          </g>
        );
      })}
    </>
  );
}
