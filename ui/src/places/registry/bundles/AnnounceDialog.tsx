import { useState } from "react";
import { Dialog } from "../../../kit/Dialog";
import { Field } from "../../../kit/inputs";
import { showToast } from "../../../kit/toast";
import { dayOf } from "../../../shared/records/parse";
import { LastDayField } from "../../../shared/signing/LastDayField";
import { useCertificateChoice } from "../../../shared/signing/useCertificateChoice";
import { useSigningKey } from "../../../shared/signing/useSigningKey";
import { commit } from "../../../workspace/edits";
import { useFederation } from "../../../workspace/store";

export function AnnounceDialog() {
  const { name } = useFederation().settings;
  const { panel, password, canSign } = useSigningKey(name);
  const { panel: choice, base64: next } = useCertificateChoice(name);
  const [day, setDay] = useState("");

  async function run() {
    if (!next) return;
    await commit("announce_bundle_signer", { next, until: dayOf(day), password });
    showToast({
      text: "Announced. Now export a bundle with the present key, for every member to import",
    });
  }

  return (
    <Dialog
      wide
      title="Announce the next certificate"
      text="Bundles that the present key signs then tell the members, who need not confirm it again."
      action={{ label: "Announce", run, disabled: !canSign || !next || !day.trim() }}
    >
      <Field label="Present key">{panel}</Field>
      <Field label="The next key's certificate">{choice}</Field>
      <LastDayField
        label="Last day of the present one"
        help="Both count until then. Every member must have imported a bundle by that day."
        value={day}
        onChange={setDay}
      />
    </Dialog>
  );
}
