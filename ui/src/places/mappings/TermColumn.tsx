// biome-ignore-all lint/a11y/useFocusableInteractive: the tree holds the focus for its items.

import { useVirtualizer } from "@tanstack/react-virtual";
import { ChevronDown, ChevronRight } from "lucide-react";
import {
  type KeyboardEvent,
  type PointerEvent,
  type ReactNode,
  type RefObject,
  useEffect,
  useId,
  useRef,
} from "react";
import type { Id, Term } from "../../backend";
import { stepTo } from "../../kit/arrowKeys";
import { visible } from "../../kit/visible";
import type { Item, Side } from "./columns";
import { ITEM_HEIGHT } from "./geometry";

interface TermColumnProps {
  side: Side;
  label: string;
  items: Item[];
  scroller: RefObject<HTMLDivElement | null>;
  /** The key of the selected item. */
  selected: string | undefined;
  /** The index of an item to bring into view. */
  follow: number | undefined;
  /** The items at the ends of highlighted lines, or under the line being drawn. */
  isHighlighted: (item: Item, index: number) => boolean;
  isMapped: (term: Term) => boolean;
  markOf: (item: Item) => ReactNode;
  onSelect: (term: Term) => void;
  onExpand: (attribute: Id, expanded: boolean) => void;
  onEnter: () => void;
  onPress: (term: Term, event: PointerEvent) => void;
  onScroll: (top: number) => void;
  /** Shown below the items. */
  children: ReactNode;
}

/** What a collapsed attribute holds: `12`, or `9 of 12` while only nine values are mapped. */
function tally({ term, values }: Item, isMapped: (term: Term) => boolean): string {
  const mapped = values.filter((value) => isMapped({ ...term, value })).length;
  const all = values.length.toLocaleString("en");
  return mapped > 0 && mapped < values.length ? `${mapped.toLocaleString("en")} of ${all}` : all;
}

/** One side of the canvas: attributes that open into their values. Draws only those in view. */
export function TermColumn(props: TermColumnProps) {
  const { side, items, follow, scroller, isMapped, onSelect, onExpand } = props;
  const id = useId();
  const virtualizer = useVirtualizer({
    count: items.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ITEM_HEIGHT,
    overscan: 10,
  });
  useEffect(() => {
    if (follow !== undefined) virtualizer.scrollToIndex(follow);
  }, [follow, virtualizer]);
  const index = items.findIndex(({ key }) => key === props.selected);
  // Once a line is drawn, that is selected. The keys go on from the item that it was drawn from.
  const last = useRef({ key: "", index: -1 });
  useEffect(() => {
    if (props.selected && index >= 0) last.current = { key: props.selected, index };
  }, [props.selected, index]);

  function resume(key: string): Item | undefined {
    const at = items.findIndex((item) => item.key === last.current.key);
    if (at >= 0) return key === "Enter" ? items[at] : stepTo(items, at, key);
    // It is no longer listed, as with "Unmapped only", so the next one has its index.
    return stepTo(items, last.current.index - (key === "ArrowUp" ? 0 : 1), key);
  }

  function onKeyDown(event: KeyboardEvent) {
    const current = items[index];
    const next = current ? stepTo(items, index, event.key) : resume(event.key);
    if (next) onSelect(next.term);
    else if (!current) return;
    else if (event.key === "Enter") props.onEnter();
    else if (event.key === "ArrowRight") onExpand(current.term.attribute, true);
    else if (event.key === "ArrowLeft" && current.term.value === null)
      onExpand(current.term.attribute, false);
    else if (event.key === "ArrowLeft") onSelect({ ...current.term, value: null });
    else return;
    event.preventDefault();
  }

  return (
    <div
      className={`term-column ${side}`}
      ref={scroller}
      onScroll={(event) => props.onScroll(event.currentTarget.scrollTop)}
    >
      <div
        role="tree"
        className="virtual"
        tabIndex={0}
        aria-label={props.label}
        aria-activedescendant={index >= 0 ? `${id}-${index}` : undefined}
        style={{ height: virtualizer.getTotalSize() }}
        onKeyDown={onKeyDown}
      >
        {virtualizer.getVirtualItems().map((slot) => {
          const item = items[slot.index] as Item;
          const { term, expanded, values } = item;
          const Chevron = expanded ? ChevronDown : ChevronRight;
          return (
            <div
              role="treeitem"
              className="term"
              key={item.key}
              id={`${id}-${slot.index}`}
              aria-level={term.value === null ? 1 : 2}
              aria-expanded={values.length > 0 ? expanded : undefined}
              aria-selected={slot.index === index}
              data-side={side}
              data-attribute={term.attribute}
              data-value={term.value ?? undefined}
              data-highlighted={props.isHighlighted(item, slot.index)}
              style={{ top: slot.start }}
              onPointerDown={(event) => {
                onSelect(term);
                props.onPress(term, event);
              }}
            >
              <span
                className="twisty"
                aria-hidden
                onClick={() => values.length > 0 && onExpand(term.attribute, !expanded)}
              >
                {values.length > 0 && <Chevron />}
              </span>
              <span className="clip" title={visible(item.label)}>
                {visible(item.label)}
              </span>
              <span className="faint grow tally">
                {values.length > 0 && !expanded && tally(item, isMapped)}
              </span>
              {props.markOf(item)}
              <span className="port" data-mapped={isMapped(term)} />
            </div>
          );
        })}
      </div>
      <div className="column-foot">{props.children}</div>
    </div>
  );
}
