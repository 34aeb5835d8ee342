import { Dialog, DialogButton } from "../../kit/Dialog";
import { Field } from "../../kit/inputs";
import { DomainName } from "../../shared/records/DomainMark";
import { DeleteButton } from "../../shared/records/RecordInspector";
import { CertificateCard } from "../../shared/signing/CertificateCard";
import { LastDay } from "../../shared/signing/LastDay";
import { useSigningKey } from "../../shared/signing/useSigningKey";
import { useFederation } from "../../workspace/store";
import { RolloverDialog } from "./RolloverDialog";

export function KeysDialog() {
  const federation = useFederation();
  const { certificates, proposals } = federation.snapshot;
  const { panel } = useSigningKey(proposals[0]?.us ?? federation.settings.name);
  const partners = certificates.filter(({ purpose }) => purpose === "proposals");
  const exchanged = proposals.filter(({ round }) => round > 0);
  return (
    <Dialog title="Keys" text="Partners know each other by these fingerprints." wide>
      <Field
        label="Your key"
        help="Before you change it, announce the next one: partners refuse a signer who is not on record."
      >
        {panel}
        {exchanged.length > 0 && (
          <div className="row">
            <DialogButton dialog={<RolloverDialog exchanged={exchanged} />}>
              Announce your next key…
            </DialogButton>
          </div>
        )}
      </Field>
      <Field
        label="Partners' certificates on record"
        help={
          partners.length > 0
            ? "When a partner has a new key that they did not announce, delete the old certificate. Their next file is then a first contact."
            : "None yet. One goes on record when you confirm its fingerprint, at first contact."
        }
      >
        {partners.map((certificate) => (
          <CertificateCard key={certificate.id} facts={certificate.facts}>
            <DomainName id={certificate.owner} />
            <LastDay certificate={certificate} />
            <DeleteButton
              id={certificate.id}
              name={`the certificate of ${federation.nameOf(certificate.owner)}`}
            />
          </CertificateCard>
        ))}
      </Field>
    </Dialog>
  );
}
