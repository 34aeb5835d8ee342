import { Ban, Lock, Package, Check as Tick, TriangleAlert } from "lucide-react";
import { Check } from "../../kit/inputs";
import { Badge } from "../../kit/notices";
import { count } from "../../kit/text";
import { report } from "../../kit/toast";
import { update } from "../../workspace/edits";
import type { Stored } from "../../workspace/federation";
import { useFederation } from "../../workspace/store";
import { standingOf } from "./standing";

type Props = { service: Stored<"service"> };

export function Status({ service }: Props) {
  const contract = useFederation().viewOf(service.id)?.contract;
  switch (standingOf(service, contract)) {
    case "imported":
      return (
        <Badge icon={Package}>
          {service.promoted
            ? `Imported, version ${service.imported?.version ?? "unknown"}`
            : "Imported, withdrawn"}
        </Badge>
      );
    case "unpromoted":
      return <Badge>Not promoted</Badge>;
    case "bare":
      return <Badge>Promoted, no contract</Badge>;
    case "blocked":
      return (
        <Badge tone="error" icon={Ban}>
          Blocked
        </Badge>
      );
    case "closed":
      return (
        <Badge tone="error" icon={Lock}>
          Closed to partners
        </Badge>
      );
    case "ready":
      return (
        <Badge tone="good" icon={Tick}>
          Ready
        </Badge>
      );
    case "warned":
      return (
        <Badge tone="warning" icon={TriangleAlert}>
          Ready, {count(contract?.warnings ?? 0, "warning")}
        </Badge>
      );
  }
}

export function PromotedCheck({ service }: Props) {
  return (
    <Check
      checked={service.promoted}
      onChange={(promoted) => report(() => update(service, { promoted }))}
    >
      Offer through the federation
    </Check>
  );
}

export function StateRulesCheck({ service }: Props) {
  return (
    <Check
      checked={service.state_rules}
      onChange={(state_rules) => report(() => update(service, { state_rules }))}
    >
      State in the promoted contract which attributes the permit rules need
    </Check>
  );
}
