// biome-ignore-all lint/a11y/useSemanticElements: a virtual grid cannot be laid out as a <table>.
// biome-ignore-all lint/a11y/useFocusableInteractive: the grid holds the focus for its cells.
import { useVirtualizer, type VirtualItem } from "@tanstack/react-virtual";
import { type KeyboardEvent, memo, useEffect, useRef } from "react";
import type { Failure, Reach, Target } from "../../backend";
import { groupBy } from "../../kit/collections";
import { REACHES } from "../../shared/access/ReachMark";
import { DomainMark } from "../../shared/records/DomainMark";
import type { Stored } from "../../workspace/federation";
import { useFederation } from "../../workspace/store";
import { useAsk } from "../../workspace/useAsk";

export interface Cell {
  row: number;
  column: number;
}

interface GridProps {
  users: Stored<"user">[];
  /** Each with its index among all targets. */
  columns: (Target & { index: number })[];
  cell: Cell | undefined;
  onSelect: (cell: Cell) => void;
  onOpen: () => void;
}

const SIDE = 28;
const NAMES_WIDTH = 210;
const HEAD_HEIGHT = 200;
/** How many users are asked about at once. */
const PAGE = 16;
const SELECTED = "selected-cell";

const MOVES: Record<string, [rows: number, columns: number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-12, 0],
  PageDown: [12, 0],
  Home: [0, -Infinity],
  End: [0, Infinity],
};

/** Draws, and asks the core about, only what is in view. */
export function MatrixGrid(props: GridProps) {
  const { users, columns, cell, onSelect, onOpen } = props;
  const scroller = useRef<HTMLDivElement>(null);
  const axis = (count: number, header: number) => ({
    count,
    getScrollElement: () => scroller.current,
    estimateSize: () => SIDE,
    paddingStart: header,
    scrollPaddingStart: header,
    scrollPaddingEnd: SIDE / 2,
    overscan: 2,
  });
  const down = useVirtualizer(axis(users.length, HEAD_HEIGHT));
  const across = useVirtualizer({ ...axis(columns.length, NAMES_WIDTH), horizontal: true });
  useEffect(() => {
    if (!cell) return;
    down.scrollToIndex(cell.row);
    across.scrollToIndex(cell.column);
  }, [cell, down, across]);

  function onKeyDown(event: KeyboardEvent) {
    if (event.key === "Enter") return onOpen();
    const move = MOVES[event.key];
    if (!move) return;
    event.preventDefault();
    const within = (index: number, { length }: unknown[]) =>
      Math.max(0, Math.min(length - 1, index));
    onSelect({
      row: cell ? within(cell.row + move[0], users) : 0,
      column: cell ? within(cell.column + move[1], columns) : 0,
    });
  }

  const slots = across.getVirtualItems();
  const pages = groupBy(down.getVirtualItems(), ({ index }) => Math.floor(index / PAGE));
  return (
    <div
      role="grid"
      className="scroll matrix"
      ref={scroller}
      tabIndex={0}
      aria-label="Users against actions"
      aria-rowcount={users.length + 1}
      aria-colcount={columns.length + 1}
      aria-activedescendant={cell && SELECTED}
      onKeyDown={onKeyDown}
    >
      <div style={{ width: across.getTotalSize(), height: down.getTotalSize() }}>
        <div role="row" className="matrix-head" style={{ height: HEAD_HEIGHT }}>
          <span className="matrix-name" style={{ width: NAMES_WIDTH }} />
          {slots.map(({ index, start }) => {
            const { domain_id = null, service = "", action } = columns[index] ?? {};
            return (
              <span
                role="columnheader"
                key={index}
                title={`${service} · ${action}`}
                aria-current={index === cell?.column}
                style={{ left: start }}
              >
                <span className="upright">
                  <span className="clip">{service}</span>
                  <span className="clip faint">{action}</span>
                </span>
                <DomainMark id={domain_id} />
              </span>
            );
          })}
        </div>
        {[...pages].map(([page, rows]) => (
          <Page key={page} {...props} first={page * PAGE} rows={rows} slots={slots} />
        ))}
      </div>
    </div>
  );
}

type PageProps = GridProps & { first: number; rows: VirtualItem[]; slots: VirtualItem[] };

function Page({ users, cell, first, rows, ...rest }: PageProps) {
  const { answer, stale, failure } = useAsk(
    "reach",
    users.slice(first, first + PAGE).map(({ id }) => ({ kind: "user" as const, user: id })),
  );
  const verdicts = stale || failure ? undefined : answer;
  return rows.map(({ index: row, start }) => (
    <Row
      key={row}
      {...{ ...rest, row, start, failure }}
      user={users[row]}
      verdicts={verdicts?.[row - first]}
      selectedColumn={row === cell?.row ? cell.column : undefined}
    />
  ));
}

interface RowProps extends Pick<PageProps, "columns" | "slots" | "onSelect" | "onOpen"> {
  row: number;
  start: number;
  user: Stored<"user"> | undefined;
  verdicts: Reach[] | undefined;
  failure: Failure | undefined;
  selectedColumn: number | undefined;
}

const Row = memo((props: RowProps) => {
  const { columns, slots, row, user, verdicts, failure, selectedColumn } = props;
  const name = useFederation().nameOf(user?.id ?? null);
  return (
    <div role="row" className="matrix-row" aria-rowindex={row + 2} style={{ top: props.start }}>
      <span
        role="rowheader"
        className="matrix-name"
        aria-current={selectedColumn !== undefined}
        style={{ width: NAMES_WIDTH }}
      >
        <DomainMark id={user?.domain ?? null} />
        <span className="clip" title={name}>
          {name}
        </span>
      </span>
      {slots.map(({ index: column, start }) => {
        const reach = verdicts?.[columns[column]?.index ?? -1];
        const look = reach && REACHES[reach];
        const selected = column === selectedColumn;
        return (
          <span
            role="gridcell"
            key={column}
            id={selected ? SELECTED : undefined}
            className={reach ?? (failure ? "failed" : "pending")}
            title={look?.text ?? (failure ? `Not known: ${failure.message}` : "Checking…")}
            aria-colindex={column + 2}
            aria-selected={selected}
            style={{ left: start }}
            onMouseDown={() => props.onSelect({ row, column })}
            onDoubleClick={props.onOpen}
          >
            {failure && "?"}
          </span>
        );
      })}
    </div>
  );
});
