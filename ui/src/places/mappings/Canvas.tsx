import {
  ArrowLeft,
  ArrowRight,
  ChevronsDownUp,
  ChevronsUpDown,
  Plus,
  TriangleAlert,
} from "lucide-react";
import { type PointerEvent, useMemo, useRef, useState } from "react";
import type { Id, Term } from "../../backend";
import { Button, IconButton } from "../../kit/Button";
import { showDialog } from "../../kit/Dialog";
import { SearchBox } from "../../kit/inputs";
import { Badge } from "../../kit/notices";
import { useSize } from "../../kit/useSize";
import { AttributeDialog } from "../../shared/attributes/AttributeDialog";
import { DomainMark, useDomainColour } from "../../shared/records/DomainMark";
import { useFederation } from "../../workspace/store";
import { termKey } from "../../workspace/terms";
import type { Side } from "./columns";
import { curve, place, strokesInView } from "./geometry";
import { Strokes } from "./Strokes";
import { SuggestedStrokes } from "./SuggestedStrokes";
import { SuggestionsToggle } from "./Suggestions";
import { TermColumn } from "./TermColumn";
import type { Board } from "./useBoard";
import { type ColumnState, useColumn } from "./useColumn";
import { type Drag, useLineDrag } from "./useLineDrag";
import type { Wire } from "./wires";

interface CanvasProps {
  board: Board;
  unmappedOnly: boolean;
  /** Enter on an attribute or a value. */
  onEnter: () => void;
}

export function Canvas({ board, unmappedOnly, onEnter }: CanvasProps) {
  const local = useColumn(board, "local", unmappedOnly);
  const other = useColumn(board, "other", unmappedOnly);
  const [scroll, setScroll] = useState({ local: 0, other: 0 });
  const gutter = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(gutter);
  const { drag, landing, isPressed, press } = useLineDrag(board.connect, board.isCurrent);
  const draft = drag ?? landing;
  const placed = useMemo(
    () => place(board.wires, { local: local.column, other: other.column }),
    [board.wires, local.column, other.column],
  );

  function pick(wires: Wire[]) {
    // A bundle opens into its lines.
    for (const wire of wires.length > 1 ? wires.slice(0, 1) : []) {
      local.open(wire.local);
      other.open(wire.other);
    }
    if (wires[0]) board.select({ wire: wires[0].key });
  }

  const side = (side: Side, state: ColumnState) => (
    <CanvasSide
      {...{ board, side, state, drag, isPressed, onEnter, unmappedOnly }}
      onPress={(term, event) => press({ side, term }, event)}
      onScroll={(top) => setScroll((scroll) => ({ ...scroll, [side]: top }))}
    />
  );
  return (
    <section
      className={drag ? "canvas drawing" : "canvas"}
      aria-label="Canvas"
      tabIndex={-1}
      onKeyDown={({ key, target }) => {
        const erases =
          (key === "Delete" || key === "Backspace") && !(target instanceof HTMLInputElement);
        if (erases && board.wire) void board.erase(board.wire);
      }}
    >
      {side("local", local)}
      <header className="legend">
        <span className="row">
          <ArrowLeft /> inbound
        </span>
        <SuggestionsToggle board={board} />
        <span className="row">
          outbound <ArrowRight />
        </span>
      </header>
      <div
        className="gutter"
        ref={gutter}
        onWheel={({ deltaY }) => {
          for (const { scroller } of [local, other]) scroller.current?.scrollBy(0, deltaY);
        }}
      >
        <svg
          role="img"
          aria-label="Lines"
          onMouseDown={(event) => event.target === event.currentTarget && board.select(undefined)}
        >
          <SuggestedStrokes
            {...{ board, scroll, width, height }}
            columns={{ local: local.column, other: other.column }}
          />
          <Strokes
            strokes={strokesInView(placed, scroll, height)}
            width={width}
            lit={board.lit}
            escalates={board.escalations.opens}
            onPick={pick}
          />
          {draft && gutter.current && (
            <DraftLine drag={draft} box={gutter.current.getBoundingClientRect()} />
          )}
        </svg>
        {board.wires.length + board.suggestions.best.length === 0 && !drag && (
          <p>Drag from one side to the other to draw a line.</p>
        )}
      </div>
      {side("other", other)}
    </section>
  );
}

function DraftLine({ drag, box }: { drag: Drag; box: DOMRect }) {
  const x = Math.max(0, Math.min(box.width, drag.at.x - box.x));
  const path = curve(
    drag.from.side === "local" ? 0 : box.width,
    drag.startY - box.y,
    x,
    drag.at.y - box.y,
  );
  return <path className="draft-line" d={path} />;
}

interface CanvasSideProps extends CanvasProps {
  side: Side;
  state: ColumnState;
  drag: Drag | undefined;
  isPressed: boolean;
  onPress: (term: Term, event: PointerEvent) => void;
  onScroll: (top: number) => void;
}

function CanvasSide({
  board,
  side,
  state,
  drag,
  isPressed,
  unmappedOnly,
  ...events
}: CanvasSideProps) {
  const owner: Id | null = board.owners[side];
  const name = useFederation().nameOf(owner);
  const { items, indexOf } = state.column;
  const selected = board.handle?.side === side ? board.handle.term : undefined;
  const lit = useMemo(
    () => [...board.lit, ...(board.offered ? [board.offered.whole] : [])],
    [board.lit, board.offered],
  );
  const litIndexes = useMemo(
    () => new Set(lit.flatMap((wire) => wire[side].map(indexOf))),
    [lit, side, indexOf],
  );
  const hovered = drag?.over && "term" in drag.over ? termKey(drag.over.term) : undefined;
  const [firstLit] = lit;
  // The far side must hold still under a line that is being drawn to it.
  const followed = selected ?? (isPressed ? undefined : firstLit?.[side][0]);
  const anyOpen = items.some(({ expanded }) => expanded);
  return (
    <div className="canvas-side" {...useDomainColour(owner)}>
      <header className={side}>
        <DomainMark id={owner} />
        <SearchBox
          label={`Search ${name}`}
          placeholder={name}
          value={state.query}
          onChange={state.setQuery}
        />
        <IconButton
          icon={anyOpen ? ChevronsDownUp : ChevronsUpDown}
          label={`${anyOpen ? "Collapse" : "Expand"} all of ${name}`}
          onClick={() => state.expandAll(!anyOpen)}
        />
      </header>
      <TermColumn
        {...events}
        side={side}
        label={`Attributes of ${name}`}
        items={items}
        selected={selected && termKey(selected)}
        follow={followed && indexOf(followed)}
        isLit={({ key }, index) => (drag ? key === hovered : litIndexes.has(index))}
        scroller={state.scroller}
        isMapped={(term) => !board.unmapped.has(termKey(term))}
        markOf={({ term, expanded }) =>
          board.needsOf(term, !expanded).length > 0 && (
            <Badge
              tone="error"
              icon={TriangleAlert}
              title="A contract needs this, and nothing supplies it"
            >
              needed
            </Badge>
          )
        }
        onSelect={(term) => board.select({ side, term })}
        onExpand={state.expand}
      >
        {items.length === 0 && (state.query || unmappedOnly) && (
          <p className="list-note">{state.query ? "Nothing matches." : "Nothing is unmapped."}</p>
        )}
        <Button
          look="quiet"
          icon={Plus}
          onClick={() => showDialog(<AttributeDialog owner={owner} />)}
        >
          {owner === null ? "New federated attribute" : "New attribute"}
        </Button>
      </TermColumn>
    </div>
  );
}
