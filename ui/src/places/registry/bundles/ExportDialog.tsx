import { useState } from "react";
import { call } from "../../../backend";
import { Dialog } from "../../../kit/Dialog";
import { Field } from "../../../kit/inputs";
import { Notices, Refusal } from "../../../kit/notices";
import { count } from "../../../kit/text";
import { showToast } from "../../../kit/toast";
import { LeakChecks, leakNames } from "../../../shared/publishing/LeakChecks";
import { useSigningKey } from "../../../shared/signing/useSigningKey";
import { useWorkspace } from "../../../workspace/store";
import { useAsk } from "../../../workspace/useAsk";

export function ExportDialog() {
  const { federation, revision } = useWorkspace();
  const { answer: plan, stale, failure } = useAsk("bundle_plan", null);
  const { panel, password, canSign } = useSigningKey(federation.settings.name);
  const [accepted, setAccepted] = useState<string[]>([]);
  const services = plan?.services ?? [];
  const isReady = plan && !stale && leakNames(services).every((name) => accepted.includes(name));

  async function run() {
    const path = await call("export_bundle", {
      seen: revision,
      accepted_leaks: accepted,
      password,
    });
    showToast({ text: "Bundle signed and saved", path });
  }

  return (
    <Dialog
      wide
      title="Export a bundle"
      text={
        plan &&
        `${count(services.length, "published service")} and ${count(plan.attributes, "federated attribute")}.`
      }
      action={{ label: "Sign and save…", run, disabled: !isReady || !canSign }}
    >
      <Refusal failure={failure} />
      <Notices severity="warning" texts={plan?.warnings} />
      <LeakChecks listings={services} accepted={accepted} onChange={setAccepted} />
      <Field label="Signed with" help="Members check this fingerprint at their first import.">
        {panel}
      </Field>
    </Dialog>
  );
}
