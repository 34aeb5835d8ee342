import type { ReactNode } from "react";
import type { ChangeDraft, ProposalReview } from "../../backend";
import { Dialog } from "../../kit/Dialog";
import { put } from "./negotiate";

export interface Slot {
  review: ProposalReview;
  /** The change whose place it takes; `null` adds one. */
  number: number | null;
}

interface ChangeDialogProps extends Slot {
  /** For a new change. */
  title: string;
  /** `undefined` while the form is not complete. */
  read: (() => ChangeDraft) | undefined;
  children: ReactNode;
}

/** The frame of each form that drafts or counters a change. */
export function ChangeDialog({ review, number, title, read, children }: ChangeDialogProps) {
  const old = review.items.find((item) => item.number === number);
  const verb = !old ? "Add to the proposal" : old.by === review.side ? "Edit" : "Counter";
  return (
    <Dialog
      title={old ? `${verb} change ${number}` : title}
      text={old ? `In place of: ${old.text}` : "Nothing that is in force is touched."}
      action={{
        label: verb === "Edit" ? "Apply" : verb,
        disabled: !read,
        run: () => read && put(review.id, number, read()),
      }}
    >
      {children}
    </Dialog>
  );
}
