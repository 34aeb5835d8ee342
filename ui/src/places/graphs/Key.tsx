/** What the lines of a drawing mean. It is part of the drawing, so that a saved picture has it. */
import type { Weight } from "../../backend";
import type { GraphKind } from "../../workspace/addresses";
import type { Size } from "./geometry";
import type { GraphLink } from "./graph";
import { labelWidth } from "./measure";

const WORDS = {
  calls: { solid: "as the requester", dashed: "as itself", counted: "calls" },
  delegations: { solid: "rows", dashed: "entrusted service", counted: "rows" },
};

const MARGIN = 16;
const SAMPLE = 26;
const LINE = 20;

interface Entry {
  text: string;
  look: string;
  x: number;
  y: number;
}

export type PlacedKey = Size & { entries: Entry[] };

/** The classes of graphs.css that give a line its width, dashes and warning colour. */
export function lookOf({ count, isSummed, dashed, broken }: GraphLink, weights: Weight[]) {
  const rank = weights.filter(({ most }) => most < count).length;
  const weight = isSummed ? Math.min(rank, Math.max(0, weights.length - 1)) : 0;
  return `weight-${weight} ${dashed ? "dashed" : ""} ${broken ? "broken" : ""}`;
}

/** Only of what is drawn. It stands above the drawing, where `y` is negative. */
export function keyOf(links: GraphLink[], kind: GraphKind, weights: Weight[]): PlacedKey {
  const { solid, dashed, counted } = WORDS[kind];
  const styles: [string, string, (link: GraphLink) => unknown][] = [
    [solid, "", (link) => !link.dashed],
    [dashed, "dashed", (link) => link.dashed],
    ["no route", "broken", (link) => link.broken],
    ["the path", "highlighted", (link) => link.tone === "highlighted"],
    ["where it fails", "failed", (link) => link.tone === "failed"],
  ];
  const hasWeights = weights.length > 1 && links.some(({ isSummed }) => isSummed);
  const lines = [
    styles.filter(([, , applies]) => links.some(applies)).map(([text, look]) => ({ text, look })),
    (hasWeights ? weights : []).map(({ text }, index) => ({
      text: index === weights.length - 1 ? `${text} ${counted}` : text,
      look: `weight-${index}`,
    })),
  ].filter(({ length }) => length > 0);
  const height = lines.length > 0 ? lines.length * LINE + 8 : 0;
  let width = 0;
  const entries = lines.flatMap((line, index) => {
    let next = MARGIN;
    return line.map((entry) => {
      const x = next;
      next += SAMPLE + labelWidth(entry.text) + 12;
      width = Math.max(width, next);
      return { ...entry, x, y: (index + 1) * LINE - height };
    });
  });
  return { width, height, entries };
}

export function Key({ entries }: PlacedKey) {
  return entries.map(({ text, look, x, y }) => (
    <g key={`${look} ${text}`} className={`graph-key ${look}`}>
      <path className="course" d={`M${x},${y - 4}h${SAMPLE}`} />
      <text x={x + SAMPLE + 6} y={y}>
        {text}
      </text>
    </g>
  ));
}
