import { EditableField } from "../kit/Editable";
import { Section } from "../kit/layout";
import { AddressList } from "../workspace/AddressList";
import { update } from "../workspace/edits";
import type { Stored } from "../workspace/federation";
import { Undeclared } from "./Undeclared";

export function General({ domain }: { domain: Stored<"domain"> }) {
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
          <AddressList
            noun="a token service"
            addresses={domain.token_services}
            save={(token_services) => update(domain, { token_services })}
          />
        </Section>
        <Undeclared domain={domain.id} />
      </div>
    </div>
  );
}
