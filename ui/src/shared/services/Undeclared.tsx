import type { Declarations, Id } from "../../backend";
import { DialogButton } from "../../kit/Dialog";
import { Section } from "../../kit/layout";
import { count } from "../../kit/text";
import { useFederation } from "../../workspace/store";
import { EditDialog } from "../records/confirm";
import { useDeclarationChoice } from "./useDeclarationChoice";

/** Offers to declare what the contracts of a domain, or of one of its services, name. */
export function Undeclared({ domain, service }: { domain: Id; service?: Id }) {
  const views = useFederation().snapshot.services.filter(
    ({ id, record }) => record.domain === domain && (service ?? id) === id,
  );
  const all = (key: keyof Declarations) => [
    ...new Set(views.flatMap(({ contract }) => contract?.undeclared[key] ?? [])),
  ];
  const named = { claims: all("claims"), issuers: all("issuers") };
  if (named.claims.length + named.issuers.length === 0) return null;
  return (
    <Section title="Not declared yet">
      <p className="muted">
        {service === undefined ? "Its contracts name" : "The contract names"}{" "}
        {count(named.claims.length, "claim")} and {count(named.issuers.length, "issuer")} that the
        domain does not know.
      </p>
      <div className="row">
        <DialogButton dialog={<DeclareDialog domain={domain} named={named} />}>
          Declare…
        </DialogButton>
      </div>
    </Section>
  );
}

function DeclareDialog({ domain, named }: { domain: Id; named: Declarations }) {
  const { declare, checklist } = useDeclarationChoice(domain, named);
  return (
    <EditDialog
      title={`Declare in ${useFederation().nameOf(domain)}`}
      label="Declare"
      edit={{ edit: "declare", domain, declare }}
    >
      {checklist}
    </EditDialog>
  );
}
