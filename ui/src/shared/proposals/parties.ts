import type { ProposalSummary, Side } from "../../backend";
export const isOpen = ({ state }: ProposalSummary) => ["draft", "sent", "received"].includes(state);

/** A side's domain; `null` for the federation. */
export const partyOf = ({ subject }: ProposalSummary, side: Side) =>
  side === "domain" ? subject.domain : subject.provider;

export const theirParty = (proposal: ProposalSummary) =>
  partyOf(proposal, proposal.side === "domain" ? "host" : "domain");
