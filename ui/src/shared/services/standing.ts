import type { ContractView, Service } from "../../backend";

/** How a service stands towards the federation, the worst first. */
export const STANDINGS = {
  blocked: "Blocked",
  closed: "Closed",
  warned: "With warnings",
  ready: "Ready",
  imported: "Imported",
  bare: "No contract",
  unpromoted: "Not promoted",
} as const;

export type Standing = keyof typeof STANDINGS;

export function standingOf(service: Service, contract: ContractView | null | undefined): Standing {
  if (service.promoted && contract?.is_blocked) return "blocked";
  if (service.imported?.from === "bundle") return "imported";
  if (!service.promoted) return "unpromoted";
  if (!contract) return "bare";
  if (contract.is_closed) return "closed";
  return contract.warnings > 0 ? "warned" : "ready";
}
