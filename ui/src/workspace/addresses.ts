/** How one place names another: by an address, which belongs to neither. */
import type { Caller, Claim, Diagnostic, Id, PlaceId } from "../backend";
import type { Federation } from "./federation";

export type DomainTab =
  "general" | "attributes" | "categories" | "conflicts" | "users" | "agreements";
export type AccessTab =
  "try" | "reach" | "audience" | "matrix" | "tests" | "causes" | "findings" | "accepted";
export type RegistryTab = "publications" | "search" | "bundles" | "exports";
export type ServiceTab = "promotion" | "details";
export type GraphKind = "calls" | "delegations";

/** One action of one service; a `null` action is its only one. */
export interface ServiceAction {
  service: Id;
  action: string | null;
}

/** A call, as far as the user has put it together. */
export interface CallDraft {
  caller?: Caller;
  target?: ServiceAction;
  with?: Claim[];
  /** As typed; empty for now. */
  at?: string;
}

/** What an address may say within a place. A `finding` is given by its key. */
interface Within {
  domains: { tab?: DomainTab };
  /** The right side; `null` for the federation. */
  mappings: { partner?: Id | null };
  /** With a tab, the selected service opens, at the line of the diagnostic. */
  services: { tab?: ServiceTab; diagnostic?: Diagnostic };
  /** A `graph` of `undefined` asks for whichever shows the finding best. */
  graphs: { graph?: GraphKind; finding?: string; draft?: CallDraft };
  /** A `cause` is selected among the causes; among the findings, only its own are listed. */
  access: { tab?: AccessTab; cause?: string; finding?: string; draft?: CallDraft };
  /** Whether the selected proposal shows, rather than the list. */
  negotiation: { isOpen?: boolean };
  registry: { tab?: RegistryTab };
}

/** A place, and perhaps the domain to show and the record to select there. */
export type Address<P extends PlaceId = PlaceId> = P extends PlaceId
  ? { place: P; domain?: Id; selected?: Id } & (P extends keyof Within ? Within[P] : unknown)
  : never;

/** Where a record is shown. */
export function addressOf(federation: Federation, id: Id): Address | undefined {
  if (federation.snapshot.proposals.some((proposal) => proposal.id === id))
    return { place: "negotiation", isOpen: true };
  const border = federation.snapshot.borders.find(([record]) => record === id);
  if (border) return { place: "domains", domain: border[1], tab: "general" };
  const record = federation.record(id);
  const inDomain = (domain: Id | undefined, tab: DomainTab): Address => ({
    place: "domains",
    domain,
    tab,
  });
  switch (record?.kind) {
    case "domain":
      return inDomain(id, "general");
    case "attribute":
      return record.owner === null ? { place: "attributes" } : inDomain(record.owner, "attributes");
    case "conflict":
      return inDomain(record.domain, "conflicts");
    case "user":
      return inDomain(record.domain, "users");
    case "agreement":
    case "authorization":
      return inDomain(record.domain, "agreements");
    case "loan":
      return inDomain(federation.get("user", record.from)?.domain, "agreements");
    case "service":
      return { place: "services", tab: record.contract === null ? "details" : "promotion" };
    case "expectation":
      return { place: "access", tab: "tests" };
    case "acceptance":
      return { place: "access", tab: "accepted" };
    case "row": {
      const { kind, of } = record.table;
      if (kind === "derive") return inDomain(of, "categories");
      const agreement = federation.get("agreement", of);
      return {
        place: "mappings",
        domain: agreement?.domain ?? of,
        partner: agreement?.from ?? null,
      };
    }
    default:
      return undefined;
  }
}
