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
import { IconButton } from "../../kit/Button";
import { DialogButton } from "../../kit/Dialog";
import { SearchBox } from "../../kit/inputs";
import { Badge } from "../../kit/notices";
import { useSize } from "../../kit/useSize";
import { AttributeDialog } from "../../shared/attributes/AttributeDialog";
import { DomainMark, useDomainColour } from "../../shared/records/DomainMark";
import { useFederation } from "../../workspace/store";
import { termKey } from "../../workspace/terms";
import { Curves } from "./Curves";
import type { Side } from "./columns";
import { curvePath, curvesInView, place } from "./geometry";
import type { MappingLine } from "./lines";
import { SuggestedCurves } from "./SuggestedCurves";
import { SuggestionsToggle } from "./Suggestions";
import { TermColumn } from "./TermColumn";
import { type ColumnState, useColumn } from "./useColumn";
import type { Editor } from "./useEditor";
import { type Drag, useLineDrag } from "./useLineDrag";

interface CanvasProps {
  editor: Editor;
  unmappedOnly: boolean;
  /** Enter on an attribute or a value. */
  onEnter: () => void;
}

export function Canvas({ editor, unmappedOnly, onEnter }: CanvasProps) {
  const local = useColumn(editor, "local", unmappedOnly);
  const other = useColumn(editor, "other", unmappedOnly);
  const [scroll, setScroll] = useState({ local: 0, other: 0 });
  const gutter = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(gutter);
  const { drag, landing, isPressed, press } = useLineDrag(editor.connect, editor.isCurrent);
  const draft = drag ?? landing;
  const placed = useMemo(
    () => place(editor.lines, { local: local.column, other: other.column }),
    [editor.lines, local.column, other.column],
  );

  function pick(lines: MappingLine[]) {
    // A bundle opens into its lines.
    for (const line of lines.length > 1 ? lines.slice(0, 1) : []) {
      local.open(line.local);
      other.open(line.other);
    }
    if (lines[0]) editor.select({ line: lines[0].key });
  }

  const side = (side: Side, state: ColumnState) => (
    <CanvasSide
      {...{ editor, side, state, drag, isPressed, onEnter, unmappedOnly }}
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
        if (erases && editor.line) void editor.erase(editor.line);
      }}
    >
      {side("local", local)}
      <header className="legend">
        <span className="row">
          <ArrowLeft /> inbound
        </span>
        <SuggestionsToggle editor={editor} />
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
          onMouseDown={(event) => event.target === event.currentTarget && editor.select(undefined)}
        >
          <SuggestedCurves
            {...{ editor, scroll, width, height }}
            columns={{ local: local.column, other: other.column }}
          />
          <Curves
            curves={curvesInView(placed, scroll, height)}
            width={width}
            highlighted={editor.highlighted}
            escalates={editor.escalations.opens}
            onPick={pick}
          />
          {draft && gutter.current && (
            <DraftLine drag={draft} box={gutter.current.getBoundingClientRect()} />
          )}
        </svg>
        {editor.lines.length + editor.suggestions.best.length === 0 && !drag && (
          <p>Drag from one side to the other to draw a line.</p>
        )}
      </div>
      {side("other", other)}
    </section>
  );
}

function DraftLine({ drag, box }: { drag: Drag; box: DOMRect }) {
  const x = Math.max(0, Math.min(box.width, drag.at.x - box.x));
  const path = curvePath(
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
  editor,
  side,
  state,
  drag,
  isPressed,
  unmappedOnly,
  ...events
}: CanvasSideProps) {
  const owner: Id | null = editor.owners[side];
  const name = useFederation().nameOf(owner);
  const { items, indexOf } = state.column;
  const selected = editor.handle?.side === side ? editor.handle.term : undefined;
  const highlighted = useMemo(
    () => [...editor.highlighted, ...(editor.offered ? [editor.offered.whole] : [])],
    [editor.highlighted, editor.offered],
  );
  const highlightedIndexes = useMemo(
    () => new Set(highlighted.flatMap((line) => line[side].map(indexOf))),
    [highlighted, side, indexOf],
  );
  const hovered = drag?.over && "term" in drag.over ? termKey(drag.over.term) : undefined;
  const [firstHighlighted] = highlighted;
  // The far side must hold still under a line that is being drawn to it.
  const followed = selected ?? (isPressed ? undefined : firstHighlighted?.[side][0]);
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
        isHighlighted={({ key }, index) => (drag ? key === hovered : highlightedIndexes.has(index))}
        scroller={state.scroller}
        isMapped={(term) => !editor.unmapped.has(termKey(term))}
        markOf={({ term, expanded }) =>
          editor.needsOf(term, !expanded).length > 0 && (
            <Badge
              tone="error"
              icon={TriangleAlert}
              title="A contract needs this, and nothing supplies it"
            >
              needed
            </Badge>
          )
        }
        onSelect={(term) => editor.select({ side, term })}
        onExpand={state.expand}
      >
        {items.length === 0 && (state.query || unmappedOnly) && (
          <p className="list-note">{state.query ? "Nothing matches." : "Nothing is unmapped."}</p>
        )}
        <DialogButton look="quiet" icon={Plus} dialog={<AttributeDialog owner={owner} />}>
          {owner === null ? "New federated attribute" : "New attribute"}
        </DialogButton>
      </TermColumn>
    </div>
  );
}
