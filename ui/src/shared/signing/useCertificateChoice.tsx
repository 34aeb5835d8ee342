import { useState } from "react";
import { type ChosenCertificate, call } from "../../backend";
import { Button } from "../../kit/Button";
import { Refusal } from "../../kit/notices";
import { useAttempt } from "../../kit/useAttempt";
import { CertificateCard } from "./CertificateCard";

/** A certificate from a file, shown with its fingerprint. With a `name`, a key can be made for it. */
export function useCertificateChoice(name?: string) {
  const [chosen, setChosen] = useState<ChosenCertificate>();
  const { attempt, failure } = useAttempt();
  const take = (from: () => Promise<ChosenCertificate>) => () =>
    attempt(async () => setChosen(await from()));
  const panel = (
    <div className="stack">
      {chosen && <CertificateCard facts={chosen.facts} />}
      <Refusal failure={failure} />
      <div className="row">
        {name && <Button onClick={take(() => call("create_next_key", name))}>Make a key…</Button>}
        <Button onClick={take(() => call("choose_certificate", null))}>
          Choose a certificate…
        </Button>
      </div>
    </div>
  );
  return { panel, base64: chosen?.base64 };
}
