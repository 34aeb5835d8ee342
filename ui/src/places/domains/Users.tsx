import { UserRound } from "lucide-react";
import { useState } from "react";
import type { Claim, Id } from "../../backend";
import { Dialog, showDialog } from "../../kit/Dialog";
import { EditableField } from "../../kit/Editable";
import { Field, TextField } from "../../kit/inputs";
import { Section } from "../../kit/layout";
import { visible } from "../../kit/visible";
import { ImportButton } from "../../shared/importing/startImport";
import { ClaimList } from "../../shared/records/ConditionPicker";
import { TermChip } from "../../shared/records/chips";
import { RecordList } from "../../shared/records/RecordList";
import { Uses } from "../../shared/records/Uses";
import { add, update } from "../../workspace/edits";
import type { Stored } from "../../workspace/federation";
import { select } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { termKey } from "../../workspace/terms";

export function Users({ domain, users }: { domain: Id; users: Stored<"user">[] }) {
  const federation = useFederation();
  return (
    <RecordList
      label="users"
      heading={<p className="muted clip">People, and the claims that they hold.</p>}
      records={users}
      columns={[
        {
          title: "Name",
          width: "1fr",
          cell: ({ name }) => <span className="clip">{visible(name)}</span>,
        },
        {
          title: "Holds",
          width: "3fr",
          cell: ({ holds }) => holds.map((claim) => <TermChip key={termKey(claim)} term={claim} />),
        },
      ]}
      nameOf={({ name }) => name}
      textOf={({ holds }) => holds.map((claim) => federation.termText(claim)).join("\n")}
      inspect={(user) => (
        <>
          <Section>
            <EditableField label="Name" value={user.name} save={(name) => update(user, { name })} />
            <Holds
              domain={domain}
              claims={user.holds}
              onChange={(holds) => update(user, { holds })}
            />
          </Section>
          <Uses id={user.id} />
        </>
      )}
      tools={<ImportButton owner={domain} readings={["users"]} />}
      create={{ label: "New user", run: () => showDialog(<UserDialog domain={domain} />) }}
      empty={{
        icon: UserRound,
        title: "No users listed",
        text: "List a few typical people with the claims that they hold, or import a table or a real SAML token. Promotion needs none.",
      }}
    />
  );
}

function Holds(props: { domain: Id; claims: Claim[]; onChange: (claims: Claim[]) => unknown }) {
  return (
    <Field label="Holds">
      <ClaimList
        owner={props.domain}
        sources={["user"]}
        claims={props.claims}
        onChange={props.onChange}
      />
    </Field>
  );
}

function UserDialog({ domain }: { domain: Id }) {
  const [name, setName] = useState("");
  const [holds, setHolds] = useState<Claim[]>([]);
  const run = async () => select(await add({ kind: "user", domain, name, holds }));
  return (
    <Dialog title="New user" action={{ label: "Add user", run }}>
      <TextField label="Name" value={name} onChange={setName} />
      <Holds domain={domain} claims={holds} onChange={setHolds} />
    </Dialog>
  );
}
