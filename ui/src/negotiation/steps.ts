import type { Draft, Id, NegotiationStep, ProposalSummary, Side } from "../backend";
import { apply } from "../workspace/edits";

export const negotiate = (step: NegotiationStep) => apply({ edit: "negotiate", step });

/** Adds a change to a proposal or, with a number, puts it in that one's place. */
export const put = (proposal: Id, number: number | null, change: Draft) =>
  negotiate({ step: "put", proposal, number, change });

export const isOpen = ({ state }: ProposalSummary) => ["draft", "sent", "received"].includes(state);

/** A side's domain; `null` for the federation. */
export const partyOf = ({ subject }: ProposalSummary, side: Side) =>
  side === "domain" ? subject.domain : subject.provider;

export const theirParty = (proposal: ProposalSummary) =>
  partyOf(proposal, proposal.side === "domain" ? "host" : "domain");
