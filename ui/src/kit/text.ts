/** "1 row", "2 rows". */
export function count(n: number, singular: string, plural = `${singular}s`): string {
  return `${n.toLocaleString("en")} ${n === 1 ? singular : plural}`;
}

/** Whether every word of the query occurs in the texts, whatever the case. */
export function matches(query: string, ...texts: (string | null | undefined)[]): boolean {
  const haystack = texts.join("\n").toLowerCase();
  return query
    .toLowerCase()
    .split(/\s+/)
    .every((word) => haystack.includes(word));
}

/** The items that match: whole names first, then names that start with the query, then the rest. */
export function rank<T extends { label: string; detail?: string }>(items: T[], query: string): T[] {
  const wanted = query.trim().toLowerCase();
  if (!wanted) return items;
  // Users and services are written DOMAIN/NAME, and listed with the domain as their detail.
  const qualified = ({ label, detail = "" }: T) => `${detail}/${label}`;
  const distance = (item: T) => {
    const name = item.label.toLowerCase();
    if (name === wanted || qualified(item).toLowerCase() === wanted) return 0;
    if (name.startsWith(wanted)) return 1;
    return matches(wanted, name) ? 2 : 3;
  };
  return items
    .filter((item) => matches(wanted, qualified(item)))
    .sort((a, b) => distance(a) - distance(b));
}

const LONGEST_TAIL = 22;

/** Splits a URI or path before its last segment, which tells it from its neighbours. */
export function splitTail(text: string): [head: string, tail: string] {
  const characters = Array.from(text);
  const separator = characters.slice(0, -1).findLastIndex((c) => "/\\:#".includes(c));
  const cut = Math.max(separator, characters.length - LONGEST_TAIL, 0);
  return [characters.slice(0, cut).join(""), characters.slice(cut).join("")];
}

/** One item a line. Nothing else splits, since a value may hold commas and spaces. */
export function nonEmptyLines(text: string): string[] {
  return text.split(/\r?\n/).filter((line) => line.trim() !== "");
}
