// biome-ignore-all lint/a11y/noStaticElementInteractions: the keyboard has next and previous change.
import { useVirtualizer } from "@tanstack/react-virtual";
import { UnfoldVertical } from "lucide-react";
import { useEffect, useEffectEvent, useMemo, useRef, useState } from "react";
import { toggled } from "../../kit/collections";
import { tokenize } from "../../kit/syntax";
import { count } from "../../kit/text";
import { align, fold, type Pair, type Slot, type Splice } from "./alignment";
import { CodeLine } from "./CodeLine";

type Side = "before" | "after";

/** What to bring into view. */
export type Focus = { change: number } | { side: Side; line: number };

interface SideBySideProps {
  before: string;
  after: string;
  splices: Splice[];
  /** The severity of each line that a diagnostic names. */
  flags: Record<Side, ReadonlyMap<number, string>>;
  focus: Focus | undefined;
  folding: boolean;
  onSelect: (change: number) => void;
}

const LINE_HEIGHT = 19;

/** One list of line pairs, so that the two sides cannot scroll apart. */
export function SideBySide({
  before,
  after,
  splices,
  flags,
  focus,
  folding,
  onSelect,
}: SideBySideProps) {
  const sources = {
    before: useMemo(() => ({ text: before, tokens: tokenize(before) }), [before]),
    after: useMemo(() => ({ text: after, tokens: tokenize(after) }), [after]),
  };
  const pairs = useMemo(() => align(before, after, splices), [before, after, splices]);
  const [opened, setOpened] = useState<ReadonlySet<number>>(new Set());
  const slots = useMemo(() => {
    const flagged = (pair: Pair, side: Side) => flags[side].has(pair[side]?.number ?? 0);
    const matters = (pair: Pair) =>
      !folding || pair.changes.length > 0 || flagged(pair, "before") || flagged(pair, "after");
    return fold(pairs, matters, opened);
  }, [pairs, flags, folding, opened]);

  const scroller = useRef<HTMLDivElement>(null);
  const virtualizer = useVirtualizer({
    count: slots.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => LINE_HEIGHT,
    overscan: 20,
  });
  const bringIntoView = useEffectEvent((focus: Focus) => {
    const isFocus = (pair: Pair) =>
      "change" in focus
        ? pair.changes.includes(focus.change)
        : pair[focus.side]?.number === focus.line;
    const index = slots.findIndex((slot) => "pair" in slot && isFocus(slot.pair));
    if (index >= 0) virtualizer.scrollToIndex(index, { align: "center" });
  });
  // What was clicked is in view already, and must not jump away from under the pointer.
  const clicked = useRef(false);
  useEffect(() => {
    if (focus && !clicked.current) bringIntoView(focus);
    clicked.current = false;
  }, [focus]);

  const selected = focus && "change" in focus ? focus.change : undefined;
  function select(pair: Pair, target: EventTarget) {
    const marked = target instanceof HTMLElement ? target.dataset.change : undefined;
    const change = marked === undefined ? pair.changes[0] : Number(marked);
    if (change === undefined) return;
    clicked.current = true;
    onSelect(change);
  }

  function draw(slot: Slot) {
    if ("folded" in slot) {
      return (
        <button
          type="button"
          className="fold"
          onClick={() => setOpened(toggled(opened, slot.index))}
        >
          <UnfoldVertical /> {count(slot.folded, "unchanged line")}
        </button>
      );
    }
    const { pair } = slot;
    return (
      <div
        className="pair"
        data-selected={selected !== undefined && pair.changes.includes(selected)}
        onMouseDown={(event) => select(pair, event.target)}
      >
        {(["before", "after"] as const).map((side) => (
          <CodeLine
            key={side}
            side={side}
            source={sources[side]}
            line={pair[side]}
            changed={pair.changes.length > 0}
            flag={flags[side].get(pair[side]?.number ?? 0)}
            selectedChange={selected}
          />
        ))}
      </div>
    );
  }

  return (
    <section
      className="scroll side-by-side"
      aria-label="Original and promoted text"
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it.
      tabIndex={0}
      ref={scroller}
    >
      <div className="virtual" style={{ height: virtualizer.getTotalSize() }}>
        {virtualizer.getVirtualItems().map(({ index, start }) => (
          <div
            key={index}
            data-index={index}
            ref={virtualizer.measureElement}
            style={{ top: start }}
          >
            {draw(slots[index] as Slot)}
          </div>
        ))}
      </div>
    </section>
  );
}
