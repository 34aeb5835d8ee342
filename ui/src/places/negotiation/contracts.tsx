/** A domain's promoted contracts as changes of a proposal. */

import { skipToken } from "@tanstack/react-query";
import { useState } from "react";
import type { PortableContract } from "../../backend";
import { Capped } from "../../kit/Capped";
import { SelectField } from "../../kit/inputs";
import { Notice, Refusal } from "../../kit/notices";
import { LeakChecks, leakNames } from "../../shared/publishing/LeakChecks";
import { useFederation } from "../../workspace/store";
import { useAsk } from "../../workspace/useAsk";
import { ChangeDialog, type Slot } from "./ChangeDialog";

export function OfferForm(slot: Slot) {
  const services = useFederation()
    .inDomain("service", slot.review.subject.domain)
    .filter(({ contract, imported }) => contract !== null && !imported);
  const [chosen, setChosen] = useState<number>();
  const [accepted, setAccepted] = useState<string[]>([]);
  const service = services.find(({ id }) => id === chosen) ?? services[0];
  const { answer: leaks, failure } = useAsk("leaks_to_offer", service?.id ?? skipToken);
  const listings = service && leaks ? [{ service: service.name, leaks }] : [];
  const isReady = service && leaks && leakNames(listings).every((name) => accepted.includes(name));
  return (
    <ChangeDialog
      {...slot}
      title="Offer a service"
      read={isReady ? () => ({ kind: "contract", service: service.name, accepted }) : undefined}
    >
      {service ? (
        <SelectField
          label="Service"
          help="Its contract is sent as it promotes now, and none of its rules."
          options={services.map(({ id, name }) => ({ value: id, label: name }))}
          value={service.id}
          onChange={setChosen}
        />
      ) : (
        <Notice severity="note">
          This domain has no service with a contract. Add one in Services.
        </Notice>
      )}
      <Refusal failure={failure} />
      <LeakChecks listings={listings} accepted={accepted} onChange={setAccepted} />
    </ChangeDialog>
  );
}

export function OfferedFiles({ contract }: { contract: PortableContract }) {
  return (
    <Capped
      items={contract.files}
      show={({ path, content, is_base64 }) => (
        <details key={path}>
          <summary className="muted">{path}</summary>
          {is_base64 ? (
            <p className="faint">It is not in UTF-8. Once it is accepted, it shows in Services.</p>
          ) : (
            <textarea
              className="input mono outgoing"
              aria-label={path}
              readOnly
              wrap="off"
              value={content}
            />
          )}
        </details>
      )}
    />
  );
}
