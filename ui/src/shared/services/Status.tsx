import { Ban, Lock, Package, Check as Tick, TriangleAlert } from "lucide-react";
import { Check } from "../../kit/inputs";
import { Badge } from "../../kit/notices";
import { count } from "../../kit/text";
import { report } from "../../kit/toast";
import { update } from "../../workspace/edits";
import type { Stored } from "../../workspace/federation";
import { useFederation } from "../../workspace/store";

type Props = { service: Stored<"service"> };

export function Status({ service }: Props) {
  const contract = useFederation().viewOf(service.id)?.contract;
  if (service.imported?.from === "bundle" && !(service.promoted && contract?.is_blocked))
    return (
      <Badge icon={Package}>
        {service.promoted
          ? `Imported, version ${service.imported.version ?? "unknown"}`
          : "Imported, withdrawn"}
      </Badge>
    );
  if (!service.promoted) return <Badge>Not promoted</Badge>;
  if (!contract) return <Badge>Promoted, no contract</Badge>;
  if (contract.is_blocked)
    return (
      <Badge tone="error" icon={Ban}>
        Blocked
      </Badge>
    );
  if (contract.is_closed)
    return (
      <Badge tone="error" icon={Lock}>
        Closed to partners
      </Badge>
    );
  if (contract.warnings === 0)
    return (
      <Badge tone="good" icon={Tick}>
        Ready
      </Badge>
    );
  return (
    <Badge tone="warning" icon={TriangleAlert}>
      Ready, {count(contract.warnings, "warning")}
    </Badge>
  );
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
