import { useMemo } from "react";
import type { Finding, Id } from "../../backend";
import { groupBy } from "../../kit/collections";
import { useAsk } from "../../workspace/useAsk";
import type { MappingLine } from "./lines";

/** A domain's escalations that nobody has accepted, by the lines that they pass through. */
export function useEscalations(domain: Id) {
  const asked = useAsk("escalations", domain);
  const byRow = useMemo(() => {
    const open = (asked.answer ?? []).filter(({ accepted }) => accepted === null);
    const blames = open.flatMap((finding) => finding.rows.map(({ id }) => ({ id, finding })));
    return groupBy(blames, ({ id }) => id);
  }, [asked.answer]);
  const through = ({ rows }: MappingLine): Finding[] =>
    rows.flatMap((row) => byRow.get(row) ?? []).map(({ finding }) => finding);
  return { asked, through, opens: (line: MappingLine) => through(line).length > 0 };
}
