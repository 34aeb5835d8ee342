// biome-ignore-all lint/a11y/useSemanticElements: a virtual grid cannot be laid out as a <table>.
// biome-ignore-all lint/a11y/useFocusableInteractive: the grid holds the focus for its rows.

import { useVirtualizer } from "@tanstack/react-virtual";
import {
  type CSSProperties,
  type KeyboardEvent,
  memo,
  type ReactNode,
  useEffect,
  useId,
  useRef,
} from "react";
import { stepTo } from "./arrowKeys";
import { visibleIn } from "./visible";

export interface Column<T> {
  title: string;
  /** A CSS grid track. */
  width: string;
  cell: (item: T) => ReactNode;
}

interface TableProps<T> {
  label: string;
  items: T[];
  columns: Column<T>[];
  keyOf: (item: T) => string | number;
  selected: T | undefined;
  onSelect: (item: T) => void;
  /** Enter or a double click. */
  onOpen?: (item: T) => void;
  onDelete?: (item: T) => void;
}

/** A cell's text, cut to fit. The whole shows on hover. */
export const clipped = (text: string | null, className = "") => (
  <span className={`clip ${className}`} title={text ?? undefined}>
    {text && visibleIn(text)}
  </span>
);

const ROW_HEIGHT = 36;

/** Draws only the rows in view. Arrow keys move the selection. */
export function Table<T>(props: TableProps<T>) {
  const { label, items, columns, keyOf, selected, onSelect, onOpen, onDelete } = props;
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const virtualizer = useVirtualizer({
    count: items.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 8,
  });
  const index = selected === undefined ? -1 : items.indexOf(selected);
  useEffect(() => {
    if (index >= 0) virtualizer.scrollToIndex(index);
  }, [index, virtualizer]);

  function onKeyDown(event: KeyboardEvent) {
    if (event.target !== event.currentTarget) return;
    const next = stepTo(items, index, event.key);
    if (next) onSelect(next);
    else if (selected && event.key === "Enter") onOpen?.(selected);
    else if (selected && event.key === "Delete") onDelete?.(selected);
    else return;
    event.preventDefault();
  }

  const tracks = columns.map((column) => `minmax(0, ${column.width})`).join(" ");
  return (
    <div
      role="grid"
      className="table"
      tabIndex={0}
      aria-label={label}
      aria-rowcount={items.length + 1}
      aria-activedescendant={index >= 0 ? `${id}-${index}` : undefined}
      style={{ "--columns": tracks } as CSSProperties}
      onKeyDown={onKeyDown}
    >
      <div role="row" className="table-row head">
        {columns.map((column) => (
          <span role="columnheader" className="clip" key={column.title}>
            {column.title}
          </span>
        ))}
      </div>
      <div className="scroll" ref={scroller}>
        {items.length === 0 && <p className="section faint">Nothing matches.</p>}
        <div className="virtual" style={{ height: virtualizer.getTotalSize() }}>
          {virtualizer.getVirtualItems().map((slot) => {
            const item = items[slot.index] as T;
            return (
              <div
                role="row"
                className="table-row"
                key={keyOf(item)}
                id={`${id}-${slot.index}`}
                aria-rowindex={slot.index + 2}
                aria-selected={slot.index === index}
                style={{ top: slot.start }}
                onMouseDown={() => onSelect(item)}
                onDoubleClick={() => onOpen?.(item)}
              >
                <SteadyCells item={item} columns={columns} />
              </div>
            );
          })}
        </div>
      </div>
    </div>
  );
}

function Cells<T>({ item, columns }: { item: T; columns: Column<T>[] }): ReactNode {
  return columns.map((column) => (
    <div role="gridcell" className="table-cell" key={column.title}>
      {column.cell(item)}
    </div>
  ));
}

/** Scrolling draws only the rows that come into view. */
const SteadyCells = memo(Cells) as typeof Cells;
