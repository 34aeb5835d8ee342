import { type ReactNode, useState } from "react";

const FIRST_PAGE = 15;

/** A list that may run to thousands, shown a page at a time. */
export function Capped<T>({
  items,
  show,
}: {
  items: readonly T[];
  show: (item: T, index: number) => ReactNode;
}) {
  const [limit, setLimit] = useState(FIRST_PAGE);
  return (
    <>
      {items.slice(0, limit).map(show)}
      {items.length > limit && (
        <button type="button" className="link more" onClick={() => setLimit(limit * 4)}>
          Show more ({(items.length - limit).toLocaleString("en")} left)
        </button>
      )}
    </>
  );
}
