/** Which services the list shows, and in which order. */
import type { Id } from "../../backend";
import { matches } from "../../kit/text";
import { STANDINGS, type Standing, standingOf } from "../../shared/services/standing";
import type { Federation, Stored } from "../../workspace/federation";
import { remembered } from "../../workspace/location";

export const ORDERS = [
  { value: "added", label: "Oldest first" },
  { value: "status", label: "Worst first" },
  { value: "name", label: "By name" },
  { value: "domain", label: "By domain" },
  { value: "source", label: "By source" },
] as const;

export interface Listing {
  query: string;
  standing: Standing | "all";
  domain: Id | null;
  /** Only the services that wait for the mend with this key. */
  mend: string | null;
  order: (typeof ORDERS)[number]["value"];
}

export const UNFILTERED = { query: "", standing: "all", domain: null, mend: null } as const;

export const useListing = remembered<Listing>({ ...UNFILTERED, order: "added" });

type Service = Stored<"service">;

const standing = (federation: Federation, service: Service) =>
  standingOf(service, federation.viewOf(service.id)?.contract);

/** The services that the search and the domain leave, which are what the totals count. */
export function searched(federation: Federation, { query, domain }: Listing): Service[] {
  const isThere = federation.get("domain", domain) !== undefined;
  return federation.all("service").filter((service) => {
    if (isThere && service.domain !== domain) return false;
    const { actions = [], contract } = federation.viewOf(service.id) ?? {};
    const needs = contract ? [contract.source, contract.callers_need, ...contract.to_mend] : [];
    return !query || matches(query, federation.nameOf(service.id), ...needs, actions.join(" "));
  });
}

export function byStanding(federation: Federation, services: Service[]) {
  const groups = new Map(Object.keys(STANDINGS).map((key) => [key as Standing, [] as Service[]]));
  for (const service of services) groups.get(standing(federation, service))?.push(service);
  return groups;
}

// Numeric, so that Service-2 comes before Service-10.
const { compare } = new Intl.Collator("en", { numeric: true });

export function sorted(federation: Federation, services: Service[], order: Listing["order"]) {
  if (order === "added") return services.toSorted((a, b) => a.id - b.id);
  if (order === "status") return [...byStanding(federation, services).values()].flat();
  const keyOf = ({ id, name }: Service) => {
    if (order === "source") return federation.viewOf(id)?.contract?.source ?? "";
    return order === "name" ? name : federation.nameOf(id);
  };
  const keyed = services.map((service) => ({ service, key: keyOf(service) }));
  // Services without a source come last.
  keyed.sort((a, b) => Number(!a.key) - Number(!b.key) || compare(a.key, b.key));
  return keyed.map(({ service }) => service);
}
