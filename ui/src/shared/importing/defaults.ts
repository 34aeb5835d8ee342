/** Where a file probably belongs. The dialog starts from this, and the user has the last word. */
import type { ForeignView, Id, ImportAs, PartView } from "../../backend";

/** What the user was looking at, or pressed Import in. */
export interface ImportContext {
  /** `null` for the federation. */
  owner?: Id | null;
  readings: readonly ImportAs[];
  /** Whether `owner` was asked for, rather than happening to show when a file was dropped. */
  isMeant?: boolean;
}

/** A domain, the federation, or a domain that the import creates. */
export type Into = Id | null | "new";

export const ROWS: readonly ImportAs[] = ["outbound", "inbound", "both"];

export function likelyReading({ readings, format }: ForeignView, context: ImportContext): ImportAs {
  // A dropped file says more about itself than the place does, unless it holds several tables.
  const follows = context.isMeant || format === "workbook";
  const wanted = readings.find((reading) => follows && context.readings.includes(reading));
  return wanted ?? readings[0] ?? "attributes";
}

export function likelyInto(
  { format }: ForeignView,
  part: PartView | undefined,
  context: ImportContext,
  domains: { id: Id; name: string }[],
): Into {
  if (context.isMeant && context.owner !== undefined) return context.owner;
  if (format === "vocabulary") return null;
  if (part && part.domain !== null) return part.domain;
  if (part?.domain_name) return domains.find(({ name }) => name === part.domain_name)?.id ?? "new";
  return context.owner === undefined ? (domains[0]?.id ?? null) : context.owner;
}
