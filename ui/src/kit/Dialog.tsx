import { Dialog as Radix } from "radix-ui";
import { type KeyboardEvent, type ReactNode, useState } from "react";
import { create } from "zustand";
import type { ButtonProps } from "./Button";
import { Button } from "./Button";
import { ErrorBoundary } from "./ErrorBoundary";
import { restoreFocus } from "./focus";
import { Refusal } from "./notices";
import { useAttempt } from "./useAttempt";
import { visibleIn } from "./visible";

interface Shown {
  shown: ReactNode;
  /** The dialog from which it was opened, and which comes back after it. */
  parent?: ReactNode;
  serial: number;
}

const useDialog = create<Shown>(() => ({ shown: null, serial: 0 }));

/** Shows a dialog in place of any other. */
export function showDialog(shown: ReactNode) {
  useDialog.setState(({ serial }) => ({ shown, parent: undefined, serial: serial + 1 }));
}

export const closeDialog = () => showDialog(null);

const leaveDialog = () => showDialog(useDialog.getState().parent ?? null);

export const isDialogShown = () => useDialog.getState().shown !== null;

/** Within a dialog, that one comes back afterwards, drawn afresh. */
export function DialogButton({ dialog, ...button }: ButtonProps & { dialog: ReactNode }) {
  const open = () =>
    useDialog.setState(({ shown, serial }) => ({
      shown: dialog,
      parent: shown,
      serial: serial + 1,
    }));
  return <Button {...button} onClick={open} />;
}

export function DialogHost() {
  const { shown, serial } = useDialog();
  return (
    shown && (
      <Radix.Root key={serial} open onOpenChange={leaveDialog}>
        <ErrorBoundary
          name="This dialog"
          around={(it) => <Dialog title="Something went wrong">{it}</Dialog>}
        >
          {shown}
        </ErrorBoundary>
      </Radix.Root>
    )
  );
}

/** A dialog's box. It hands the focus back to where it came from. */
export function DialogBox(props: { wide?: boolean; holdsInput?: boolean; children: ReactNode }) {
  return (
    <>
      {/* Radix's own overlay injects a style element, which the security policy forbids. */}
      <div
        className="backdrop"
        aria-hidden
        onClick={props.holdsInput ? undefined : leaveDialog}
        onMouseDown={(event) => event.preventDefault()}
      />
      <Radix.Content
        className={props.wide ? "dialog wide" : "dialog"}
        aria-describedby={undefined}
        // Radix would close it at the second half of the double click that opened it.
        onInteractOutside={(event) => event.preventDefault()}
        onEscapeKeyDown={(event) => takesEscape(event.target) && event.preventDefault()}
        onCloseAutoFocus={(event) => {
          event.preventDefault();
          restoreFocus();
        }}
      >
        {props.children}
      </Radix.Content>
    </>
  );
}

/** Escape first empties a search box, or reverts an edit in place. */
const takesEscape = (target: EventTarget | null) =>
  target instanceof HTMLInputElement &&
  target.matches('.search input:not([value=""]), [data-saved="false"]');

interface DialogProps {
  title: string;
  text?: ReactNode;
  wide?: boolean;
  /** The main button. A refusal shows in the dialog, which stays open with all that was typed. */
  action?: {
    label: string;
    run: () => unknown;
    /** Enter in a box does not press it then, nor while the dialog shows a warning or an error. */
    danger?: boolean;
    disabled?: boolean;
    /** The dialog shows the answer, and so stays open. */
    stays?: boolean;
  };
  dismiss?: string;
  children?: ReactNode;
}

const WARNINGS = ".dialog-body :is(.notice.warning, .notice.error)";

export function Dialog({ title, text, wide, action, dismiss, children }: DialogProps) {
  const { attempt, busy, failure } = useAttempt();
  const [isEnterRefused, setEnterRefused] = useState(false);

  function refuseEnter(event: KeyboardEvent<HTMLFormElement>) {
    const isIn = (boxes: string) => event.target instanceof Element && event.target.matches(boxes);
    const submits = event.key === "Enter" && isIn("input, select") && !event.defaultPrevented;
    const warns = () => action?.danger || event.currentTarget.querySelector(WARNINGS);
    const refuses = submits && !!action && !action.disabled && !action.stays && !!warns();
    // On a check box, Enter was more likely meant to tick it.
    if (refuses || (submits && isIn("[type=checkbox]"))) event.preventDefault();
    setEnterRefused(refuses);
  }

  async function submit() {
    if (!action || action.disabled) return;
    const { serial } = useDialog.getState();
    const done = await attempt(action.run);
    // The action may have moved on to another dialog.
    if (done && !action.stays && useDialog.getState().serial === serial) leaveDialog();
  }

  return (
    <DialogBox wide={wide} holdsInput={!!action}>
      <form
        onKeyDown={refuseEnter}
        onSubmit={(event) => {
          event.preventDefault();
          void submit();
        }}
      >
        <header className="dialog-head stack tight">
          <Radix.Title>{visibleIn(title)}</Radix.Title>
          {text && <p className="muted">{text}</p>}
        </header>
        <div className="dialog-body stack">{children}</div>
        <Refusal failure={failure} />
        <footer className="dialog-foot row">
          <span className="help grow" role="status">
            {isEnterRefused && "Enter does not confirm a warning. Use the button."}
          </span>
          <Button onClick={leaveDialog}>{dismiss ?? (action ? "Cancel" : "Close")}</Button>
          {action && (
            <Button
              type="submit"
              look={action.danger ? "danger" : "primary"}
              disabled={action.disabled}
              aria-busy={busy}
            >
              {action.label}
            </Button>
          )}
        </footer>
      </form>
    </DialogBox>
  );
}
