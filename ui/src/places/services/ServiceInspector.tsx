import { Button } from "../../kit/Button";
import { Field } from "../../kit/inputs";
import { Section } from "../../kit/layout";
import { Prose, ProseList } from "../../kit/notices";
import { RecordInspector } from "../../shared/records/RecordInspector";
import { PromotedCheck } from "../../shared/services/Status";
import type { Stored } from "../../workspace/federation";
import { reveal } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { Rules } from "./Rules";

export function ServiceInspector({ service }: { service: Stored<"service"> }) {
  const contract = useFederation().viewOf(service.id)?.contract;
  return (
    <RecordInspector id={service.id} name={service.name}>
      <Section>
        {service.imported?.from !== "bundle" && <PromotedCheck service={service} />}
        <Button onClick={() => reveal(service.id)}>
          {contract && !service.imported ? "Preview the promotion" : "Open"}
        </Button>
        {contract && (
          <Field label="Source">
            <span className="whole-source muted">{contract.source}</span>
          </Field>
        )}
        {contract && contract.to_mend.length > 0 && !service.imported && (
          <Field label="It needs">
            <ProseList texts={contract.to_mend} />
          </Field>
        )}
        {contract && !contract.is_blocked && (
          <Field label="Partners need">
            <Prose text={contract.callers_need} />
          </Field>
        )}
      </Section>
      <Rules service={service} />
    </RecordInspector>
  );
}
