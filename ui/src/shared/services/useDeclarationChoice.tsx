import { useState } from "react";
import type { Declarations, Id } from "../../backend";
import { toggled } from "../../kit/collections";
import { Check, Field } from "../../kit/inputs";
import { Uri } from "../../kit/Uri";
import { useFederation } from "../../workspace/store";
import "./services.css";

/** Lets the user choose which of the claims and issuers that contracts name are the domain's own. */
export function useDeclarationChoice(domain: Id | null, named: Declarations) {
  const own = useFederation().get("domain", domain)?.token_services ?? [];
  const [flipped, setFlipped] = useState<ReadonlySet<string>>(new Set());
  // Any issuer but a domain's only one may be a third party, so none is ticked unasked.
  const ticked = { claims: true, issuers: own.length === 0 && named.issuers.length === 1 };
  const isChosen = (kind: keyof Declarations, uri: string) =>
    ticked[kind] !== flipped.has(`${kind} ${uri}`);
  const chosen = (kind: keyof Declarations) => named[kind].filter((uri) => isChosen(kind, uri));
  const list = (kind: keyof Declarations, label: string, help?: string) =>
    named[kind].length > 0 && (
      <Field label={label} help={help}>
        <div className="card found-list stack tight">
          {named[kind].map((uri) => (
            <Check
              key={uri}
              checked={isChosen(kind, uri)}
              onChange={() => setFlipped(toggled(flipped, `${kind} ${uri}`))}
            >
              <Uri text={uri} />
            </Check>
          ))}
        </div>
      </Field>
    );
  return {
    declare: { claims: chosen("claims"), issuers: chosen("issuers") },
    checklist: (
      <>
        {list("claims", "Declare these claims as the domain's attributes")}
        {list(
          "issuers",
          "Declare these issuers as its token services",
          "Tick only its own: promotion replaces them with the federation's.",
        )}
      </>
    ),
  };
}
