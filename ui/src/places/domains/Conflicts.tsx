import { Split } from "lucide-react";
import { useState } from "react";
import type { Claim, Id } from "../../backend";
import { Dialog, showDialog } from "../../kit/Dialog";
import { Section } from "../../kit/layout";
import { ClaimList } from "../../shared/records/ConditionPicker";
import { Conjunction } from "../../shared/records/chips";
import { RecordList } from "../../shared/records/RecordList";
import { add, update } from "../../workspace/edits";
import type { Stored } from "../../workspace/federation";
import { select } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { asCondition } from "../../workspace/terms";

export function Conflicts({ domain, conflicts }: { domain: Id; conflicts: Stored<"conflict">[] }) {
  const federation = useFederation();
  return (
    <RecordList
      label="conflicts"
      heading={<p className="muted clip">Separation of duty.</p>}
      records={conflicts}
      columns={[
        {
          title: "Nobody may hold",
          width: "1fr",
          cell: ({ claims }) => <Conjunction when={claims.map(asCondition)} />,
        },
      ]}
      nameOf={({ claims }) => federation.conditionsText(claims.map(asCondition))}
      inspect={(conflict) => (
        <Section title="Nobody may hold together">
          <ClaimList
            owner={domain}
            claims={conflict.claims}
            onChange={(claims) => update(conflict, { claims })}
          />
        </Section>
      )}
      create={{ label: "New conflict", run: () => showDialog(<ConflictDialog domain={domain} />) }}
      empty={{
        icon: Split,
        title: "No conflicts",
        text: "A conflict lists claims that nobody may hold together, such as paying and auditing.",
      }}
    />
  );
}

function ConflictDialog({ domain }: { domain: Id }) {
  const [claims, setClaims] = useState<Claim[]>([]);
  const run = async () => select(await add({ kind: "conflict", domain, claims }));
  return (
    <Dialog
      title="New conflict"
      text="Choose two or more claims that nobody may hold together."
      action={{ label: "Add conflict", run }}
    >
      <ClaimList owner={domain} claims={claims} onChange={setClaims} />
    </Dialog>
  );
}
