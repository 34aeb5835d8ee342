import { useState } from "react";
import type { Edit, Id } from "../../backend";
import { Capped } from "../../kit/Capped";
import { toggled } from "../../kit/collections";
import { Check, Field } from "../../kit/inputs";
import { EditDialog } from "../../shared/records/confirm";
import { DomainField } from "../../shared/records/DomainPicker";
import { useTermsForm } from "../../shared/records/useTermsForm";
import { updating } from "../../workspace/edits";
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

  function edit(): Edit {
    const fields = { domain, from, entrusts: [...entrusts], terms: termsForm.read() };
    return old ? updating(old, fields) : { edit: "add", record: { kind: "agreement", ...fields } };
  }

  return (
    <EditDialog
      edit={edit}
      title={old ? `Agreement from ${federation.nameOf(from)}` : "New agreement"}
      text={`What ${federation.nameOf(domain)} accepts directly from one partner. Every term is optional.`}
      label={old ? "Change agreement" : "Add agreement"}
      unchanged="Nothing is changed yet."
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
    </EditDialog>
  );
}
