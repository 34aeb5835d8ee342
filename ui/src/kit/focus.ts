/** Whoever works from the keyboard keeps their place when what had the focus goes away. */

const OVERLAYS = ".dialog, .popover";
const STOPS = ':is(button, select, summary, [tabindex="0"]):not(:disabled, [tabindex="-1"])';

interface Mark {
  element: HTMLElement;
  /** Its ancestors, nearest first, each with the position of the child that leads to it. */
  way: { parent: Element; index: number }[];
}

/** What last had the focus in the page itself. */
let mark: Mark | undefined;

function markOf(element: HTMLElement): Mark {
  const way: Mark["way"] = [];
  for (let at: Element = element; at.parentElement; at = at.parentElement)
    way.push({ parent: at.parentElement, index: [...at.parentElement.children].indexOf(at) });
  return { element, way };
}

/** What now stands in its place, such as the next item's button, or else the nearest control. */
function successorOf({ element, way }: Mark): Element | null | undefined {
  const depth = way.findIndex(({ parent }) => parent.isConnected);
  const twin = way
    .slice(0, depth + 1)
    .reduceRight<Element | undefined>((at, { index }) => at?.children[index], way[depth]?.parent);
  const isAlike = twin?.tagName === element.tagName && twin.className === element.className;
  if (isAlike && !twin.matches(":disabled")) return twin;

  const stopsIn = (it: Element) => (it.matches(STOPS) ? [it] : [...it.querySelectorAll(STOPS)]);
  for (const { parent, index } of way.slice(depth)) {
    if (!parent.parentElement?.closest("main")) break;
    const children = [...parent.children];
    const near =
      children.slice(index).flatMap(stopsIn)[0] ?? children.slice(0, index).flatMap(stopsIn).at(-1);
    if (near) return near;
  }
  return document.querySelector("main");
}

/** Gives the focus back to the page, if nothing has it. */
export function restoreFocus() {
  if (!mark || document.activeElement !== document.body || document.querySelector(OVERLAYS)) return;
  const next = mark.element.isConnected ? mark.element : successorOf(mark);
  if (next instanceof HTMLElement) next.focus({ preventScroll: true });
}

export function keepFocus() {
  let isByKeyboard = false;
  addEventListener("keydown", () => (isByKeyboard = true), true);
  addEventListener("mousedown", () => (isByKeyboard = false), true);
  addEventListener("focusin", ({ target }) => {
    if (target instanceof HTMLElement && !target.closest(OVERLAYS)) mark = markOf(target);
  });
  // No event tells that the focused element was removed or disabled.
  new MutationObserver(() => isByKeyboard && restoreFocus()).observe(document.body, {
    subtree: true,
    childList: true,
    attributeFilter: ["disabled"],
  });
}
