import type { Condition, Line, Term } from "../../backend";
import { visible } from "../../kit/visible";
import type { Federation } from "../../workspace/federation";
import { templateText, termKey, termOf, testText } from "../../workspace/terms";
import type { Side } from "./columns";

/** A line of the core, with what drawing it takes. Each side has the terms at which it ends. */
export interface MappingLine extends Omit<Line, Side>, Record<Side, Term[]> {
  /** Stays the same when its direction changes. */
  key: string;
  conditions: Record<Side, Condition[]>;
  /** Whether it passes through a node: "and", "always", a comparison or a pattern. */
  joined: boolean;
  label: string;
  text: string;
}

/** A node must leave room for the lines at its sides. */
const LONGEST_LABEL = 22;

const ARROWS = { outbound: "→", inbound: "←", both: "↔" };

export const keyBetween = (local: Term, other: Term) =>
  JSON.stringify([termKey(local), termKey(other)]);

export function mappingLineOf(federation: Federation, line: Line): MappingLine {
  const { local, other, direction, ends, rows } = line;
  const template = templateText(ends ? undefined : federation.get("row", rows[0] ?? -1)?.value);
  const [toLocal, toOther] = direction === "inbound" ? [template, ""] : ["", template];
  return {
    ...line,
    key: ends ? keyBetween(...ends) : `row ${rows[0]}`,
    local: local.map(termOf),
    other: other.map(termOf),
    conditions: { local, other },
    joined: !ends,
    label: [labelOf(line, template), line.is_not_agreed && "not agreed"]
      .filter(Boolean)
      .join(" · "),
    text: `${federation.conditionsText(local)}${toLocal} ${ARROWS[direction]} ${federation.conditionsText(other)}${toOther}`,
  };
}

function labelOf({ ends, note, direction, local, other }: Line, template: string): string {
  if (ends) return note ? "drops values" : "";
  const [first, second] = direction === "outbound" ? local : other;
  const label = second
    ? "and"
    : first
      ? visible((testText(first.test) + template).trimStart())
      : "always";
  return label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL - 1)}…` : label;
}
