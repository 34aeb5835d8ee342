import { Dialog as Radix } from "radix-ui";
import { type ReactNode, useState } from "react";
import { create } from "zustand";
import type { ButtonProps } from "./Button";
import { Button } from "./Button";
import { ErrorBoundary } from "./ErrorBoundary";
import { Refusal } from "./notices";
import { useAttempt } from "./useAttempt";

const useDialog = create<{ shown: ReactNode; serial: number }>(() => ({ shown: null, serial: 0 }));

/** Shows a dialog in place of any other. */
export function showDialog(shown: ReactNode) {
  useDialog.setState(({ serial }) => ({ shown, serial: serial + 1 }));
}

export const closeDialog = () => showDialog(null);

export const isDialogShown = () => useDialog.getState().shown !== null;

export function DialogButton({ dialog, ...button }: ButtonProps & { dialog: ReactNode }) {
  return <Button {...button} onClick={() => showDialog(dialog)} />;
}

export function DialogHost() {
  const { shown, serial } = useDialog();
  return (
    shown && (
      <Radix.Root key={serial} open onOpenChange={closeDialog}>
        {/* Radix's own overlay injects a style element, which the security policy forbids. */}
        <div className="backdrop" />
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
  const [opener] = useState(document.activeElement);
  return (
    <Radix.Content
      className={props.wide ? "dialog wide" : "dialog"}
      aria-describedby={undefined}
      onInteractOutside={(event) => props.holdsInput && event.preventDefault()}
      onCloseAutoFocus={(event) => {
        event.preventDefault();
        if (document.activeElement === document.body && opener instanceof HTMLElement)
          opener.focus();
      }}
    >
      {props.children}
    </Radix.Content>
  );
}

interface DialogProps {
  title: string;
  text?: ReactNode;
  wide?: boolean;
  /** The main button. A refusal shows in the dialog, which stays open with all that was typed. */
  action?: {
    label: string;
    run: () => unknown;
    danger?: boolean;
    disabled?: boolean;
    /** The dialog shows the answer, and so stays open. */
    stays?: boolean;
  };
  dismiss?: string;
  children?: ReactNode;
}

export function Dialog({ title, text, wide, action, dismiss, children }: DialogProps) {
  const { attempt, busy, failure } = useAttempt();

  async function submit() {
    if (!action || busy) return;
    const { serial } = useDialog.getState();
    const done = await attempt(action.run);
    // The action may have moved on to another dialog.
    if (done && !action.stays && useDialog.getState().serial === serial) closeDialog();
  }

  return (
    <DialogBox wide={wide} holdsInput={!!action}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          void submit();
        }}
      >
        <header className="dialog-head stack tight">
          <Radix.Title>{title}</Radix.Title>
          {text && <p className="muted">{text}</p>}
        </header>
        <div className="dialog-body stack">{children}</div>
        <Refusal failure={failure} />
        <footer className="dialog-foot row">
          <Button onClick={closeDialog}>{dismiss ?? (action ? "Cancel" : "Close")}</Button>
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
