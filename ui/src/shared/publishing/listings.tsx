/** The services that are, were or could be published, and how each is named and marked. */

import { Check, History } from "lucide-react";
import type { Id, Listing } from "../../backend";
import { Badge } from "../../kit/notices";
import { clipped } from "../../kit/Table";
import { navigate } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { useAsk } from "../../workspace/useAsk";
import { DomainMark } from "../records/DomainMark";

export const useListings = () => useAsk("listings", null);

export const isStale = ({ status }: Listing) => status === "stale";

export function showListing(selected: Id) {
  navigate({ place: "registry", tab: "publications", selected });
}

/** A service that was removed has no domain left to take a colour from. */
export function ServiceName({ id, service }: { id: Id; service: string }) {
  const domain = useFederation().get("service", id)?.domain;
  return (
    <>
      <DomainMark id={domain ?? null} />
      {clipped(service)}
    </>
  );
}

export function StatusBadge({ status, still_admits }: Pick<Listing, "status" | "still_admits">) {
  switch (status) {
    case "published":
      return (
        <Badge tone="good" icon={Check}>
          Published
        </Badge>
      );
    case "stale":
      return (
        <Badge tone="warning" icon={History}>
          Stale
        </Badge>
      );
    case "withdrawn":
      return still_admits ? <Badge tone="warning">Still admits</Badge> : <Badge>Withdrawn</Badge>;
    case "unpublished":
      return <span className="faint">Not published</span>;
  }
}
