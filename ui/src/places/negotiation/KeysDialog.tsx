import { Capped } from "../../kit/Capped";
import { Dialog, DialogButton } from "../../kit/Dialog";
import { Field, SearchBox } from "../../kit/inputs";
import { matches } from "../../kit/text";
import { DomainName } from "../../shared/records/DomainMark";
import { DeleteButton } from "../../shared/records/RecordInspector";
import { CertificateCard } from "../../shared/signing/CertificateCard";
import { LastDay } from "../../shared/signing/LastDay";
import { useSigningKey } from "../../shared/signing/useSigningKey";
import { remembered } from "../../workspace/location";
import { useFederation } from "../../workspace/store";
import { RolloverDialog } from "./RolloverDialog";

/** More than the dialog holds. */
const MANY = 3;

/** It outlasts the dialogs that this one opens. */
const useSearch = remembered("");

export function KeysDialog() {
  const federation = useFederation();
  const { certificates, proposals, kept_elsewhere } = federation.snapshot;
  const own = federation.domainIds().find((id) => !kept_elsewhere.includes(id));
  // A member's key is its domain's, and not the federation's.
  const us =
    proposals[0]?.us ?? federation.nameOf(federation.settings.bundle_date ? (own ?? null) : null);
  const { panel, hasKey } = useSigningKey(us, { mayReplace: true });
  const query = useSearch();
  const partners = certificates.filter(({ purpose }) => purpose === "proposals");
  const shown = partners.filter(({ owner, facts }) =>
    matches(query, federation.nameOf(owner), facts.subject, facts.fingerprint),
  );
  const exchanged = proposals.filter(({ round }) => round > 0);
  return (
    <Dialog title="Keys" text="Partners know each other by these fingerprints." wide>
      <Field
        label="Your key"
        help={
          hasKey &&
          exchanged.length > 0 &&
          "Before you change it, announce the next one: partners refuse a signer who is not on record."
        }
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
        {(partners.length > MANY || query) && (
          <div className="row">
            <SearchBox
              label="Search certificates"
              value={query}
              onChange={(text) => useSearch.setState(text, true)}
            />
          </div>
        )}
        {query && shown.length === 0 && <p className="faint">Nothing matches.</p>}
        <Capped
          items={shown}
          show={(certificate) => (
            <CertificateCard key={certificate.id} facts={certificate.facts}>
              <DomainName id={certificate.owner} />
              <LastDay certificate={certificate} />
              <DeleteButton
                id={certificate.id}
                name={`the certificate of ${federation.nameOf(certificate.owner)}`}
              />
            </CertificateCard>
          )}
        />
      </Field>
    </Dialog>
  );
}
