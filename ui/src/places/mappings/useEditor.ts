/** One mapping: its lines, what is selected, and the edits that canvas, table and inspector share. */

import { useMemo, useState } from "react";
import type { Direction, Id, Need, Term } from "../../backend";
import { report } from "../../kit/toast";
import { apply, update } from "../../workspace/edits";
import type { Federation } from "../../workspace/federation";
import { select as selectRecord, useSelected } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { asCondition, termKey } from "../../workspace/terms";
import { useAsk } from "../../workspace/useAsk";
import { keyBetween, type MappingLine, mappingLineOf } from "./lines";
import type { DirectedTable } from "./NewRowDialog";
import { useEscalations } from "./useEscalations";
import type { DropTarget, Handle } from "./useLineDrag";
import { type Suggested, useSuggestions } from "./useSuggestions";

export type Editor = ReturnType<typeof useEditor>["editor"];

export function useEditor(domain: Id, partner: Id | null) {
  const federation = useFederation();
  const asked = useAsk("mapping", { domain, partner });
  const { answer } = asked;
  const lines = useMemo(
    () => (answer?.lines ?? []).map((line) => mappingLineOf(federation, line)),
    [answer, federation],
  );
  const unmapped = useMemo(() => new Set(answer?.unmapped.map(termKey)), [answer]);
  const needs =
    partner === null ? federation.snapshot.needs.filter((need) => need.domain === domain) : [];

  // Asked here, so that a change of inspector does not start it again.
  const effect = useAsk("effect", null);
  const escalations = useEscalations(domain);
  const suggestions = useSuggestions(domain, partner);

  // A row that another place led to comes before what was picked here.
  const revealed = useSelected();
  const [picked, setPicked] = useState<DropTarget>();
  const ofRow = lines.find(({ rows }) => revealed !== undefined && rows.includes(revealed));
  const line = ofRow ?? lines.find(({ key }) => picked && "line" in picked && key === picked.line);
  const handle =
    !line && picked && "term" in picked && federation.record(picked.term.attribute)
      ? picked
      : undefined;
  const suggestion =
    !line && picked && "line" in picked ? suggestions.find(picked.line) : undefined;
  const highlighted = useMemo(
    () => new Set(line ? [line] : handle ? lines.filter(endsAt(handle)) : []),
    [line, handle, lines],
  );

  function select(target: DropTarget | undefined) {
    selectRecord(undefined);
    setPicked(target);
  }

  async function draw(local: Term, other: Term, direction: Direction | null) {
    const key = keyBetween(local, other);
    // Drawing over a one-way line must not quietly open the other way.
    const drawn = direction === null && lines.some((line) => line.key === key);
    if (!drawn) await apply({ edit: "draw-line", local, other, direction });
    select({ line: key });
  }

  async function addCondition({ side, term }: Handle, key: string) {
    const target = lines.find((line) => line.key === key);
    const row = federation.get("row", target?.rows[0]);
    if (!row || !target?.joined || (side === "local") !== (target.direction === "outbound")) return;
    await update(row, { when: [...row.when, asCondition(term)] });
    selectRecord(row.id);
  }

  async function accept(accepted: Suggested) {
    const { best } = suggestions;
    const next = best[best.findIndex(({ local_id }) => local_id === accepted.local_id) + 1];
    const [first] = accepted.lines;
    await suggestions.accept(accepted);
    // From an attribute the arrow keys go on; from a suggestion, the next one comes up.
    if (suggestion && first)
      select({ line: next?.whole.key ?? keyBetween(first.local, first.federated) });
  }

  const editor = {
    isCurrent: !asked.stale,
    effect,
    escalations,
    suggestions,
    suggestion,
    /** The selected suggestion, or else the best at the selected attribute. */
    offered: suggestion ?? (handle && suggestions.at(handle)[0]),
    accept: (accepted: Suggested) => report(() => accept(accepted)),
    owners: { local: domain, other: partner },
    tables: tablesBetween(federation, domain, partner),
    lines,
    unmapped,
    notAgreed: answer?.not_agreed ?? [],
    needs,
    line,
    handle,
    highlighted,
    select,
    /** With `within`, an attribute answers for its values too. */
    needsOf: (term: Term, within: boolean): Need[] =>
      needs.filter(
        ({ attribute, value }) =>
          attribute === term.attribute &&
          (value === term.value ||
            (term.value === null &&
              (within || !federation.get("attribute", attribute)?.values?.includes(value ?? "")))),
      ),
    connect: (from: Handle, to: DropTarget) =>
      report(() => {
        if ("line" in to) return addCondition(from, to.line);
        return from.side === "local"
          ? draw(from.term, to.term, null)
          : draw(to.term, from.term, null);
      }),
    redirect: ([local, other]: [Term, Term], direction: Direction) =>
      report(() => draw(local, other, direction)),
    erase: ({ rows }: MappingLine) => report(() => apply({ edit: "erase-line", rows })),
  };
  return { editor, asked };
}

function endsAt({ side, term }: Handle) {
  return (line: MappingLine) =>
    line[side].some(
      (end) =>
        end.attribute === term.attribute &&
        (term.value === null || end.value === null || end.value === term.value),
    );
}

/** With a partner, a direction has a table only once it has an agreement. */
function tablesBetween(federation: Federation, domain: Id, partner: Id | null): DirectedTable[] {
  const directions = [
    { value: "outbound", from: domain, to: partner },
    { value: "inbound", from: partner, to: domain },
  ] as const;
  return directions.flatMap(({ value, from, to }): DirectedTable[] => {
    const label = `${federation.nameOf(from)} → ${federation.nameOf(to)}`;
    if (partner === null) return [{ value, label, table: { kind: value, of: domain } }];
    const agreement = federation
      .all("agreement")
      .find((known) => known.domain === to && known.from === from);
    return agreement ? [{ value, label, table: { kind: "agreement", of: agreement.id } }] : [];
  });
}
