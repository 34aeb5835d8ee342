import type { AuditEntry } from "../../backend";
import { Badge } from "../../kit/notices";

const EVENTS = {
  issued: { text: "Issued", tone: undefined },
  validated: { text: "Validated", tone: undefined },
  permit: { text: "Permitted", tone: "good" },
  deny: { text: "Denied", tone: "error" },
  lent: { text: "Lent", tone: undefined },
  revoked: { text: "Revoked", tone: undefined },
  refused: { text: "Refused", tone: "error" },
} as const;

export function EventMark({ entry: { event } }: { entry: AuditEntry }) {
  return <Badge tone={EVENTS[event].tone}>{EVENTS[event].text}</Badge>;
}
