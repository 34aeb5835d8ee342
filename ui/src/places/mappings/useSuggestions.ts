/** What the core suggests for one mapping, in the shape of the lines that it would draw. */

import { skipToken } from "@tanstack/react-query";
import { useMemo } from "react";
import { create } from "zustand";
import type { Id, Suggestion, Term } from "../../backend";
import { commit } from "../../workspace/edits";
import type { Federation } from "../../workspace/federation";
import { useWorkspace } from "../../workspace/store";
import { asCondition } from "../../workspace/terms";
import { useAsk } from "../../workspace/useAsk";
import { type MappingLine, mappingLineOf } from "./lines";
import type { Handle } from "./useLineDrag";

export interface Suggested extends Suggestion {
  /** From attribute to attribute. Its key stands for the suggestion. */
  whole: MappingLine;
  /** What accepting draws, each with the key of `whole`. */
  drawn: MappingLine[];
}

const useHidden = create(() => ({ isHidden: false }));

export function useSuggestions(domain: Id, partner: Id | null) {
  const { federation, revision } = useWorkspace();
  const { isHidden } = useHidden();
  const isShown = partner === null && !isHidden;
  const asked = useAsk("suggestions", isShown ? domain : skipToken);
  const all = useMemo(
    () => (isShown ? (asked.answer ?? []) : []).map((found) => withLines(federation, found)),
    [isShown, asked.answer, federation],
  );
  const best = useMemo(() => all.filter(({ rank }) => rank === 1), [all]);
  const byKey = useMemo(() => new Map(all.map((one) => [one.whole.key, one])), [all]);
  return {
    asked,
    isShown,
    toggle: () => useHidden.setState({ isHidden: !isHidden }),
    best,
    find: (key: string) => byKey.get(key),
    at: ({ side, term }: Handle) =>
      all.filter((one) => one.whole[side][0]?.attribute === term.attribute),
    /** Until they are judged again after an edit, one that looks harmless may not be. */
    mayAccept: ({ lines }: Suggested) => !asked.stale && lines.length > 0,
    accept: ({ lines }: Suggested) => commit("accept_suggestion", { lines, revision }),
  };
}

function withLines(federation: Federation, suggestion: Suggestion): Suggested {
  const { local_id, federated_id, lines } = suggestion;
  const between = (local: Term, other: Term): MappingLine => ({
    ...mappingLineOf(federation, {
      local: [asCondition(local)],
      other: [asCondition(other)],
      direction: "both",
      ends: [local, other],
      rows: [],
      note: null,
      is_not_agreed: false,
    }),
    key: `suggestion ${local_id} ${federated_id}`,
  });
  const whole = between(
    { attribute: local_id, value: null },
    { attribute: federated_id, value: null },
  );
  return { ...suggestion, whole, drawn: lines.map((line) => between(line.local, line.federated)) };
}
