import { Check, CircleHelp, Minus, X } from "lucide-react";
import type { Reach } from "../../backend";
import { Badge } from "../../kit/notices";
import { useFederation } from "../../workspace/store";

export const REACHES = {
  permitted: { text: "Permitted", icon: Check, tone: "good" },
  unknown: { text: "Not known", icon: CircleHelp, tone: undefined },
  indirect: { text: "Refused further on", icon: X, tone: "warning" },
  denied: { text: "Denied", icon: Minus, tone: undefined },
} as const;

export const ASSUMED = "Terms, unless they have ended, and request conditions are taken as met.";

/** Only then can a decision be unknown. */
export function useMayBeUnknown() {
  const federation = useFederation();
  return federation.all("service").some(({ id, imported }) => {
    const contract = federation.viewOf(id)?.contract;
    return imported || contract?.is_blocked || (contract?.credentials.length ?? 0) > 0;
  });
}

export function ReachMark({ reach }: { reach: Reach }) {
  const { text, ...look } = REACHES[reach];
  return <Badge {...look}>{text}</Badge>;
}
