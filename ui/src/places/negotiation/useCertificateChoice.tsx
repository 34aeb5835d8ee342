import { useState } from "react";
import { type ChosenCertificate, call } from "../../backend";
import { Button } from "../../kit/Button";
import { Refusal } from "../../kit/notices";
import { useAttempt } from "../../kit/useAttempt";
import { CertificateCard } from "../../shared/signing/CertificateCard";

/** A certificate from a file, shown with its fingerprint. */
export function useCertificateChoice() {
  const [chosen, setChosen] = useState<ChosenCertificate>();
  const { attempt, failure } = useAttempt();
  const choose = () => attempt(async () => setChosen(await call("choose_certificate", null)));
  const panel = (
    <div className="stack">
      {chosen && <CertificateCard facts={chosen.facts} />}
      <Refusal failure={failure} />
      <div className="row">
        <Button onClick={choose}>Choose a certificate…</Button>
      </div>
    </div>
  );
  return { panel, base64: chosen?.base64 };
}
