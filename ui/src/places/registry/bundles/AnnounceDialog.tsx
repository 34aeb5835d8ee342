import { useState } from "react";
import { type ChosenCertificate, call } from "../../../backend";
import { Dialog, showDialog } from "../../../kit/Dialog";
import { Field, TextField } from "../../../kit/inputs";
import { showToast } from "../../../kit/toast";
import { dayOf } from "../../../shared/records/parse";
import { CertificateCard } from "../../../shared/signing/CertificateCard";
import { useSigningKey } from "../../../shared/signing/useSigningKey";
import { commit } from "../../../workspace/edits";
import { useFederation } from "../../../workspace/store";

export const chooseNextSigner = async () =>
  showDialog(<AnnounceDialog next={await call("choose_certificate", null)} />);

function AnnounceDialog({ next }: { next: ChosenCertificate }) {
  const { panel, password, canSign } = useSigningKey(useFederation().settings.name);
  const [day, setDay] = useState("");

  async function run() {
    await commit("announce_bundle_signer", { next: next.base64, until: dayOf(day), password });
    showToast({ text: "Now export a bundle with the present key, for every member to import" });
  }

  return (
    <Dialog
      wide
      title="Announce the next certificate"
      text="Bundles that the present key signs then tell the members, who need not confirm it again."
      action={{ label: "Announce", run, disabled: !canSign || !day.trim() }}
    >
      <TextField
        label="Last day of the present one"
        placeholder="2027-12-31"
        help="Both count until then. Every member must have imported a bundle by that day."
        value={day}
        onChange={setDay}
      />
      <Field label="Next certificate">
        <CertificateCard facts={next.facts} />
      </Field>
      <Field label="Present key">{panel}</Field>
    </Dialog>
  );
}
