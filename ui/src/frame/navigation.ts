/** Where the user is, and what is selected there. */
import { create } from "zustand";
import type { AccessTab } from "../access/Access";
import type { Draft } from "../access/trial";
import type { Diagnostic, Id, PlaceId } from "../backend";
import type { GraphKind } from "../graphs/scenes";
import type { RegistrySection } from "../registry/Registry";
import type { Stored } from "../workspace/federation";
import { useFederation, useStore } from "../workspace/store";

export type DomainTab =
  "general" | "attributes" | "categories" | "conflicts" | "users" | "agreements";
export type ServiceView = "list" | "promotion" | "details";

export interface Navigation {
  place: PlaceId;
  /** The domain that Domains and Mappings show. */
  domain?: Id;
  domainTab: DomainTab;
  /** The right side of Mappings; `null` for the federation, unset for whichever has the lines. */
  partner?: Id | null;
  serviceView: ServiceView;
  /** The selected record. */
  selected?: Id;
  /** The problem that led to the selected service, so that its line is shown. */
  diagnostic?: Diagnostic;
  accessTab: AccessTab;
  /** The call that Access tries and Graphs lights up. */
  draft: Draft;
  /** The key of the selected finding. */
  finding?: string;
  /** The domain whose findings are all listed, however many there are. */
  listedDomain?: Id;
  /** Unset for whichever shows the selected finding best. */
  graph?: GraphKind;
  /** Whether Negotiation shows the selected proposal, rather than the list. */
  isProposalOpen?: boolean;
  registrySection: RegistrySection;
  problemsShown: boolean;
}

const START: Navigation = {
  place: "overview",
  accessTab: "try",
  draft: {},
  domainTab: "general",
  serviceView: "list",
  registrySection: "publications",
  problemsShown: false,
};

export const useNavigation = create<Navigation>(() => START);

export const resetNavigation = () => useNavigation.setState(START, true);

/** Moves, leaving the selection behind unless a new one is given. */
export function navigate(to: Partial<Navigation>) {
  useNavigation.setState({
    ...("domain" in to && { partner: undefined }),
    selected: undefined,
    diagnostic: undefined,
    finding: undefined,
    isProposalOpen: false,
    serviceView: "list",
    ...to,
  });
}

export const select = (selected: Id | undefined) => useNavigation.setState({ selected });

export function useCurrentDomain(): Stored<"domain"> | undefined {
  const federation = useFederation();
  const chosen = useNavigation((state) => state.domain);
  return federation.get("domain", chosen) ?? federation.all("domain")[0];
}

/** Goes to where a record is shown, and selects it. */
export function reveal(id: Id) {
  const home = homeOf(id);
  if (home) navigate({ selected: id, ...home });
}

function homeOf(id: Id): Partial<Navigation> | undefined {
  const federation = useStore.getState().workspace?.federation;
  const record = federation?.record(id);
  if (federation?.snapshot.proposals.some((proposal) => proposal.id === id))
    return { place: "negotiation", isProposalOpen: true };
  if (!federation || !record) return undefined;
  const inDomain = (domain: Id | undefined, domainTab: DomainTab) => ({
    place: "domains" as const,
    domain,
    domainTab,
  });
  switch (record.kind) {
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
      return { place: "services", serviceView: record.contract === null ? "details" : "promotion" };
    case "expectation":
      return { place: "access", accessTab: "tests" };
    case "acceptance":
      return { place: "access", accessTab: "accepted" };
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
