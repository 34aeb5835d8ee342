import { useState } from "react";
import type { Id } from "../../backend";
import { Capped } from "../../kit/Capped";
import { toggled } from "../../kit/collections";
import { Dialog } from "../../kit/Dialog";
import { Check, Field } from "../../kit/inputs";
import { DomainField } from "../../shared/records/DomainPicker";
import { useTermsForm } from "../../shared/records/useTermsForm";
import { save } from "../../workspace/edits";
import type { Stored } from "../../workspace/federation";
import { useFederation } from "../../workspace/store";

interface Props {
  domain: Id;
  /** The domains that it may be from. */
  partners: [Id, ...Id[]];
  old?: Stored<"agreement">;
}

export function AgreementDialog({ domain, partners, old }: Props) {
  const federation = useFederation();
  const [from, setFrom] = useState(partners[0]);
  const [entrusts, setEntrusts] = useState(new Set(old?.entrusts));
  const termsForm = useTermsForm(old?.terms);
  const services = federation.inDomain("service", domain);

  function run() {
    const terms = termsForm.read();
    return save(old, { kind: "agreement", domain, from, entrusts: [...entrusts], terms });
  }

  return (
    <Dialog
      title={old ? `Agreement from ${federation.nameOf(from)}` : "New agreement"}
      text={`What ${federation.nameOf(domain)} accepts directly from one partner. Every term is optional.`}
      action={{ label: old ? "Change agreement" : "Add agreement", run }}
    >
      {!old && <DomainField label="From" among={partners} value={from} onChange={setFrom} />}
      {services.length > 0 && (
        <Field
          label="Entrusted services"
          help="The partner decides who may use these. Their own permit rules are not asked."
        >
          <Capped
            items={services}
            show={({ id, name }) => (
              <Check
                key={id}
                checked={entrusts.has(id)}
                onChange={() => setEntrusts(toggled(entrusts, id))}
              >
                {name}
              </Check>
            )}
          />
        </Field>
      )}
      {termsForm.fields}
    </Dialog>
  );
}
