/**
 * One press does one thing. The second click of a double click, and an Enter that is held or
 * pressed twice, are dropped before any screen sees them, since by then the work may have ended
 * or another button may lie there. A control that steps, such as Zoom in, has `data-repeats`.
 */

const CONTROLS =
  "button, summary, label, [type=checkbox], [type=radio], [cmdk-item], [role=button], .backdrop";

/** Two presses of a key that are closer than this are one, as two clicks are. */
const DOUBLE_PRESS_MILLISECONDS = 400;

const within = ({ target }: Event, selector: string) =>
  target instanceof Element ? target.closest(selector) : null;

function drop(event: Event) {
  event.preventDefault();
  event.stopImmediatePropagation();
}

function dropSecondClicks() {
  let first: Element | null = null;
  let isDropped = false;
  const onPress = (event: MouseEvent) => {
    const control = within(event, CONTROLS);
    if (event.detail < 2) first = control;
    const steps = control === first && !!within(event, "[data-repeats]");
    // Where no control is involved, a double click selects a word or opens a row.
    isDropped = event.detail > 1 && !!(first ?? control) && !steps;
    if (isDropped) drop(event);
  };
  addEventListener("mousedown", onPress, true);
  for (const type of ["click", "dblclick"] as const)
    addEventListener(type, (event) => isDropped && event.detail > 0 && drop(event), true);
}

function dropSecondKeys() {
  let last: KeyboardEvent | undefined;
  const onKey = (event: KeyboardEvent) => {
    const before = last;
    last = event;
    const presses =
      event.key === "Enter"
        ? !within(event, "textarea")
        : event.key === " " && !!within(event, "button");
    if (!presses || before?.isComposing) return;
    if (event.target === before?.target && within(event, "[data-repeats]")) return;
    const isSecond =
      before?.key === event.key && event.timeStamp - before.timeStamp < DOUBLE_PRESS_MILLISECONDS;
    if (event.repeat || isSecond) drop(event);
  };
  addEventListener("keydown", onKey, true);
  addEventListener("mousedown", () => (last = undefined), true);
}

export function dropRepeats() {
  dropSecondClicks();
  dropSecondKeys();
}
