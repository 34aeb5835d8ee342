import { type ChosenCertificate, call, type Id, type Purpose } from "../../backend";
import { Button } from "../../kit/Button";
import { Dialog, showDialog } from "../../kit/Dialog";
import { Section } from "../../kit/layout";
import { Badge } from "../../kit/notices";
import { report } from "../../kit/toast";
import { DeleteButton } from "../../shared/records/RecordInspector";
import { CertificateCard } from "../../shared/signing/CertificateCard";
import { LastDay } from "../../shared/signing/LastDay";
import { add } from "../../workspace/edits";
import { useFederation } from "../../workspace/store";

const PURPOSES: Record<Purpose, string> = {
  tokens: "signs tokens",
  proposals: "signs proposals",
  bundles: "signs bundles",
};

export function Certificates({ domain }: { domain: Id }) {
  const own = useFederation().snapshot.certificates.filter(({ owner }) => owner === domain);
  const choose = async () =>
    showDialog(<Confirm domain={domain} chosen={await call("choose_certificate", null)} />);
  return (
    <Section title="Certificates">
      <p className="muted">
        {own.length > 0
          ? "Those on record, with their SHA-256 fingerprints."
          : "None on record. Importing the domain's metadata brings those that sign its tokens."}
      </p>
      {own.map((it) => (
        <CertificateCard key={it.id} facts={it.facts}>
          <Badge>{PURPOSES[it.purpose]}</Badge>
          <LastDay certificate={it} />
          <DeleteButton id={it.id} name={`the certificate ${it.facts.subject}`} />
        </CertificateCard>
      ))}
      <div className="row">
        <Button onClick={() => report(choose)}>Add a certificate…</Button>
      </div>
    </Section>
  );
}

function Confirm({ domain, chosen }: { domain: Id; chosen: ChosenCertificate }) {
  const name = useFederation().nameOf(domain);
  const run = () =>
    add({ kind: "certificate", owner: domain, purpose: "tokens", base64: chosen.base64 });
  return (
    <Dialog
      wide
      title={`Does this sign the tokens of ${name}?`}
      text="Confirm the fingerprint with its owner, by another way than the file came."
      action={{ label: "Add certificate", run }}
    >
      <CertificateCard facts={chosen.facts} />
    </Dialog>
  );
}
