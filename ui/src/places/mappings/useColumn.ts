import { useMemo, useRef, useState } from "react";
import type { Id, Term } from "../../backend";
import { groupBy } from "../../kit/collections";
import { useFederation } from "../../workspace/store";
import { listColumn, type Side } from "./columns";
import type { Editor } from "./useEditor";

export type ColumnState = ReturnType<typeof useColumn>;

/** One side's search and open attributes, and the items that follow from them. */
export function useColumn(editor: Editor, side: Side, unmappedOnly: boolean) {
  const federation = useFederation();
  const owner = editor.owners[side];
  const [query, setQuery] = useState("");
  const [expanded, setExpanded] = useState<ReadonlyMap<Id, boolean>>(new Map());
  const branches = useMemo(() => {
    // An open attribute lists no values, so it shows those at which lines end.
    const ends = groupBy(
      editor.lines.flatMap((line) => line[side]),
      ({ attribute }) => attribute,
    );
    const named = (id: Id) => [...new Set(ends.get(id)?.flatMap(({ value }) => value ?? []))];
    return federation
      .attributesOf(owner)
      .filter(({ source }) => source !== "request")
      .map(({ id, name, values }) => ({ id, name, values: values ?? named(id) }));
  }, [federation, owner, editor.lines, side]);
  const only = unmappedOnly ? editor.unmapped : undefined;
  const column = useMemo(
    () => listColumn(branches, { query, only, expanded }),
    [branches, query, only, expanded],
  );
  const set = (ids: Id[], open: boolean) =>
    setExpanded((before) => new Map([...before, ...ids.map((id) => [id, open] as const)]));
  return {
    scroller: useRef<HTMLDivElement>(null),
    column,
    query,
    setQuery,
    expand: (id: Id, open: boolean) => set([id], open),
    expandAll: (open: boolean) =>
      set(
        branches.map(({ id }) => id),
        open,
      ),
    open: (terms: Term[]) =>
      set(
        terms.map(({ attribute }) => attribute),
        true,
      ),
  };
}
