/** "1 row", "2 rows". */
export function count(n: number, singular: string, plural = `${singular}s`): string {
  return `${n.toLocaleString("en")} ${n === 1 ? singular : plural}`;
}

/** Orders names as a reader would: D2 before D10. */
export const byName: (a: string, b: string) => number = new Intl.Collator("en", { numeric: true })
  .compare;

/** Whether every word of the query occurs in the texts, whatever the case. */
export function matches(query: string, ...texts: (string | null | undefined)[]): boolean {
  const haystack = texts.join("\n").toLowerCase();
  return query
    .toLowerCase()
    .split(/\s+/)
    .every((word) => haystack.includes(word));
}

interface Named {
  label: string;
  detail?: string;
}

// Users and services are written DOMAIN/NAME, and listed with the domain as their detail.
const qualified = ({ label, detail = "" }: Named) => `${detail}/${label}`;

/** Up to this `distance`, the query is the item's name. */
const SAME_NAME = 1;

function distance(item: Named, query: string): number {
  if (item.label === query || qualified(item) === query) return 0;
  const [name, wanted] = [item.label.toLowerCase(), query.toLowerCase()];
  if (name === wanted || qualified(item).toLowerCase() === wanted) return SAME_NAME;
  // The detail may be `service of DOMAIN`.
  if (wanted.includes("/") && qualified(item).toLowerCase().endsWith(` ${wanted}`))
    return SAME_NAME;
  // `active` is nearer to `status=active` than to `status=inactive`.
  if (name.split(/[=<>/]+/).includes(wanted)) return 2;
  if (name.startsWith(wanted)) return 3;
  return matches(wanted, name) ? 4 : 5;
}

/** The items that match: whole names first, then whole parts, then beginnings, then the rest. */
export function rank<T extends Named>(items: T[], query: string): T[] {
  const wanted = query.trim();
  if (!wanted) return items;
  return items
    .filter((item) => matches(wanted, qualified(item)))
    .map((item) => ({ item, far: distance(item, wanted) }))
    .sort((a, b) => a.far - b.far)
    .map(({ item }) => item);
}

/**
 * Lists what was `found`, ranked, with what can be `made` from the query. What was typed comes
 * before a name that only contains it, so that Enter takes it. A guess comes last.
 */
export function withTyped<T extends Named & { isGuess?: boolean }>(
  found: T[],
  made: T[],
  query: string,
): T[] {
  const same = found.filter((item) => distance(item, query.trim()) <= SAME_NAME);
  return [
    ...same,
    ...made.filter(({ isGuess }) => !isGuess),
    ...found.slice(same.length),
    ...made.filter(({ isGuess }) => isGuess),
  ];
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
