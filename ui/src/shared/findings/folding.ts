/** Keeps a list short where the same mistake is made in many places. */
import { groupBy } from "../../kit/collections";

export type Folded<T> = { item: T } | { kind: string; more: [T, ...T[]] };

/**
 * Of each kind, the first `most` in their order, and the rest as one entry in the place of the
 * first of them. One more than `most` is not worth folding. An item of no kind always shows.
 */
export function fold<T>(items: T[], kindOf: (item: T) => string | null, most: number): Folded<T>[] {
  const kinds = groupBy(items, kindOf);
  const seen = new Map<string, number>();
  return items.flatMap((item): Folded<T>[] => {
    const kind = kindOf(item);
    const alike = kinds.get(kind) ?? [];
    if (kind === null || alike.length <= most + 1) return [{ item }];
    const earlier = seen.get(kind) ?? 0;
    seen.set(kind, earlier + 1);
    if (earlier < most) return [{ item }];
    return earlier === most ? [{ kind, more: [item, ...alike.slice(most + 1)] }] : [];
  });
}
