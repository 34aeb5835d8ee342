import { Check, Minus, Unlink } from "lucide-react";
import type { Reach } from "../backend";
import { Badge } from "../kit/notices";

export const REACHES = {
  permitted: { text: "Permitted", icon: Check, tone: "good" },
  indirect: { text: "Refused further on", icon: Unlink, tone: "warning" },
  denied: { text: "Denied", icon: Minus, tone: undefined },
} as const;

export const ASSUMED = "Terms and request conditions are taken as met.";

export function ReachMark({ reach }: { reach: Reach }) {
  const { text, ...look } = REACHES[reach];
  return <Badge {...look}>{text}</Badge>;
}
