import { Handshake } from "lucide-react";
import type { Id, Terms } from "../backend";
import { navigate } from "../frame/navigation";
import { Button } from "../kit/Button";
import { Capped } from "../kit/Capped";
import { Field } from "../kit/inputs";
import { Empty, Section } from "../kit/layout";
import { count } from "../kit/text";
import { Conjunction, RowChips } from "../workspace/chips";
import { DomainName } from "../workspace/DomainMark";
import type { Stored } from "../workspace/federation";
import { DeleteButton } from "../workspace/RecordInspector";
import { useFederation } from "../workspace/store";

/** What a domain accepts directly from partners, and how it decides for services entrusted to it. */
export function Agreements({
  domain,
  agreements,
}: {
  domain: Id;
  agreements: Stored<"agreement">[];
}) {
  const federation = useFederation();
  const rules = federation.inDomain("authorization", domain);
  const loans = federation
    .all("loan")
    .filter(({ from }) => federation.get("user", from)?.domain === domain);
  const target = ({ service, action }: { service: Id; action: string | null }) =>
    federation.nameOf(service) + (action ? ` · ${action}` : "");

  if (agreements.length + rules.length + loans.length === 0) {
    const partner = federation.all("domain").find(({ id }) => id !== domain)?.id ?? null;
    return (
      <Empty
        icon={Handshake}
        title="No agreements"
        text="An agreement accepts one partner's attributes directly, without the federation's. Drawing a line to a partner in Mappings starts one."
      >
        <Button onClick={() => navigate({ place: "mappings", partner })}>Open Mappings</Button>
      </Empty>
    );
  }
  return (
    <div className="scroll">
      <div className="page">
        {agreements.map((agreement) => (
          <Agreement key={agreement.id} agreement={agreement} />
        ))}
        {rules.length > 0 && (
          <Section title="Who may use the services entrusted to it">
            {rules.map((rule) => (
              <div className="row wrap" key={rule.id}>
                {target(rule)} <span className="faint">for</span>
                <Conjunction when={rule.when} none="everyone" />
              </div>
            ))}
          </Section>
        )}
        {loans.length > 0 && (
          <Section title="Loans">
            {loans.map((loan) => (
              <p key={loan.id}>
                {federation.nameOf(loan.from)} lends {target(loan)} to {federation.nameOf(loan.to)}{" "}
                through {loan.until}
              </p>
            ))}
          </Section>
        )}
      </div>
    </div>
  );
}

function Agreement({ agreement }: { agreement: Stored<"agreement"> }) {
  const federation = useFederation();
  const rows = federation.rowsOf({ kind: "agreement", of: agreement.id });
  return (
    <Section>
      <div className="row">
        <h3>From</h3>
        <h3 className="grow">
          <DomainName id={agreement.from} />
        </h3>
        <Button onClick={() => navigate({ place: "mappings", partner: agreement.from })}>
          Open in Mappings
        </Button>
        <DeleteButton
          id={agreement.id}
          name={`the agreement from ${federation.nameOf(agreement.from)}`}
        />
      </div>
      <Capped items={rows} show={(row) => <RowChips key={row.id} row={row} />} />
      {agreement.entrusts.length > 0 && (
        <Field label="The partner decides for">
          {agreement.entrusts.map((id) => federation.nameOf(id)).join(", ")}
        </Field>
      )}
      <Field label="Terms">{termsText(agreement.terms)}</Field>
    </Section>
  );
}

function termsText({ until, days, hours, zone, calls_per_day }: Terms): string {
  const limit = calls_per_day !== null && `${count(calls_per_day, "call")} a day`;
  const terms = [until && `through ${until}`, days?.join(", "), hours, limit].filter(Boolean);
  return terms.length > 0 ? [...terms, zone ?? "UTC"].join(" · ") : "None: it always applies.";
}
