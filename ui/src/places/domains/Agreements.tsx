import { Handshake, Pencil, Plus } from "lucide-react";
import type { Id, Terms } from "../../backend";
import { Button } from "../../kit/Button";
import { Capped } from "../../kit/Capped";
import { DialogButton } from "../../kit/Dialog";
import { Field } from "../../kit/inputs";
import { Empty, Section } from "../../kit/layout";
import { count } from "../../kit/text";
import { RowChips } from "../../shared/records/chips";
import { NewDomainButton } from "../../shared/records/DomainDialog";
import { DomainName } from "../../shared/records/DomainMark";
import { DeleteButton } from "../../shared/records/RecordInspector";
import type { Stored } from "../../workspace/federation";
import { navigate } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { AgreementDialog } from "./AgreementDialog";
import { Entrusted } from "./Entrusted";
import { RestatedRules } from "./RestatedRules";

/** What a domain accepts directly from partners, and how it decides for services entrusted to it. */
export function Agreements({
  domain,
  agreements,
}: {
  domain: Id;
  agreements: Stored<"agreement">[];
}) {
  const federation = useFederation();
  const decides = [
    federation.entrustedTo(domain),
    federation.inDomain("authorization", domain),
    federation.loansIn(domain),
  ].some(({ length }) => length > 0);
  const [first, ...others] = federation
    .domainIds()
    .filter((id) => id !== domain && !agreements.some(({ from }) => from === id));
  const create = first !== undefined && (
    <DialogButton
      icon={Plus}
      dialog={<AgreementDialog domain={domain} partners={[first, ...others]} />}
    >
      New agreement
    </DialogButton>
  );

  // An agreement is kept with the domain that accepts.
  const providers = federation
    .all("agreement")
    .flatMap((agreement) => (agreement.from === domain ? [agreement.domain] : []));
  const linkTo = (provider: Id) => (
    <Button key={provider} onClick={() => navigate({ place: "domains", domain: provider })}>
      {federation.nameOf(provider)} accepts {federation.nameOf(domain)}
    </Button>
  );

  if (agreements.length === 0 && !decides) {
    return (
      <Empty
        icon={Handshake}
        title={`${federation.nameOf(domain)} accepts no partner directly`}
        text="An agreement accepts one partner's attributes, or lets that partner decide who uses a service."
      >
        {create || <NewDomainButton />}
        {providers.slice(0, 2).map(linkTo)}
      </Empty>
    );
  }
  return (
    <>
      <header className="bar">
        <p className="muted clip grow">What it accepts directly from partners.</p>
        {create}
      </header>
      <div className="scroll">
        <div className="page">
          {agreements.map((agreement) => (
            <Agreement key={agreement.id} agreement={agreement} />
          ))}
          {decides && <Entrusted domain={domain} />}
          {providers.length > 0 && (
            <Section title="The other way">
              <div className="row wrap">
                <Capped items={providers} show={linkTo} />
              </div>
            </Section>
          )}
        </div>
      </div>
    </>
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
        <DialogButton
          icon={Pencil}
          dialog={
            <AgreementDialog
              domain={agreement.domain}
              partners={[agreement.from]}
              old={agreement}
            />
          }
        >
          Terms and services…
        </DialogButton>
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
      {rows.length > 0 && <RestatedRules agreement={agreement} />}
    </Section>
  );
}

function termsText({ until, days, hours, zone, calls_per_day }: Terms): string {
  const limit = calls_per_day !== null && `${count(calls_per_day, "call")} a day`;
  const terms = [until && `through ${until}`, days?.join(", "), hours, limit].filter(Boolean);
  return terms.length > 0 ? [...terms, zone ?? "UTC"].join(" · ") : "None: it always applies.";
}
