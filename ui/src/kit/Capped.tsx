import { type ReactNode, useState } from "react";
import { Link } from "./Button";

const FIRST_PAGE = 15;

export interface CappedProps<T> {
  items: readonly T[];
  show: (item: T, index: number) => ReactNode;
}

/** A list that may run to thousands, shown a page at a time. */
export function Capped<T>({ items, show }: CappedProps<T>) {
  const [limit, setLimit] = useState(FIRST_PAGE);
  return (
    <>
      {items.slice(0, limit).map(show)}
      {items.length > limit && (
        <Link className="more" onClick={() => setLimit(limit * 4)}>
          Show more ({(items.length - limit).toLocaleString("en")} left)
        </Link>
      )}
    </>
  );
}

/** The same, with its items close under each other. */
export function CappedList<T>(props: CappedProps<T>) {
  return (
    <div className="stack tight">
      <Capped {...props} />
    </div>
  );
}
