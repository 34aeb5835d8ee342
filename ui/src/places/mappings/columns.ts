/** Which attributes and values one side of the canvas lists. */
import type { Id, Term } from "../../backend";
import { matches } from "../../kit/text";
import { termKey } from "../../workspace/terms";

export type Side = "local" | "other";

export interface Branch {
  id: Id;
  name: string;
  values: string[];
}

export interface Item {
  key: string;
  term: Term;
  label: string;
  /** For an attribute: the values that it opens into, and whether it is open. */
  values: string[];
  expanded: boolean;
}

export interface Column {
  items: Item[];
  /** Where a term's lines end: at its item, or at its attribute's if that is collapsed. */
  indexOf: (term: Term) => number | undefined;
}

export interface Filter {
  query: string;
  /** With "unmapped only", the keys of the terms to keep. */
  only?: ReadonlySet<string>;
  /** The attributes that the user opened or closed. */
  expanded: ReadonlyMap<Id, boolean>;
}

/** Up to this many values, an attribute starts open; and none does in a column longer than that. */
const FEW_VALUES = 12;
const FEW_ATTRIBUTES = 20;
/** With no more values than this in a whole column, every attribute starts open. */
const SHORT_COLUMN = 60;

export function listColumn(branches: Branch[], { query, only, expanded }: Filter): Column {
  const items: Item[] = [];
  const kept = (term: Term) => !only || only.has(termKey(term));
  const isShort = branches.reduce((sum, { values }) => sum + values.length, 0) <= SHORT_COLUMN;
  for (const { id, name, values: all } of branches) {
    const whole = { attribute: id, value: null };
    const named = matches(query, name);
    const values = all.filter(
      (value) => kept({ attribute: id, value }) && (named || matches(query, name, value)),
    );
    if (values.length === 0 && !(named && kept(whole))) continue;
    const small = (isShort || values.length <= FEW_VALUES) && branches.length <= FEW_ATTRIBUTES;
    // What was found by its value must show, however its attribute was left.
    const open = values.length > 0 && (!named || (expanded.get(id) ?? small));
    items.push({
      key: termKey(whole),
      term: whole,
      label: name,
      values,
      expanded: open,
    });
    for (const value of open ? values : []) {
      const term = { attribute: id, value };
      items.push({ key: termKey(term), term, label: value, values: [], expanded: false });
    }
  }
  const indexes = new Map(items.map(({ key }, index) => [key, index]));
  function indexOf(term: Term) {
    const parent = indexes.get(termKey({ ...term, value: null }));
    const folded = parent !== undefined && !items[parent]?.expanded;
    return folded ? parent : indexes.get(termKey(term));
  }
  return { items, indexOf };
}
