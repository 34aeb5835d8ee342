import type { ChangeDraft, Id, NegotiationStep } from "../../backend";
import { apply } from "../../workspace/edits";

export const negotiate = (step: NegotiationStep) => apply({ edit: "negotiate", step });

/** Adds a change to a proposal or, with a number, puts it in that one's place. */
export const put = (proposal: Id, number: number | null, change: ChangeDraft) =>
  negotiate({ step: "put", proposal, number, change });
