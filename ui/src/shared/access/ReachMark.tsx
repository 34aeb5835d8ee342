import { Check, CircleHelp, Minus, X } from "lucide-react";
import type { Reach } from "../../backend";
import { Badge } from "../../kit/notices";
import { count } from "../../kit/text";
import { useFederation } from "../../workspace/store";
import { useAsk } from "../../workspace/useAsk";

export const REACHES = {
  permitted: { text: "Permitted", icon: Check, tone: "good" },
  unknown: { text: "Not known", icon: CircleHelp, tone: undefined },
  indirect: { text: "Refused further on", icon: X, tone: "warning" },
  denied: { text: "Denied", icon: Minus, tone: undefined },
} as const;

export const ASSUMED = "Terms, unless they have ended, and request conditions are taken as met.";

/** What the verdicts on every action take for granted. */
export function useAssumed() {
  const services = useAsk("services_known_by_summary", null).answer ?? [];
  if (services.length === 0) return ASSUMED;
  return `Border summaries speak for ${count(services.length, "imported service")}. ${ASSUMED}`;
}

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
