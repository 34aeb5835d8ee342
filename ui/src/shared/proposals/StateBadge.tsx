import { Ban, Check, Clock, Inbox, Pencil, X } from "lucide-react";
import type { ProposalState } from "../../backend";
import { Badge } from "../../kit/notices";

const LOOKS = {
  draft: { text: "Draft", icon: Pencil },
  sent: { text: "Awaits their answer", icon: Clock },
  received: { text: "Your turn", icon: Inbox, tone: "warning" },
  "in-force": { text: "In force", icon: Check, tone: "good" },
  rejected: { text: "Rejected", icon: X },
  abandoned: { text: "Abandoned", icon: Ban },
} as const;

export function StateBadge({ state }: { state: ProposalState }) {
  const { text, ...look } = LOOKS[state];
  return <Badge {...look}>{text}</Badge>;
}
