import { Button, EntryButton } from "../../kit/Button";
import { CappedList } from "../../kit/Capped";
import { DialogButton } from "../../kit/Dialog";
import { EditableField } from "../../kit/Editable";
import { Section } from "../../kit/layout";
import { BorderSummary } from "../../shared/members/BorderSummary";
import { IssuerList } from "../../shared/records/IssuerList";
import { chooseContracts } from "../../shared/services/AddContractsDialog";
import { FetchContractsDialog } from "../../shared/services/FetchContractsDialog";
import { ServiceDialog } from "../../shared/services/ServiceDialog";
import { Status } from "../../shared/services/Status";
import { Undeclared } from "../../shared/services/Undeclared";
import { update } from "../../workspace/edits";
import type { Stored } from "../../workspace/federation";
import { reveal } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { Certificates } from "./Certificates";
import { LeaveDialog } from "./LeaveDialog";

export function General({ domain }: { domain: Stored<"domain"> }) {
  const federation = useFederation();
  const services = federation.inDomain("service", domain.id);
  const { scopes = [] } = domain;
  return (
    <div className="scroll">
      <div className="page">
        <Section>
          <EditableField
            label="Name"
            value={domain.name}
            save={(name) => update(domain, { name })}
          />
        </Section>
        <Section title="Token services">
          <p className="muted">
            The issuers that its contracts name. Promotion replaces them with the federation's.
          </p>
          <IssuerList
            noun="a token service"
            addresses={domain.token_services}
            save={(token_services) => update(domain, { token_services })}
          />
        </Section>
        {(scopes.length > 0 || federation.attributesOf(null).some(({ scoped }) => scoped)) && (
          <Section title="Scopes">
            <p className="muted">What may follow the @ in the scoped attributes that it sends.</p>
            <IssuerList
              noun="a scope"
              addresses={scopes}
              save={(scopes) => update(domain, { scopes })}
            />
          </Section>
        )}
        <Certificates domain={domain.id} />
        <BorderSummary domain={domain.id} />
        <Undeclared domain={domain.id} />
        <Section title="Services">
          <CappedList
            items={services}
            show={(service) => (
              <EntryButton key={service.id} onClick={() => reveal(service.id)}>
                <span className="clip grow">{service.name}</span>
                <Status service={service} />
              </EntryButton>
            )}
          />

          <div className="row">
            <Button onClick={() => chooseContracts("files")}>Add contracts…</Button>
            <DialogButton dialog={<FetchContractsDialog />}>Fetch contracts…</DialogButton>
            <DialogButton dialog={<ServiceDialog domain={domain.id} />}>
              New service without a contract
            </DialogButton>
          </div>
        </Section>
        <Section title="Membership">
          <div className="row">
            <DialogButton dialog={<LeaveDialog domain={domain.id} name={domain.name} />}>
              Leave the federation…
            </DialogButton>
          </div>
        </Section>
      </div>
    </div>
  );
}
