import { Button } from "../../kit/Button";
import { EditableField } from "../../kit/Editable";
import { Field } from "../../kit/inputs";
import { Section } from "../../kit/layout";
import { Notice } from "../../kit/notices";
import { UriList } from "../../kit/Uri";
import { ConditionList } from "../../shared/records/ConditionPicker";
import { IssuerList } from "../../shared/records/IssuerList";
import { Uses } from "../../shared/records/Uses";
import { chooseReplacement } from "../../shared/services/ReplaceContractDialog";
import { PromotedCheck, StateRulesCheck } from "../../shared/services/Status";
import { Undeclared } from "../../shared/services/Undeclared";
import { update } from "../../workspace/edits";
import type { Stored } from "../../workspace/federation";
import { useFederation } from "../../workspace/store";
import { asCondition } from "../../workspace/terms";
import { ActionList } from "./ActionList";
import { PartnersHave } from "./PartnersHave";
import { PublicAddresses } from "./PublicAddresses";
import { Rules } from "./Rules";

type Props = { service: Stored<"service"> };

export function Details({ service }: Props) {
  const view = useFederation().viewOf(service.id);
  if (service.imported) return <ImportedDetails service={service} />;
  return (
    <div className="scroll">
      <div className="page">
        <Section>
          <EditableField
            label="Name"
            value={service.name}
            save={(name) => update(service, { name })}
          />
          <PromotedCheck service={service} />
          <ActionList service={service} />
        </Section>
        <Rules service={service} />
        <Section title="Contract" tools={<ReplaceContractButton service={service} />}>
          {!view?.contract && (
            <p className="faint">None, so there is nothing to preview or save.</p>
          )}
          {view?.contract && (
            <>
              <Field label="Source">
                <span className="whole-source">{view.contract.source}</span>
              </Field>
              <Field label="Files">
                <UriList texts={view.contract.files} />
              </Field>
            </>
          )}
        </Section>
        <Undeclared domain={service.domain} service={service.id} />
        <PartnersHave service={service} />
        {view?.contract && <PromotionChoices service={service} />}
        <Uses id={service.id} />
      </div>
    </div>
  );
}

function ImportedDetails({ service }: Props) {
  const federation = useFederation();
  const view = federation.viewOf(service.id);
  const isPublished = service.imported?.from === "bundle";
  return (
    <div className="scroll">
      <div className="page">
        <Section>
          <Notice severity="note">
            This is {federation.nameOf(service.domain)}'s service, from{" "}
            {isPublished ? "the federation's bundle" : "its proposal"}. Its contract is known here
            and its rules are not, so a call that meets the contract is left to the provider.
            {isPublished && " Its earlier versions are in the federation's registry, not here."}
          </Notice>
          {!isPublished && <PromotedCheck service={service} />}
          <Field label="Actions">{view?.actions.join(", ")}</Field>
        </Section>
        <PartnersHave service={service} />
        <Section title="Contract">
          <UriList texts={view?.contract?.files ?? []} />
        </Section>
        <Uses id={service.id} />
      </div>
    </div>
  );
}

function ReplaceContractButton({ service }: Props) {
  return (
    <Button onClick={() => chooseReplacement(service.id)}>
      {service.contract === null ? "Choose a contract…" : "Replace the contract…"}
    </Button>
  );
}

function PromotionChoices({ service }: Props) {
  return (
    <Section title="Promotion">
      <StateRulesCheck service={service} />
      <Field
        label="Issuers to keep"
        help="Third parties whose tokens promotion leaves as they are."
      >
        <IssuerList
          noun="an issuer"
          addresses={service.keep_issuers}
          save={(keep_issuers) => update(service, { keep_issuers })}
        />
      </Field>
      <Field
        label="Also request"
        help="Federated attributes that the promoted contract lists as optional claims."
      >
        <ConditionList
          owner={null}
          shape="attribute"
          conditions={service.also_request.map((attribute) =>
            asCondition({ attribute, value: null }),
          )}
          onChange={(conditions) =>
            update(service, { also_request: conditions.map(({ attribute }) => attribute) })
          }
        />
      </Field>
      <PublicAddresses service={service} />
    </Section>
  );
}
